include(Libedit)

rtmpi_add_library(Driver
  SOURCES
    Check.cpp
    Compare/Compare.cpp
    Compare/MissingNames.cpp
    Compare/VerdictText.cpp
    Compare/Verify.cpp
    Core.cpp
    Deadlocks.cpp
    Depfile.cpp
    Failure.cpp
    Flags.cpp
    Formats.cpp
    Importer.cpp
    Input.cpp
    Mcrl2.cpp
    NamesOf.cpp
    Outputs.cpp
    Passes.cpp
    Routes.cpp
    Run/Easel.cpp
    Run/FinalTape.cpp
    Run/LineEditor.cpp
    Run/Refusal.cpp
    Run/Run.cpp
    Run/Session.cpp
    Run/Simulated.cpp
    Run/Steered.cpp
    Run/Transcript.cpp
    SyntaxPruning.cpp
    Tidy.cpp
    Translate.cpp
  USES Backend ClassicalToRtm Equivalence Flow Frontend LowerToCore LtsToLts PiToLinear PiToRtm RtmToPi Semantics Steering
)
target_link_libraries(rtmpiDriver PRIVATE rtmpi_libedit)
