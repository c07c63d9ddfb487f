#include "Steering/Paths.h"

#include "IR/Spelling.h"
#include "Steering/Processes.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

#include <deque>

using namespace rtmpi;
using namespace rtmpi::guess;

using Steps = std::vector<DerivationRef>;

std::string guess::inventName(const Names &taken) {
  for (size_t number = 1;; ++number)
    if (std::string name = spellPoolName(number); !taken.contains(name))
      return name;
}

namespace {

/// Holds a search to the limits. The signs bound both its memory and its work.
class Budget {
public:
  explicit Budget(const Limits &limits) : limits(limits) {}

  Expected<Steps> expand(const TermRef &term, const NameChoices &names) {
    if (++terms > limits.maxStates)
      return stateLimitReached(limits);
    Expected<Steps> steps = deriveTransitions(term, names, limits);
    if (!steps)
      return steps;
    for (const DerivationRef &step : *steps)
      if ((signs += encode(*step).size()) / signsPerMiB >= limits.maxMemoryMiB)
        return llvm::make_error<LimitError>(
            "the derivations have too many signs in all (" +
            Twine(signsPerMiB) + " for each MiB of --max-memory)");
    return steps;
  }

private:
  static constexpr uint64_t signsPerMiB = 25'000;

  const Limits &limits;
  uint64_t terms = 0, signs = 0;
};

/// Takes turns between the oldest node of all, so that no endless silent run
/// can hide a path, and the oldest of those that have come furthest.
class PathSearch {
public:
  PathSearch(const TermRef &start, ArrayRef<trace::Action> actions,
             const Limits &limits)
      : actions(actions), budget(limits), seen(actions.size() + 1) {
    add({start, 0, 0, nullptr});
  }

  Error run(Steps &path);

private:
  struct Node {
    TermRef term;
    size_t progress, parent;
    DerivationRef step;
  };

  void add(Node node);
  Error expand(size_t index);

  ArrayRef<trace::Action> actions;
  Budget budget;
  std::vector<Node> nodes;
  /// For each number of actions performed, this holds the keys of the terms
  /// reached.
  std::vector<llvm::StringSet<>> seen;
  /// Each node that waits is listed as the number of actions that remain, and
  /// its position.
  std::set<std::pair<size_t, size_t>> waiting;
};

} // namespace

void PathSearch::add(Node node) {
  if (!seen[node.progress].insert(congruenceKey(*node.term)).second)
    return;
  waiting.emplace(actions.size() - node.progress, nodes.size());
  nodes.push_back(std::move(node));
}

Error PathSearch::expand(size_t index) {
  size_t progress = nodes[index].progress;
  if (waiting.erase({actions.size() - progress, index}) == 0)
    return Error::success();
  TapeAction wanted = fromLabel(actions[progress]).value_or(TapeAction());
  Expected<Steps> steps =
      budget.expand(nodes[index].term, {{wanted.object}, {wanted.object}});
  if (!steps)
    return steps.takeError();
  for (const DerivationRef &step : *steps) {
    if (step->action == wanted)
      add({step->target, progress + 1, index, step});
    if (step->action.kind == TapeAction::Kind::Tau)
      add({step->target, progress, index, step});
  }
  return Error::success();
}

Error PathSearch::run(Steps &path) {
  for (size_t turn = 0; !waiting.empty(); ++turn) {
    auto [remaining, furthest] = *waiting.begin();
    if (remaining == 0) {
      for (size_t at = furthest; at != 0; at = nodes[at].parent)
        path.push_back(nodes[at].step);
      std::reverse(path.begin(), path.end());
      return Error::success();
    }
    if (Error error = expand(turn % 2 == 0 ? furthest : turn / 2))
      return error;
  }
  return llvm::make_error<LimitError>(
      "no derivations were found for the trace",
      std::vector<std::string>{"a name cannot be extruded while it is free in "
                               "the term, even in a part that never runs"});
}

Error guess::findPath(const TermRef &start, ArrayRef<trace::Action> actions,
                      const Limits &limits, Steps &path) {
  return PathSearch(start, actions, limits).run(path);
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
  Budget budget(limits);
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
    if (Error error = budget.expand(next.term, names).moveInto(next.steps))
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
