rtmpi_add_library(Driver
  SOURCES
    Check.cpp
    Failure.cpp
    Formats.cpp
    Input.cpp
    Routes.cpp
    Translate.cpp
  USES Backend Frontend LowerToCore PiToRtm RtmToPi Semantics
)
