rtmpi_add_library(ClassicalToRtm USES IR)
