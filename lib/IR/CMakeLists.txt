rtmpi_add_library(IR
  SOURCES
    Lts.cpp
    LtsDuplicates.cpp
    LtsVerifier.cpp
    PackedTransitions.cpp
    Pi.cpp
    PiNaming.cpp
    PiRecursion.cpp
    PiSyntax.cpp
    PiText.cpp
    PiVerifier.cpp
    Rtm.cpp
    RtmVerifier.cpp
    Spelling.cpp
    Trace.cpp
  USES Support
)
