rtmpi_add_library(RtmToPi USES IR)
