add_executable(rtmpi CommandLine.cpp Commands.cpp Help.cpp Main.cpp OutOfMemory.cpp)
target_link_libraries(rtmpi PRIVATE rtmpiDriver)
set_source_files_properties(Help.cpp PROPERTIES
  COMPILE_DEFINITIONS RTMPI_VERSION="${PROJECT_VERSION}")
rtmpi_enable_warnings(rtmpi)

# Build scripts start rtmpi once for each small file, so most of a run is the dynamic loader's.
target_link_options(rtmpi PRIVATE LINKER:--as-needed LINKER:--gc-sections
                                  -static-libstdc++ -static-libgcc)

include(RtmpiInstall)
