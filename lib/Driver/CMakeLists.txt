rtmpi_add_library(Driver
  SOURCES
    Check.cpp
    Failure.cpp
    Formats.cpp
    Input.cpp
    Routes.cpp
    Run/Run.cpp
    Run/Session.cpp
    Run/Transcript.cpp
    Translate.cpp
  USES Backend Frontend LowerToCore PiToRtm RtmToPi Semantics
)
