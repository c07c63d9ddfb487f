rtmpi_add_library(Driver
  SOURCES
    Check.cpp
    Compare/Compare.cpp
    Compare/Labels.cpp
    Compare/VerdictText.cpp
    Compare/Verify.cpp
    Failure.cpp
    Formats.cpp
    Hiding.cpp
    Input.cpp
    Routes.cpp
    Run/Run.cpp
    Run/Session.cpp
    Run/Transcript.cpp
    Translate.cpp
  USES Backend Equivalence Frontend LowerToCore PiToRtm RtmToPi Semantics
)
