// The coarsest strong or branching bisimulation on the states of an orbit
// graph.
//
// Refinement by signatures (Blom and Orzan, "Distributed branching bisimulation
// reduction of state spaces", 2003), with blocks that have names and symmetries
// (Ferrari, Montanari and Pistore, "Minimizing transition systems for name
// passing calculi", 2002).
//
// A signature is the set of a state's abilities to classes, with those of the
// states that it reaches by inert steps, over only the names on which that set
// depends. After each round, the members of a block had the same signature, and
// its group holds just the symmetries of that signature. A round splits blocks,
// gives them more names or shrinks their groups, so the rounds end. Each looks
// only at states next to a change; at worst that is all of them.

#pragma once

#include "Equivalence/Orbits/Symmetry.h"

#include <deque>
#include <map>
#include <set>

namespace rtmpi::equiv::orbits {

/// Two states are equivalent if they are in the same block, and the block's
/// group turns the active names of one into those of the other.
struct Classes {
  struct Member {
    uint32_t block = 0;
    /// The name of the node for each name of the block. No other is active.
    Names names = {};
  };

  /// Gives the same ability, but to the class of its target.
  Ability lift(Ability ability) const {
    if (ability.kind != Ability::Kind::Diverge) {
      const Member &member = of[ability.target];
      ability.target = member.block;
      ability.names = groups[member.block].leastImage(
          substitute(member.names, ability.names));
    }
    return ability;
  }

  /// Adds what `node` can do after its turns, and normalises `abilities`.
  void addTurns(Abilities &abilities, const OrbitGraph &graph, uint32_t node,
                Allowance &budget) const {
    normalise(abilities, groups);
    auto found = graph.turns.find(node);
    if (found == graph.turns.end())
      return;
    std::vector<Names> turns;
    for (const sem::NameList &turn : found->second) {
      turns.emplace_back();
      for (uint32_t name : turn)
        turns.back().push_back(firstHeld + name);
    }
    std::set<Ability> known(abilities.begin(), abilities.end());
    for (size_t i = 0; i < abilities.size() && budget.spend(turns.size()) &&
                       budget.hold(2 * abilities.size());
         ++i)
      for (const Names &turn : turns) {
        Ability image = substitute(abilities[i], turn);
        normalise(image, groups);
        if (known.insert(image).second)
          abilities.push_back(std::move(image));
      }
    abilities.assign(known.begin(), known.end());
  }

  std::vector<Member> of;
  Groups groups;
};

struct Signature {
  bool operator==(const Signature &) const = default;

  /// The active names of the node, in order.
  Names names;
  /// These number the active names afresh.
  Abilities abilities;
};

/// Some members of a block whose signatures have changed in the same way.
struct Part {
  Pattern pattern;
  /// Each has a node, and that node's name for each name of the pattern.
  std::vector<std::pair<uint32_t, Names>> members;
};

struct Refiner {
  Classes run() {
    for (uint32_t node = 0; node < nodeCount; ++node) {
      stale.insert(stale.end(), node);
      for (const sem::Edge &edge : graph.edgesOf(node)) {
        sources[edge.target].push_back(node);
        if (isBranching && edge.action == sem::ActionStore::tau)
          silentSources[edge.target].push_back(node);
      }
    }
    while (!stale.empty() && !budget.isSpent())
      for (const auto &[block, changed] : updateSignatures())
        if (!budget.isSpent())
          split(block, changed);
    return std::move(classes);
  }

  /// Whether the members of each block have one signature over the block's
  /// names.
  bool isStable(const Classes &found) {
    classes = found;
    std::map<uint32_t, Abilities> ofBlock;
    for (uint32_t node = 0; node < graph.orbits.size(); ++node) {
      const auto &[block, active] = classes.of[node];
      auto [names, abilities] = signatures[node] = findSignature(node);
      Names inBlock =
          substitute(names, invert(active, graph.orbits[node].nameCount));
      abilities = substitute(std::move(abilities), inBlock);
      normalise(abilities, classes.groups);
      if (ofBlock.try_emplace(block, abilities).first->second != abilities)
        return budget.isSpent();
    }
    return true;
  }

  /// A name is inactive if it is only received, and then acts as a new name
  /// does.
  bool dropIfInactive(Abilities &abilities, Name name) {
    budget.spend(abilities.size());
    Abilities others;
    for (const Ability &ability : abilities)
      if (!ability.mentions(name))
        others.push_back(ability);
      else if (ability.kind != Ability::Kind::Input)
        return false;
    Abilities cases = others;
    addCases(cases, name);
    normalise(cases, classes.groups);
    if (cases != abilities)
      return false;
    abilities = std::move(others);
    return true;
  }

