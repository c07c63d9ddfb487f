rtmpi_add_library(LtsToLts USES Semantics)
