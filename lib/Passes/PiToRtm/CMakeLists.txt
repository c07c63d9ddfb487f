rtmpi_add_library(PiToRtm
  SOURCES
    Direct/Direct.cpp
    Direct/StateNamer.cpp
  USES Semantics
)
