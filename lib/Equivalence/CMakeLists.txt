rtmpi_add_library(Equivalence
  SOURCES
    Witness/FormulaText.cpp
  USES Semantics
)
