#include "Passes/PiToRtm/Direct/Facts.h"

#include "Semantics/Process/Steps/Conditions.h"
#include "Support/Bounds.h"
#include "Support/Budget.h"
#include "Support/SortUnique.h"

#include <set>

using namespace rtmpi;
using sem::Fact, sem::Name, sem::SymbolicLabel;
using Facts = std::vector<Fact>;

namespace {

struct Analysis {
  std::optional<SymbolicLabel> take(const sem::Edge &edge, Facts &known) const;
  Facts project(ArrayRef<Fact> known, const sem::Edge &edge);
  void run();

  const sem::OrbitGraph &graph;
  const sem::Universe &universe;
  /// The constants that some condition mentions.
  SmallVector<Name> constants = {};
  /// They are sorted, and missing for an orbit that is not reached yet.
  std::vector<std::optional<Facts>> facts{graph.orbits.size()};
  Budget budget{bounds::factWork};
};

} // namespace

/// Gives what is left of the edge's label, unless the `known` facts rule it
/// out. Adds the facts that hold after it.
std::optional<SymbolicLabel> Analysis::take(const sem::Edge &edge,
                                            Facts &known) const {
  auto label = SymbolicLabel::unpack(graph.actionOf(edge).view(), universe);
  for (auto [name, isExtruded] : label.action.names) {
    if (!isExtruded)
      continue;
    for (Name constant : constants)
      known.push_back({name, constant, false});
    for (uint32_t older = 0; older < name.index(); ++older)
      known.push_back({name, Name::free(older), false});
  }
  for (Fact fact : std::exchange(label.condition, {})) {
    std::optional<bool> areEqual = decide(known, fact.left, fact.right);
    if (areEqual == !fact.areEqual)
      return std::nullopt;
    if (!areEqual)
      label.condition.push_back(known.emplace_back(fact));
  }
  return label;
}

/// Lists all that follows about the names of the edge's target.
Facts Analysis::project(ArrayRef<Fact> known, const sem::Edge &edge) {
  Facts result;
  ArrayRef<uint32_t> names = graph.namesOf(edge);
  for (uint32_t i = 0; i < names.size() && !known.empty(); ++i) {
    auto add = [&](Name before, Name after) {
      if (budget.spend(known.size()))
        if (auto areEqual = decide(known, Name::free(names[i]), before))
          result.push_back({Name::free(i), after, *areEqual});
    };
    for (Name constant : constants)
      add(constant, constant);
    for (uint32_t j = 0; j < i; ++j)
      add(Name::free(names[j]), Name::free(j));
  }
  llvm::sort(result);
  return result;
}

void Analysis::run() {
  bool hasConditions = false;
  for (size_t id = 0; id < graph.actions->size(); ++id) {
    sem::Action packed = (*graph.actions)[sem::ActionId(id)].view();
    for (Fact fact : SymbolicLabel::unpack(packed, universe).condition) {
      hasConditions = true;
      if (fact.right.isFixed())
        constants.push_back(fact.right);
    }
  }
  sortUnique(constants);
  facts[graph.initial].emplace();
  for (std::set<uint32_t> stale{graph.initial};
       hasConditions && !stale.empty() && !budget.isSpent();) {
    uint32_t orbit = stale.extract(stale.begin()).value();
    for (const sem::Edge &edge : graph.edgesOf(orbit)) {
      Facts known = *facts[orbit];
      if (!take(edge, known))
        continue;
      Facts common = project(known, edge);
      std::optional<Facts> &target = facts[edge.target];
      if (target)
        llvm::erase_if(common, [&](Fact fact) {
          return !std::binary_search(target->begin(), target->end(), fact);
        });
      if (std::exchange(target, common) != common)
        stale.insert(edge.target);
    }
  }
  if (!hasConditions || budget.isSpent())
    facts.assign(facts.size(), Facts());
}

sem::OrbitGraph rtmpi::applyFacts(const sem::OrbitGraph &symbolic,
                                  const sem::Universe &universe) {
  Analysis analysis{symbolic, universe};
  analysis.run();
  sem::OrbitGraph result;
  result.orbits = {symbolic.orbits[symbolic.initial]};
  llvm::DenseMap<uint32_t, uint32_t> numbers{{symbolic.initial, 0}};
  for (uint32_t next = 0; next < result.orbits.size(); ++next) {
    uint32_t orbit = result.orbits[next].original;
    for (const sem::Edge &edge : symbolic.edgesOf(orbit)) {
      Facts known = *analysis.facts[orbit];
      std::optional<SymbolicLabel> label = analysis.take(edge, known);
      if (!label)
        continue;
      auto [target, isNew] = numbers.try_emplace(edge.target, numbers.size());
      if (isNew)
        result.orbits.push_back(symbolic.orbits[edge.target]);
      result.addEdge(
          {result.actions->intern(label->pack(universe)), target->second},
          symbolic.namesOf(edge));
    }
    result.close(next);
  }
  return result;
}
