rtmpi_add_library(Backend
  SOURCES
    AutWriter.cpp
    LineWriter.cpp
    PiLayout.cpp
    PiWriter.cpp
    RtmWriter.cpp
    StateMapWriter.cpp
  USES IR
)
