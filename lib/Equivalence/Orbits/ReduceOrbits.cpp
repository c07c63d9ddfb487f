// An orbit graph shrinks in stages: silent cycles collapse, then strongly or
// branching bisimilar states merge, then weakly bisimilar ones. Unless the
// equivalence is strong, the graph is ranked after each stage.
//
// Each stage leaves an equivalent graph, so the last that the budget allowed is
// the result. Only the weak stage lists all runs of silent steps.

#include "Equivalence/Reduce.h"

#include "Equivalence/Orbits/Classes.h"

#include "llvm/ADT/MapVector.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::orbits;

static constexpr uint32_t none = UINT32_MAX;

static Ability silentLoop(uint32_t node, uint32_t nameCount) {
  return {Ability::Kind::Silent, {}, 0, node, heldNames(nameCount)};
}

/// Gives a stage in which each orbit has all the names of its original.
static OrbitQuotient withAllNames(OrbitGraph graph) {
  OrbitQuotient stage{std::move(graph)};
  for (const sem::Orbit &orbit : stage.graph.orbits)
    stage.originalNames.push_back(heldNames(orbit.nameCount));
  return stage;
}

/// The lowest member of a block has no inert ability, so its abilities show all
/// that the block can do. An inactive name occurs in them only where it is
/// received, and the case of a new name then stands in.
static Abilities abilitiesOfBlock(const OrbitGraph &graph, uint32_t lowest,
                                  const Classes &classes, Allowance &budget) {
  const Names &active = classes.of[lowest].names;
  uint32_t nameCount = graph.orbits[lowest].nameCount;
  Abilities abilities = abilitiesOf(graph, lowest);
  for (Ability &ability : abilities)
    ability = classes.lift(std::move(ability));
  classes.addTurns(abilities, graph, lowest, budget);
  for (Name name : heldNames(nameCount))
    if (!llvm::is_contained(active, name))
      llvm::erase_if(abilities, [&](const Ability &ability) {
        return ability.mentions(name);
      });
  abilities = substitute(std::move(abilities), invert(active, nameCount));
  normalise(abilities, classes.groups);
  return abilities;
}

/// Gives a node for each block, in the order of their lowest members, and puts
/// the group of each in `groups`.
static OrbitQuotient merge(const OrbitQuotient &stage, const Classes &classes,
                           Groups &groups, Allowance &budget) {
  const OrbitGraph &graph = stage.graph;
  std::vector<uint32_t> nodeOf(classes.groups.size(), none), lowest, first;
  for (uint32_t node = 0; node < graph.orbits.size(); ++node) {
    uint32_t &merged = nodeOf[classes.of[node].block];
    if (merged == none) {
      merged = lowest.size();
      lowest.push_back(node);
      first.push_back(node);
    }
    if (graph.orbits[node].original < graph.orbits[first[merged]].original)
      first[merged] = node;
  }
  OrbitQuotient result{OrbitGraph(graph.actions)};
  result.graph.initial = nodeOf[classes.of[graph.initial].block];
  groups.clear();
  for (auto [node, named] : llvm::zip(lowest, first)) {
    const auto &[block, active] = classes.of[named];
    Abilities abilities = abilitiesOfBlock(graph, node, classes, budget);
    for (Ability &ability : abilities)
      ability.target = nodeOf[ability.target];
    result.graph.orbits.push_back(
        {.nameCount = static_cast<uint32_t>(active.size()),
         .original = graph.orbits[named].original});
    setAbilities(result.graph, groups.size(), abilities);
    result.originalNames.push_back(
        substitute(active, stage.originalNames[named]));
    groups.push_back(classes.groups[block]);
  }
  return result;
}

/// Appends `ability`, followed by each of the silent `runs` of its target.
static void addRunsAfter(Abilities &into, Ability ability,
                         const Abilities &runs, Allowance &budget) {
  if (!budget.spend(runs.size()) || !budget.hold(into.size() + runs.size()))
    return;
  Names held = ability.names;
  for (const Ability &run : runs) {
    ability.target = run.target;
    ability.names = substitute(run.names, held);
    into.push_back(ability);
  }
}