  Signature findSignature(uint32_t node) {
    const sem::Orbit &source = graph.orbits[node];
    Ability self = classes.lift(
        {Ability::Kind::Self, {}, 0, node, heldNames(source.nameCount)});
    Abilities abilities{self};
    for (const Ability &ability : abilitiesOf(graph, node)) {
      Ability lifted = classes.lift(ability);
      if (isBranching && ability.kind == Ability::Kind::Silent &&
          lifted.target == self.target && lifted.names == self.names)
        inherit(abilities, source.nameCount,
                signatures[ability.target].abilities,
                substitute(signatures[ability.target].names, ability.names),
                budget);
      else
        abilities.push_back(std::move(lifted));
    }
    budget.spend(abilities.size());
    classes.addTurns(abilities, graph, node, budget);

    Names active;
    for (Name name : heldNames(source.nameCount))
      if (!dropIfInactive(abilities, name))
        active.push_back(name);
    // This keeps the order of the names, so the abilities stay normal.
    Names renumbering = invert(active, source.nameCount);
    return {std::move(active), substitute(std::move(abilities), renumbering)};
  }

  /// Lists, for each block, the members whose signatures have changed.
  std::map<uint32_t, std::vector<uint32_t>> updateSignatures() {
    std::map<uint32_t, std::vector<uint32_t>> changed;
    while (!stale.empty() && budget.hold(heldCount)) {
      uint32_t node = stale.extract(stale.begin()).value();
      Signature signature = findSignature(node);
      if (signature == signatures[node])
        continue;
      heldCount +=
          signature.abilities.size() - signatures[node].abilities.size();
      signatures[node] = std::move(signature);
      changed[classes.of[node].block].push_back(node);
      stale.insert(silentSources[node].begin(), silentSources[node].end());
    }
    return changed;
  }

  std::deque<Part> sortIntoParts(ArrayRef<uint32_t> nodes) {
    std::deque<Part> parts;
    std::map<uint64_t, SmallVector<Part *, 1>> partsByHash;
    for (uint32_t node : nodes) {
      const auto &[names, abilities] = signatures[node];
      Pattern pattern(abilities, names.size(), classes.groups, budget);
      auto &candidates = partsByHash[pattern.hash()];
      auto joins = [&, &own = signatures[node].names](Part *part) {
        std::optional<Names> renaming = part->pattern.findRenaming(pattern);
        if (renaming)
          part->members.emplace_back(node, substitute(*renaming, own));
        return renaming.has_value();
      };
      if (llvm::any_of(candidates, joins))
        continue;
      parts.push_back({std::move(pattern), {{node, names}}});
      candidates.push_back(&parts.back());
    }
    return parts;
  }

  /// Whether `part` has no more names than `block`, and all of its symmetries.
  bool fitsBlock(const Part &part, uint32_t block) const {
    const auto &[node, names] = part.members.front();
    const Names &before = classes.of[node].names;
    if (names.size() != before.size())
      return false;
    Names inPattern =
        substitute(before, invert(names, graph.orbits[node].nameCount));
    Names inBlock = invert(inPattern, names.size());
    return llvm::all_of(
        classes.groups[block].chain, [&](const Group::Element &element) {
          return part.pattern.becomes(
              part.pattern,
              substitute(substitute(inBlock, element.permutation), inPattern));
        });
  }

  /// The members that have not changed keep the block. If all have, the largest
  /// part that fits keeps it, so that the nodes before that part stay up to
  /// date.
  void split(uint32_t block, ArrayRef<uint32_t> changed) {
    std::deque<Part> parts = sortIntoParts(changed);
    const Part *heir = nullptr;
    if (changed.size() == blockSizes[block])
      for (const Part &part : parts)
        if ((!heir || part.members.size() > heir->members.size()) &&
            fitsBlock(part, block))
          heir = &part;
    for (const Part &part : parts) {
      if (&part == heir)
        continue;
      for (const auto &[node, names] : part.members) {
        classes.of[node] = {static_cast<uint32_t>(blockSizes.size()), names};
        stale.insert(node);
        stale.insert(sources[node].begin(), sources[node].end());
      }
      classes.groups.push_back(part.pattern.findGroup());
      blockSizes.push_back(part.members.size());
      blockSizes[block] -= part.members.size();
    }
  }

  const OrbitGraph &graph;
  bool isBranching;
  Allowance &budget;

  const size_t nodeCount = graph.orbits.size();
  Classes classes{std::vector<Classes::Member>(nodeCount), Groups(1)};
  std::vector<size_t> blockSizes{nodeCount};
  std::vector<Signature> signatures{nodeCount};
  size_t heldCount = graph.edgeCount();
  std::vector<std::vector<uint32_t>> sources{nodeCount},
      silentSources{nodeCount};
  /// The nodes whose signatures may be out of date.
  std::set<uint32_t> stale = {};
};

/// For branching bisimilarity, the graph must be ranked.
inline Classes findClasses(const OrbitGraph &graph, bool isBranching,
                           Allowance &budget) {
  Classes classes = Refiner{graph, isBranching, budget}.run();
  [[maybe_unused]] Allowance copy = budget;
  assert(budget.isSpent() ||
         (Refiner{graph, isBranching, copy}.isStable(classes)));
  return classes;
}

} // namespace rtmpi::equiv::orbits
