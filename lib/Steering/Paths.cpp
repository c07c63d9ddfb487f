#include "Steering/Paths.h"

#include "IR/Spelling.h"
#include "Support/Bounds.h"
#include "Support/Budget.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

#include <deque>

using namespace rtmpi;
using namespace rtmpi::guess;

std::string guess::inventName(const Names &taken) {
  for (size_t number = 1;; ++number)
    if (std::string name = spellPoolName(number); !taken.contains(name))
      return name;
}

namespace {

/// Holds a search to the limits. The signs bound both its memory and its work.
struct Expander {
  Expected<Steps> expand(const TermRef &term, const NameChoices &names) {
    if (++terms > limits.maxStates)
      return stateLimitReached(limits);
    Expected<Steps> steps = deriveTransitions(term, names, limits);
    if (!steps)
      return steps;
    for (const DerivationRef &step : *steps)
      if (!signs.spend(encode(*step).size()))
        return llvm::make_error<LimitError>(
            "the derivations have too many signs in all (" +
            Twine(bounds::signsPerMiB) + " for each MiB of --max-memory)");
    return steps;
  }

  const Limits &limits;
  Budget signs{
      llvm::SaturatingMultiply(limits.maxMemoryMiB, bounds::signsPerMiB)};
  uint64_t terms = 0;
};

struct Node {
  TermRef term;
  /// How many actions are still to be performed.
  size_t remaining;
  size_t parent = 0;
  DerivationRef step = nullptr;
};

} // namespace

static Steps pathTo(size_t index, ArrayRef<Node> nodes) {
  Steps path;
  for (; index != 0; index = nodes[index].parent)
    path.push_back(nodes[index].step);
  std::reverse(path.begin(), path.end());
  return path;
}

/// Takes turns between the oldest node of all, so that no endless silent run
/// can hide a path, and the oldest of those that have come furthest.
Expected<Steps> guess::findPath(const TermRef &start,
                                ArrayRef<trace::Event> actions,
                                const Limits &limits) {
  Expander expander{limits};
  std::vector<Node> nodes;
  // Both go by the actions that remain: the keys of the terms reached, and the
  // positions of the nodes that wait.
  std::vector<llvm::StringSet<>> seen(actions.size() + 1);
  std::set<std::pair<size_t, size_t>> waiting;
  auto add = [&](Node node) {
    if (!seen[node.remaining].insert(congruenceKey(*node.term)).second)
      return;
    waiting.emplace(node.remaining, nodes.size());
    nodes.push_back(std::move(node));
  };
  add({start, actions.size()});
  for (size_t turn = 0; !waiting.empty(); ++turn) {
    size_t furthest = waiting.begin()->second;
    if (nodes[furthest].remaining == 0)
      return pathTo(furthest, nodes);
    size_t index = turn % 2 == 0 ? furthest : turn / 2;
    size_t remaining = nodes[index].remaining;
    if (waiting.erase({remaining, index}) == 0)
      continue;
    TapeAction wanted =
        fromLabel(actions[actions.size() - remaining]).value_or(TapeAction());
    Expected<Steps> steps =
        expander.expand(nodes[index].term, {{wanted.object}, {wanted.object}});
    if (!steps)
      return steps;
    for (const DerivationRef &step : *steps) {
      if (step->action == wanted)
        add({step->target, remaining - 1, index, step});
      if (step->action.kind == TapeAction::Kind::Tau)
        add({step->target, remaining, index, step});
    }
  }
  return llvm::make_error<LimitError>(
      "no derivations were found for the trace",
      std::vector<std::string>{"a name cannot be extruded while it is free in "
                               "the term, even in a part that never runs"});
}

static NameChoices chooseNames(const Term &term, Names known, Names reserved) {
  known.merge(freeNames(term));
  reserved.insert(known.begin(), known.end());
  NameChoices names{{known.begin(), known.end()}, {inventName(reserved)}};
  names.received.push_back(names.extruded.front());
  return names;
}

Expected<std::vector<Reached>>
guess::findTerms(const TermRef &start, unsigned depth, const Names &constants,
                 const Names &reserved, const Limits &limits) {
  Expander expander{limits};
  llvm::StringSet<> seen;
  std::vector<Reached> terms;
  std::deque<Reached> waiting{{start, 0}};
  while (!waiting.empty() && waiting.front().depth < depth) {
    Reached next = std::move(waiting.front());
    waiting.pop_front();
    if (!seen.insert(congruenceKey(*next.term)).second)
      continue;
    NameChoices names = chooseNames(*next.term, constants, reserved);
    next.newName = names.extruded.front();
    if (Error error = expander.expand(next.term, names).moveInto(next.steps))
      return withLimitNote(std::move(error),
                           "that was in term " + Twine(terms.size() + 1) +
                               ", at depth " + Twine(next.depth) +
                               "; --depth does not bound silent steps");
    for (const DerivationRef &step : next.steps) {
      if (step->action.kind == TapeAction::Kind::Tau)
        waiting.push_front({step->target, next.depth});
      else
        waiting.push_back({step->target, next.depth + 1});
    }
    terms.push_back(std::move(next));
  }
  return terms;
}
