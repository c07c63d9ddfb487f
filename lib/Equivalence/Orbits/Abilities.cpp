#include "Equivalence/Orbits/Abilities.h"

#include "Semantics/NameChoice.h"
#include "Support/Algorithms.h"

#include <map>
#include <numeric>
#include <set>

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::orbits;

/// Converts a name of a step whose source holds `nameCount` names.
static Name nameInAbility(sem::Name name, uint32_t nameCount) {
  if (name.isFixed())
    return name.index();
  return name.index() < nameCount ? firstHeld + name.index()
                                  : firstNew + name.index() - nameCount;
}

static sem::Name nameInStep(Name name, uint32_t nameCount) {
  if (name < firstHeld)
    return sem::Name::fixed(name);
  return sem::Name::free(isHeld(name) ? name - firstHeld
                                      : name - firstNew + nameCount);
}

Names orbits::heldNames(size_t count) {
  Names names(count);
  std::iota(names.begin(), names.end(), firstHeld);
  return names;
}

Names orbits::substitute(Names names, ArrayRef<Name> values) {
  for (Name &name : names)
    if (isHeld(name))
      name = values[name - firstHeld];
  return names;
}

Ability orbits::substitute(Ability ability, ArrayRef<Name> values) {
  ability.label = substitute(std::move(ability.label), values);
  ability.names = substitute(std::move(ability.names), values);
  return ability;
}

Abilities orbits::substitute(Abilities abilities, ArrayRef<Name> values) {
  for (Ability &ability : abilities)
    ability = substitute(std::move(ability), values);
  return abilities;
}

Names orbits::invert(ArrayRef<Name> values, size_t count) {
  Names inverse(count);
  for (size_t i = 0; i < values.size(); ++i)
    inverse[values[i] - firstHeld] = firstHeld + i;
  return inverse;
}

static Ability withCase(Ability ability, Name received, Name value) {
  for (Names *names : {&ability.label, &ability.names})
    for (Name &name : *names)
      if (name >= received)
        name = name == received ? value : name - 1;
  return ability;
}

void orbits::addCases(Abilities &abilities, Name name) {
  for (size_t i = 0, count = abilities.size(); i < count; ++i)
    if (abilities[i].kind == Ability::Kind::Input)
      for (Name received = firstNew;
           llvm::is_contained(abilities[i].label, received); ++received)
        abilities.push_back(withCase(abilities[i], received, name));
}

void orbits::inherit(Abilities &into, uint32_t nameCount,
                     const Abilities &abilities, ArrayRef<Name> names,
                     Allowance &budget) {
  Abilities seen = substitute(abilities, names);
  for (Name name : heldNames(nameCount))
    if (!llvm::is_contained(names, name) && budget.hold(seen.size()))
      addCases(seen, name);
  if (budget.spend(seen.size()) && budget.hold(into.size() + seen.size()))
    llvm::append_range(into, seen);
}

static void unfold(const Ability &discard, uint32_t constantCount,
                   uint32_t nameCount, Abilities &into, Allowance &budget) {
  SmallVector<sem::Name> objects(discard.ignoredCount);
  sem::forEachNameChoice(
      objects, constantCount, nameCount,
      [](size_t) { return sem::NameRange(); }, [](size_t) { return true; },
      [&](uint32_t) {
        into.push_back({Ability::Kind::Input, discard.label, 0, discard.target,
                        discard.names});
        for (sem::Name object : objects)
          into.back().label.push_back(nameInAbility(object, nameCount));
        return budget.spend(1) && budget.hold(into.size());
      });
}

