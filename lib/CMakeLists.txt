# A folder includes only from those listed before it.
add_subdirectory(Support)
add_subdirectory(IR)
add_subdirectory(Frontend)
add_subdirectory(Semantics)
add_subdirectory(Equivalence)
add_subdirectory(Passes)
add_subdirectory(Backend)
add_subdirectory(Driver)
