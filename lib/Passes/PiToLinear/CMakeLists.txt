rtmpi_add_library(PiToLinear USES IR)
