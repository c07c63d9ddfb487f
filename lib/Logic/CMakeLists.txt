rtmpi_add_library(Logic USES Semantics IR)
