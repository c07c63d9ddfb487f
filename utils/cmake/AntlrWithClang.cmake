# Clang, and so clang-tidy, rejects misc/InterpreterDataReader.h of the ANTLR 4.9 runtime: it
# default-constructs a class with const members. Nothing here uses that header, so a copy of the
# umbrella header that leaves it out goes first on the include path.

find_file(ANTLR4_UMBRELLA_HEADER antlr4-runtime.h REQUIRED
          PATH_SUFFIXES antlr4-runtime)
file(READ ${ANTLR4_UMBRELLA_HEADER} umbrella)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/antlr-include/antlr4-runtime.h
     CONTENT "@umbrella@" @ONLY)
target_include_directories(rtmpi_antlr SYSTEM BEFORE INTERFACE ${PROJECT_BINARY_DIR}/antlr-include)
