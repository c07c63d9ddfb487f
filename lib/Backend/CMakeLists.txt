rtmpi_add_library(Backend USES IR)
