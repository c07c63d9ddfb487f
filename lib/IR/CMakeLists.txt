rtmpi_add_library(IR USES Support)
