rtmpi_add_library(PiToRtm USES Equivalence LowerToCore Semantics)
