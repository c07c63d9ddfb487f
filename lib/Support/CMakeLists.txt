rtmpi_add_library(Support
  SOURCES
    Diagnostics.cpp
    Limits.cpp
    OutputFile.cpp
)
