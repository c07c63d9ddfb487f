#include "Passes/PiToRtm/Direct/Symbolic.h"

#include "Semantics/Process/Steps/Conditions.h"
#include "Support/Algorithms.h"

#include <numeric>
#include <set>

using namespace rtmpi;
using sem::Fact, sem::Name, sem::NameList, sem::SymbolicLabel;

using Facts = std::vector<Fact>;

namespace {

struct Analysis {
  /// Gives what is left of the edge's label, unless the `known` facts rule it
  /// out. Adds the facts that hold after it.
  std::optional<SymbolicLabel> take(const sem::Edge &edge, Facts &known) const {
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
  Facts project(ArrayRef<Fact> known, const sem::Edge &edge) {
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

  void run() {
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

  const sem::OrbitGraph &graph;
  const sem::Universe &universe;
  /// The constants that some condition mentions.
  SmallVector<Name> constants = {};
  /// They are sorted, and missing for an orbit that is not reached yet.
  std::vector<std::optional<Facts>> facts{graph.orbits.size()};
  Budget budget{bounds::factWork};
};

struct Move : sem::SymbolicLabel {
  uint32_t target;
  NameList names;
};

} // namespace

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

static std::vector<Move> movesOf(const sem::OrbitGraph &graph, uint32_t orbit,
                                 const sem::Universe &universe) {
  std::vector<Move> moves;
  for (const sem::Edge &edge : graph.edgesOf(orbit))
    moves.push_back({Move::unpack(graph.actionOf(edge).view(), universe),
                     edge.target,
                     {graph.namesOf(edge).begin(), graph.namesOf(edge).end()}});
  return moves;
}

static void addEdges(sem::OrbitGraph &graph, ArrayRef<Move> moves,
                     const sem::Universe &universe) {
  for (const Move &move : moves)
    graph.addEdge({graph.actions->intern(move.pack(universe)), move.target},
                  move.names);
}

/// Whether, given the facts, `other` is possible and does what `move` does.
static bool standsIn(const Move &other, const Move &move,
                     ArrayRef<Fact> facts) {
  auto holds = [&](Fact fact) {
    return decide(facts, fact.left, fact.right) == fact.areEqual;
  };
  return other.action.kind == move.action.kind &&
         llvm::all_of(other.condition, holds) &&
         std::ranges::equal(other.action.names, move.action.names,
                            [&](sem::Object left, sem::Object right) {
                              return left.isExtruded == right.isExtruded &&
                                     holds({left.name, right.name});
                            }) &&
         std::ranges::equal(
             other.names, move.names, [&](auto left, auto right) {
               return holds({Name::free(left), Name::free(right)});
             });
}

/// Returns whether it has dropped anything.
static bool mergeOnce(std::vector<Move> &moves, Budget &budget) {
  bool hasChanged = false;
  for (size_t i = moves.size(); i-- > 0 && !budget.isSpent();) {
    Move &move = moves[i];
    auto isCovered = [&] {
      size_t size = move.condition.size();
      return llvm::any_of(moves, [&](const Move &other) {
        bool isRival = &other != &move && other.target == move.target;
        return budget.spend(isRival ? 16 * (1 + size * size) : 1) && isRival &&
               standsIn(other, move, move.condition);
      });
    };
    if (isCovered()) {
      moves.erase(moves.begin() + static_cast<ptrdiff_t>(i));
      hasChanged = true;
      continue;
    }
    for (size_t j = move.condition.size(); j-- > 0;) {
      Fact fact = move.condition[j];
      move.condition.erase(move.condition.begin() + j);
      bool isNeedless =
          decide(move.condition, fact.left, fact.right).has_value();
      move.condition.push_back({fact.left, fact.right, !fact.areEqual});
      isNeedless = isNeedless || isCovered();
      move.condition.pop_back();
      if (!isNeedless)
        move.condition.insert(move.condition.begin() + j, fact);
      hasChanged |= isNeedless;
    }
  }
  return hasChanged;
}

void rtmpi::mergeCases(sem::OrbitGraph &graph, const sem::Universe &universe) {
  Budget budget(bounds::factWork);
  for (uint32_t orbit = 0; orbit < graph.orbits.size(); ++orbit) {
    std::vector<Move> moves = movesOf(graph, orbit, universe);
    if (llvm::all_of(moves,
                     [](const Move &move) { return move.condition.empty(); }))
      continue;
    while (mergeOnce(moves, budget))
      continue;
    addEdges(graph, moves, universe);
    graph.close(orbit);
  }
}

void rtmpi::orderNames(equiv::OrbitQuotient &quotient,
                       const sem::Universe &universe) {
  sem::OrbitGraph &graph = quotient.graph;
  // For each orbit that is reached, its old names in their new order.
  std::vector<NameList> orders(graph.orbits.size());
  for (uint32_t orbit = 0; orbit < graph.orbits.size(); ++orbit) {
    const NameList &own = orders[orbit];
    auto renumber = [&](uint32_t name) -> uint32_t {
      return name < own.size() ? llvm::find(own, name) - own.begin() : name;
    };
    auto rename = [&](Name &name) {
      if (name.isFree())
        name = Name::free(renumber(name.index()));
    };
    std::vector<Move> moves = movesOf(graph, orbit, universe);
    for (Move &move : moves) {
      for (sem::Object &object : move.action.names)
        rename(object.name);
      for (Fact &fact : move.condition) {
        rename(fact.left);
        rename(fact.right);
      }
      auto names = llvm::to_vector(llvm::map_range(move.names, renumber));
      NameList &order = orders[move.target];
      if (order.size() != names.size()) {
        order.resize(names.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&](uint32_t i) { return names[i]; });
      }
      for (size_t i = 0; i < order.size(); ++i)
        move.names[i] = names[order[i]];
    }
    std::ranges::stable_sort(moves, {}, [](const Move &move) {
      sem::Action action = move.action.view();
      return std::tuple(action.kind, action.channel, action.objects.size());
    });
    addEdges(graph, moves, universe);
    graph.closeUnsorted(orbit);

    equiv::orbits::Names &originals = quotient.originalNames[orbit];
    equiv::orbits::Names old = std::exchange(originals, {});
    for (uint32_t name : own)
      originals.push_back(old.empty() ? equiv::orbits::firstHeld + name
                                      : old[name]);
  }
}
