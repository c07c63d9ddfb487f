find_package(Python3 COMPONENTS Interpreter)
find_package(GTest)

# Debian ships lit as a script under the LLVM prefix; other systems as a program.
find_program(RTMPI_TOOL_lit NAMES lit.py llvm-lit lit NAMES_PER_DIR
             HINTS ${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit ${LLVM_TOOLS_BINARY_DIR})

set(needs Python3_FOUND GTest_FOUND RTMPI_TOOL_lit)
set(tool_dirs)
foreach(tool FileCheck count not split-file)
  find_program(RTMPI_TOOL_${tool} ${tool} HINTS ${LLVM_TOOLS_BINARY_DIR})
  cmake_path(GET RTMPI_TOOL_${tool} PARENT_PATH tool_dir)
  list(APPEND tool_dirs ${tool_dir})
  list(APPEND needs RTMPI_TOOL_${tool})
endforeach()
list(REMOVE_DUPLICATES tool_dirs)

# rtmpi builds without the tests' tools, but then ctest fails.
foreach(need IN LISTS needs)
  if(NOT ${need})
    string(REGEX REPLACE "RTMPI_TOOL_|_FOUND" "" tool ${need})
    message(STATUS "The tests need ${tool}, which utils/test installs")
    add_test(NAME "needs-${tool}" COMMAND ${CMAKE_COMMAND} -E false)
    return()
  endif()
endforeach()

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH checkout_parent)
set(RTMPI_CORPUS ${checkout_parent}/shared/corpus CACHE PATH
    "Models from other projects; the tests that need them are skipped if it is missing")

add_subdirectory(Fuzz)

set(lit_results ${CMAKE_CURRENT_BINARY_DIR}/lit-results.json)
configure_file(Tools/CTestCustom.cmake.in ${PROJECT_BINARY_DIR}/CTestCustom.cmake @ONLY)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(Tools/rtmpi-lit.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rtmpi-lit @ONLY)

add_test(NAME lit COMMAND ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rtmpi-lit --succinct
                          --output ${lit_results} ${CMAKE_CURRENT_SOURCE_DIR})

add_subdirectory(Unit)

add_executable(rtmpi-random-model Tools/RandomModel.cpp)
target_link_libraries(rtmpi-random-model PRIVATE rtmpiTestSupport)
rtmpi_enable_warnings(rtmpi-random-model)

add_executable(rtmpi-broken-pass Tools/BrokenPass.cpp $<TARGET_OBJECTS:rtmpi>)
target_link_libraries(rtmpi-broken-pass PRIVATE rtmpiCommands)
rtmpi_enable_warnings(rtmpi-broken-pass)

# Only lib/Semantics and the writer of .aut files run on several threads, so only they are
# instrumented. Their objects take the place of the libraries'.
if(RTMPI_TEST_THREADS)
  foreach(target rtmpi rtmpiSemantics)
    get_target_property(folder ${target} SOURCE_DIR)
    get_target_property(sources ${target} SOURCES)
    list(TRANSFORM sources PREPEND ${folder}/)
    list(APPEND threaded_sources ${sources})
  endforeach()
  list(FILTER threaded_sources EXCLUDE REGEX "/(Machine|Simulation)/")
  add_executable(rtmpi-tsan ${threaded_sources} ${PROJECT_SOURCE_DIR}/lib/Backend/AutWriter.cpp)
  target_link_libraries(rtmpi-tsan PRIVATE rtmpiCommands)
  target_compile_definitions(rtmpi-tsan PRIVATE RTMPI_VERSION="${PROJECT_VERSION}")
  target_compile_options(rtmpi-tsan PRIVATE -fsanitize=thread -O1)
  target_link_options(rtmpi-tsan PRIVATE -fsanitize=thread)
  rtmpi_precompile(rtmpi-tsan)
  set_target_properties(rtmpi-tsan PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()
