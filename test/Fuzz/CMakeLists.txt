include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_FLAGS -fsanitize=fuzzer)
check_cxx_source_compiles(
  "extern \"C\" int LLVMFuzzerTestOneInput(const char *, unsigned long) { return 0; }"
  RTMPI_HAS_LIBFUZZER)
cmake_pop_check_state()

set(sources EngineFuzzer.cpp ReaderFuzzer.cpp)

# Without RTMPI_FUZZ only these files report their coverage. The fuzzer then mutates its seeds
# almost blindly, but the other tests do not pay for it.
if(RTMPI_HAS_LIBFUZZER)
  add_executable(rtmpi-fuzzer ${sources})
  target_compile_options(rtmpi-fuzzer PRIVATE -fsanitize=fuzzer)
  target_link_options(rtmpi-fuzzer PRIVATE -fsanitize=fuzzer)
elseif(RTMPI_FUZZ)
  message(FATAL_ERROR "RTMPI_FUZZ needs libFuzzer, which utils/fuzz installs")
else()
  # The files are compiled all the same, so that they keep up with the libraries.
  add_library(rtmpi-fuzzer OBJECT ${sources})
  target_precompile_headers(rtmpi-fuzzer REUSE_FROM rtmpiSupport)
endif()
target_link_libraries(rtmpi-fuzzer PRIVATE rtmpiCommands)
rtmpi_enable_warnings(rtmpi-fuzzer)
