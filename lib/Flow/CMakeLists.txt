rtmpi_add_library(Flow USES IR)
