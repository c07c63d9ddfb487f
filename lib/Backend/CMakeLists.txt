rtmpi_add_library(Backend
  SOURCES
    AutWriter.cpp
    DotWriter.cpp
    LineWriter.cpp
    Mcrl2/Declarations.cpp
    Mcrl2/Sharing.cpp
    Mcrl2/Signature.cpp
    Mcrl2/Specification.cpp
    Mcrl2/Summand.cpp
    Mcrl2/Vocabulary.cpp
    PiLayout.cpp
    PiWriter.cpp
    RtmText.cpp
    RtmWriter.cpp
    StateMapWriter.cpp
  USES IR
)
