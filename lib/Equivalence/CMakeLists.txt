rtmpi_add_library(Equivalence
  SOURCES
    Compare.cpp
    Game/Collapse.cpp
    Game/Game.cpp
    Game/Graph.cpp
    Game/Moves.cpp
    Game/Referee.cpp
    Game/Rules.cpp
    Game/Sources.cpp
    Witness/FormulaBuilder.cpp
    Witness/FormulaText.cpp
    Witness/Presenter.cpp
    Witness/TraceSearch.cpp
  USES Semantics
)
