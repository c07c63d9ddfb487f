# Instruments everything that the project compiles, if RTMPI_SANITIZE or RTMPI_FUZZ asks for it.

if(RTMPI_FUZZ AND NOT CMAKE_CXX_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "RTMPI_FUZZ needs Clang, for libFuzzer; utils/fuzz sets it up")
endif()

if(RTMPI_SANITIZE OR RTMPI_FUZZ)
  if(RTMPI_TEST_THREADS)
    message(FATAL_ERROR "RTMPI_TEST_THREADS needs a build without the other sanitizers")
  endif()
  set(RTMPI_SANITIZE ON)
  # Whatever the build type: -O1 compiles quickly, and assertions belong to a checking build.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -O1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

if(RTMPI_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -gline-tables-only)
endif()
