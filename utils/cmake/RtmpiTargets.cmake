# How the project's own libraries and programs are built.

function(rtmpi_enable_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic
                                           $<$<BOOL:${RTMPI_WERROR}>:-Werror>)
endfunction()

# rtmpi_add_library(Name SOURCES file... [USES Name...]) defines rtmpiName.
function(rtmpi_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  list(TRANSFORM arg_USES PREPEND rtmpi)
  add_library(rtmpi${name} STATIC ${arg_SOURCES})
  target_include_directories(rtmpi${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(rtmpi${name} PUBLIC ${arg_USES} rtmpi_llvm)
  rtmpi_enable_warnings(rtmpi${name})
endfunction()
