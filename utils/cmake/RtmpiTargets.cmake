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

# rtmpi_add_library(Name SOURCES file... [USES Name...]) defines rtmpiName.
function(rtmpi_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  list(TRANSFORM arg_USES PREPEND rtmpi)
  add_library(rtmpi${name} STATIC ${arg_SOURCES})
  target_include_directories(rtmpi${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(rtmpi${name} PUBLIC ${arg_USES} rtmpi_llvm)
  rtmpi_enable_warnings(rtmpi${name})
  if(name STREQUAL Support)
    rtmpi_precompile(rtmpi${name})
  else()
    target_precompile_headers(rtmpi${name} REUSE_FROM rtmpiSupport)
  endif()
endfunction()
