# Compiled in every build, so that it keeps up with the libraries.
add_library(rtmpiFuzzer OBJECT ReaderFuzzer.cpp)
target_link_libraries(rtmpiFuzzer PUBLIC rtmpiDriver)
target_precompile_headers(rtmpiFuzzer REUSE_FROM rtmpiSupport)
rtmpi_enable_warnings(rtmpiFuzzer)

if(RTMPI_FUZZ)
  add_executable(rtmpi-fuzzer)
  target_link_libraries(rtmpi-fuzzer PRIVATE rtmpiFuzzer)
  target_link_options(rtmpi-fuzzer PRIVATE -fsanitize=fuzzer)
endif()
