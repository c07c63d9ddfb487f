# libedit edits lines at the prompt of `run`.
rtmpi_find_library(libedit HEADER histedit.h NAMES edit)

rtmpi_add_library(Driver
  USES Backend ClassicalToRtm Equivalence Flow Frontend Logic LowerToCore LtsToLts PiToLinear PiToRtm RtmToPi Semantics Steering)
target_link_libraries(rtmpiDriver PRIVATE rtmpi_libedit)
