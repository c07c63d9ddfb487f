rtmpi_add_library(Semantics
  SOURCES
    Explorer.cpp
    GrowthCheck.cpp
    LeastPool.cpp
    Lookahead.cpp
    LtsBuilder.cpp
    Machine/Configuration.cpp
    Machine/Dispatch.cpp
    Machine/FlatTape.cpp
    Machine/MachineSystem.cpp
    Machine/RuleMatcher.cpp
    Machine/RuleTable.cpp
    Machine/Runner.cpp
    Machine/SilentRun.cpp
    Name.cpp
    Process/Canonicalizer.cpp
    Process/Confluence.cpp
    Process/Containment.cpp
    Process/Decompiler.cpp
    Process/Folder.cpp
    Process/Offers.cpp
    Process/ProcessSystem.cpp
    Process/Program.cpp
    Process/Recipes.cpp
    Process/Scopes.cpp
    Process/SlotUses.cpp
    Process/Soup.cpp
    Process/Spawner.cpp
    Process/Stepper.cpp
    Process/TieSearch.cpp
    Process/Traversal.cpp
    Process/Twins.cpp
    Simulation/Instances.cpp
    Simulation/Menu.cpp
    Simulation/Search.cpp
    Simulation/Simulator.cpp
    Simulation/Situation.cpp
    Simulation/Walks.cpp
    StateSpace.cpp
    StateStore.cpp
    Step.cpp
    System.cpp
  USES IR
)

find_package(Threads REQUIRED)
target_link_libraries(rtmpiSemantics PRIVATE Threads::Threads)
