#include "Passes/PiToRtm/Direct/Tidy.h"

#include "Semantics/Process/Steps/Conditions.h"
#include "Support/Bounds.h"
#include "Support/Budget.h"

#include <numeric>

using namespace rtmpi;
using sem::Fact, sem::Name, sem::NameList;

namespace {
struct Move : sem::SymbolicLabel {
  uint32_t target;
  NameList names;
};
} // namespace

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
