# Finds libyaml, which parses the files of turingmachine.io, and offers it as rtmpi_libyaml.

find_path(LIBYAML_INCLUDE_DIR yaml.h)
# With the static library, which Debian has, the installed program needs no further package.
find_library(LIBYAML_LIBRARY NAMES libyaml.a yaml)
if(NOT LIBYAML_INCLUDE_DIR OR NOT LIBYAML_LIBRARY)
  message(FATAL_ERROR "rtmpi needs libyaml 0.2.5 or newer; install it (on Debian: libyaml-dev), "
                      "or point CMAKE_PREFIX_PATH at it")
endif()

add_library(rtmpi_libyaml INTERFACE)
target_include_directories(rtmpi_libyaml SYSTEM INTERFACE ${LIBYAML_INCLUDE_DIR})
target_link_libraries(rtmpi_libyaml INTERFACE ${LIBYAML_LIBRARY})
