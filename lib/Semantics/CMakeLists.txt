rtmpi_add_library(Semantics USES Flow IR)
