rtmpi_add_library(IR
  SOURCES
    Lts.cpp
    Pi.cpp
    Rtm.cpp
  USES Support
)
