rtmpi_add_library(RtmToPi
  SOURCES
    Control.cpp
    FiniteTable.cpp
    RtmToPi.cpp
    Tape.cpp
  USES IR
)