/// Gives an ability for each weak step; a silent one may be no step. Strong
/// bisimilarity on the result is weak bisimilarity on `graph`.
static OrbitGraph saturate(const OrbitGraph &graph, const Groups &groups,
                           Allowance &budget) {
  size_t heldCount = 0;
  std::vector<Abilities> runs(graph.orbits.size());
  for (uint32_t i = 0; i < runs.size() && budget.hold(heldCount); ++i) {
    runs[i].push_back(silentLoop(i, graph.orbits[i].nameCount));
    for (const Ability &ability : abilitiesOf(graph, i))
      if (ability.kind == Ability::Kind::Silent)
        addRunsAfter(runs[i], ability, runs[ability.target], budget);
    normalise(runs[i], groups);
    heldCount += runs[i].size();
  }
  OrbitGraph result(graph.actions);
  result.orbits = graph.orbits;
  for (uint32_t i = 0; i < runs.size() && budget.hold(heldCount); ++i) {
    Abilities abilities = runs[i];
    for (const Ability &ability : abilitiesOf(graph, i))
      if (ability.kind == Ability::Kind::Silent)
        inherit(abilities, graph.orbits[i].nameCount,
                abilitiesOf(result, ability.target), ability.names, budget);
      else
        addRunsAfter(abilities, ability, runs[ability.target], budget);
    normalise(abilities, groups);
    heldCount += abilities.size();
    setAbilities(result, i, abilities);
  }
  return result;
}

/// Also folds the discards, and turns each mark of divergence into a loop.
static OrbitQuotient numberBreadthFirst(const OrbitQuotient &stage,
                                        uint32_t constantCount) {
  const OrbitGraph &graph = stage.graph;
  llvm::MapVector<uint32_t, uint32_t> numbers;
  numbers[graph.initial] = 0;
  OrbitQuotient result{OrbitGraph(graph.actions)};
  for (uint32_t next = 0; next < numbers.size(); ++next) {
    uint32_t node = numbers.begin()[next].first;
    const sem::Orbit &orbit = graph.orbits[node];
    Abilities abilities = abilitiesOf(graph, node);
    foldDiscards(abilities, constantCount + orbit.nameCount);
    for (Ability &ability : abilities) {
      if (ability.kind == Ability::Kind::Diverge)
        ability = silentLoop(node, orbit.nameCount);
      ability.target =
          numbers.insert({ability.target, numbers.size()}).first->second;
    }
    result.graph.orbits.push_back(orbit);
    setAbilities(result.graph, next, abilities);
    result.originalNames.push_back(stage.originalNames[node]);
  }
  return result;
}

Expected<OrbitQuotient> equiv::reduceOrbits(OrbitGraph graph,
                                            uint32_t constantCount,
                                            Equivalence equivalence,
                                            const Limits &limits,
                                            uint64_t mostWork) {
  Allowance budget{Budget(mostWork), limits};
  OrbitQuotient stage = withAllNames(std::move(graph));
  bool isStrong = equivalence == Equivalence::Strong;
  Groups groups;
  // This replaces `stage` by the next one, if the budget allows that.
  auto refine = [&](const OrbitQuotient &whole, const OrbitGraph &compared,
                    bool isBranching) {
    if (budget.isSpent())
      return;
    Classes classes = findClasses(compared, isBranching, budget);
    if (budget.isSpent())
      return;
    OrbitQuotient merged = merge(whole, classes, groups, budget);
    if (budget.isSpent())
      return;
    assert((isStrong || merged.graph.isRanked()) && "no inert step is left");
    stage = std::move(merged);
  };
  OrbitQuotient prepared = withAllNames(
      unfoldDiscards(isStrong ? stage.graph : collapseSilentCycles(stage.graph),
                     constantCount, budget));
  for (sem::Orbit &orbit : prepared.graph.orbits)
    orbit.diverges &= equivalence == Equivalence::DivergencePreserving;
  refine(prepared, prepared.graph, !isStrong);
  if (equivalence == Equivalence::Weak && !budget.isSpent() &&
      llvm::any_of(stage.graph.orbits, std::mem_fn(&sem::Orbit::silentCount)))
    refine(stage, saturate(stage.graph, groups, budget), /*isBranching=*/false);
  if (budget.lacksMemory)
    return memoryLimitReached(limits);
  stage = numberBreadthFirst(stage, constantCount);
  stage.isLeast = !budget.isSpent();
  return stage;
}
