# The fuzzer runs commands too.
add_library(rtmpiCommands STATIC CommandLine.cpp Commands.cpp Help.cpp)
target_include_directories(rtmpiCommands PUBLIC .)
target_link_libraries(rtmpiCommands PUBLIC rtmpiDriver)
rtmpi_enable_warnings(rtmpiCommands)

add_executable(rtmpi Main.cpp)
target_link_libraries(rtmpi PRIVATE rtmpiCommands)
set_source_files_properties(Main.cpp PROPERTIES
  COMPILE_DEFINITIONS RTMPI_VERSION="${PROJECT_VERSION}")
rtmpi_enable_warnings(rtmpi)

# Build scripts start rtmpi once for each small file, so most of a run is the dynamic loader's.
# Apple's linker takes none of these flags.
include(CheckLinkerFlag)
foreach(flag -Wl,--as-needed -Wl,--gc-sections -static-libstdc++ -static-libgcc)
  string(MAKE_C_IDENTIFIER "RTMPI_LINKS_WITH${flag}" is_taken)
  check_linker_flag(CXX ${flag} ${is_taken})
  if(${is_taken})
    target_link_options(rtmpi PRIVATE ${flag})
  endif()
endforeach()

include(RtmpiInstall)
