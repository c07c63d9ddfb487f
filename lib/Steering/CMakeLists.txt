rtmpi_add_library(Steering USES Equivalence PiToRtm)
