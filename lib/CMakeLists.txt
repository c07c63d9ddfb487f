# A folder includes only from those listed before it.
add_subdirectory(Support)
add_subdirectory(IR)
