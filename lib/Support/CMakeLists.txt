rtmpi_add_library(Support
  SOURCES
    BlockArray.cpp
    Bounds.cpp
    ControlGroup.cpp
    Descriptor.cpp
    Diagnostics.cpp
    Excerpt.cpp
    Limits.cpp
    MemoryWatch.cpp
    OutputFile.cpp
    Progress.cpp
    Source.cpp
    SourceStream.cpp
    Threads.cpp
    Typos.cpp
    UnifiedDiff.cpp
)

find_package(Threads REQUIRED)
target_link_libraries(rtmpiSupport PUBLIC Threads::Threads)

find_package(Iconv REQUIRED)
target_link_libraries(rtmpiSupport PRIVATE Iconv::Iconv)
