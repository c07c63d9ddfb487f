# How the project's own libraries and programs are built.

function(rtmpi_enable_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic
                                           $<$<BOOL:${RTMPI_WERROR}>:-Werror>)
endfunction()

# Parsing these takes longer than compiling most of our files. utils/lint reads each file without
# them, so a missing #include still fails. ANTLR's are left out: GCC can lose track of #pragma once.
set(rtmpi_common_headers
    <algorithm> <deque> <functional> <map> <memory> <optional> <string> <variant> <vector>
    <llvm/ADT/DenseSet.h> <llvm/ADT/STLExtras.h> <llvm/ADT/StringExtras.h> <llvm/ADT/StringSet.h>
    <llvm/Support/Error.h> <llvm/Support/SourceMgr.h>)

# rtmpi_precompile(target [header...]) precompiles the common headers and the given ones.
function(rtmpi_precompile target)
  target_precompile_headers(${target} PRIVATE ${rtmpi_common_headers} ${ARGN})
endfunction()

# rtmpi_find_library(name HEADER file NAMES library... [VERSION least]) offers an installed C library
# as rtmpi_name. The version is only for the message.
function(rtmpi_find_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER;VERSION" "NAMES")
  string(TOUPPER ${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${arg_HEADER})
  find_library(${prefix}_LIBRARY NAMES ${arg_NAMES})
  if(NOT ${prefix}_INCLUDE_DIR OR NOT ${prefix}_LIBRARY)
    if(arg_VERSION)
      set(least " ${arg_VERSION} or newer")
    endif()
    message(FATAL_ERROR "rtmpi needs ${name}${least}; install it (on Debian: ${name}-dev), "
                        "or point CMAKE_PREFIX_PATH at it")
  endif()
  add_library(rtmpi_${name} INTERFACE)
  target_include_directories(rtmpi_${name} SYSTEM INTERFACE ${${prefix}_INCLUDE_DIR})
  target_link_libraries(rtmpi_${name} INTERFACE ${${prefix}_LIBRARY})
endfunction()

# rtmpi_add_library(Name [USES Name...]) builds rtmpiName from every .cpp file under this folder.
function(rtmpi_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES")
  list(TRANSFORM arg_USES PREPEND rtmpi)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  add_library(rtmpi${name} STATIC ${sources})
  target_include_directories(rtmpi${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(rtmpi${name} PUBLIC ${arg_USES} rtmpi_llvm)
  rtmpi_enable_warnings(rtmpi${name})
  if(name STREQUAL Support)
    rtmpi_precompile(rtmpi${name})
  else()
    target_precompile_headers(rtmpi${name} REUSE_FROM rtmpiSupport)
  endif()
endfunction()
