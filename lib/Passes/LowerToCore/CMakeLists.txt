rtmpi_add_library(LowerToCore USES IR)
