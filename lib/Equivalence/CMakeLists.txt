rtmpi_add_library(Equivalence USES Semantics)
