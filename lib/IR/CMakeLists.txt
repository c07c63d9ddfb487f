rtmpi_add_library(IR
  SOURCES
    Lts.cpp
    Pi.cpp
    PiNaming.cpp
    PiSyntax.cpp
    PiText.cpp
    Rtm.cpp
    Spelling.cpp
  USES Support
)