OrbitGraph orbits::unfoldDiscards(const OrbitGraph &graph,
                                  uint32_t constantCount, Allowance &budget) {
  std::set<size_t> lengths;
  for (uint32_t node = 0; node < graph.orbits.size(); ++node)
    for (const sem::Edge &edge : graph.edgesOf(node))
      if (graph.actionOf(edge).kind == ActionKind::Input &&
          !edge.ignoresObjects)
        lengths.insert(graph.actionOf(edge).names.size() - 1);
  OrbitGraph result(graph.actions);
  result.initial = graph.initial;
  result.turns = graph.turns;
  for (const sem::Orbit &orbit : graph.orbits) {
    uint32_t node = result.orbits.size();
    Abilities folded = abilitiesOf(graph, node), abilities;
    sortUnique(folded);
    for (Ability &ability : folded)
      if (ability.kind == Ability::Kind::Discard &&
          lengths.contains(ability.ignoredCount))
        unfold(ability, constantCount, orbit.nameCount, abilities, budget);
      else
        abilities.push_back(std::move(ability));
    result.orbits.push_back(orbit);
    setAbilities(result, node, abilities);
  }
  return result;
}

static Ability asDiscard(const Ability &input) {
  return {Ability::Kind::Discard, Names{input.label.front()},
          static_cast<uint32_t>(input.label.size() - 1), input.target,
          input.names};
}

void orbits::foldDiscards(Abilities &abilities, uint32_t knownCount) {
  auto receives = [](const Ability &ability) {
    return ability.kind == Ability::Kind::Input && ability.label.size() > 1;
  };
  sortUnique(abilities);
  std::map<Ability, double> caseCounts;
  for (const Ability &ability : llvm::make_filter_range(abilities, receives))
    ++caseCounts[asDiscard(ability)];
  for (Ability &ability : abilities)
    if (receives(ability) && llvm::all_of(ability.names, isHeld) &&
        caseCounts[asDiscard(ability)] ==
            sem::countNameChoices(ability.label.size() - 1, knownCount,
                                  /*allowsNew=*/true))
      ability = asDiscard(ability);
  sortUnique(abilities);
}

Abilities orbits::abilitiesOf(const OrbitGraph &graph, uint32_t node) {
  const sem::Orbit &source = graph.orbits[node];
  Abilities abilities(source.diverges ? 1 : 0, {Ability::Kind::Diverge});
  abilities.reserve(abilities.size() + source.edgeCount);
  for (const sem::Edge &edge : graph.edgesOf(node)) {
    const sem::StoredAction &action = graph.actionOf(edge);
    Ability &ability = abilities.emplace_back();
    ability.target = edge.target;
    if (!action.isSilent())
      ability.kind = action.kind == ActionKind::Input ? Ability::Kind::Input
                                                      : Ability::Kind::Output;
    for (sem::Object object : action.names)
      ability.label.push_back(nameInAbility(object.name, source.nameCount));
    for (uint32_t name : graph.namesOf(edge))
      ability.names.push_back(
          nameInAbility(sem::Name::free(name), source.nameCount));
    if (edge.ignoresObjects && ability.label.size() > 1)
      ability = asDiscard(ability);
  }
  return abilities;
}

static sem::StoredAction actionOf(const Ability &ability, uint32_t nameCount) {
  if (ability.kind == Ability::Kind::Silent)
    return {};
  bool isOutput = ability.kind == Ability::Kind::Output;
  sem::StoredAction action{isOutput ? ActionKind::Output : ActionKind::Input,
                           {}};
  Name nextNew = firstNew;
  for (Name name : ability.label) {
    action.names.push_back(
        {nameInStep(name, nameCount), isOutput && name == nextNew});
    nextNew += name == nextNew ? 1 : 0;
  }
  for (uint32_t i = 0; i < ability.ignoredCount; ++i)
    action.names.push_back({sem::Name::free(nameCount + i)});
  return action;
}

void orbits::setAbilities(OrbitGraph &graph, uint32_t node,
                          const Abilities &abilities) {
  uint32_t nameCount = graph.orbits[node].nameCount;
  graph.orbits[node].diverges = false;
  for (const Ability &ability : abilities) {
    if (ability.kind == Ability::Kind::Diverge) {
      graph.orbits[node].diverges = true;
      continue;
    }
    sem::NameList names;
    for (Name name : ability.names)
      names.push_back(nameInStep(name, nameCount).index());
    graph.addEdge({graph.actions->intern(actionOf(ability, nameCount)),
                   ability.target, 0, ability.kind == Ability::Kind::Discard},
                  names);
  }
  graph.closeUnsorted(node);
}
