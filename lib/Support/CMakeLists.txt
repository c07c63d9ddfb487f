rtmpi_add_library(Support
  SOURCES
    Diagnostics.cpp
    Excerpt.cpp
    Limits.cpp
    OutputFile.cpp
    Source.cpp
)
