// Searches over the terms that derivations lead to: for a trace, and for
// `--verify`, as the state space of the guess-and-check machine is infinite.
// Terms with the same `congruenceKey` count as one.

#include "Equivalence/Compare.h"
#include "IR/Spelling.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Steering/Steering.h"
#include "Support/Bounds.h"
#include "Support/Wording.h"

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

struct Reached {
  TermRef term;
  /// The fewest visible actions that lead here.
  unsigned depth;
  /// What `steps` receive and extrude as a name that is not known yet.
  std::string newName = {};
  Steps steps = {};
};

} // namespace

/// Takes turns between the oldest node of all, so that no endless silent run
/// can hide a path, and the oldest of those that have come furthest.
Expected<Steps> guess::findPath(const TermRef &start,
                                ArrayRef<trace::Event> actions,
                                const Limits &limits) {
  struct Node {
    TermRef term;
    /// How many actions are still to be performed.
    size_t remaining;
    size_t parent = 0;
    DerivationRef step = nullptr;
  };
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
    if (nodes[furthest].remaining == 0) {
      Steps path;
      for (; furthest != 0; furthest = nodes[furthest].parent)
        path.push_back(nodes[furthest].step);
      return Steps(path.rbegin(), path.rend());
    }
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
      if (step->action.kind == ActionKind::Tau)
        add({step->target, remaining, index, step});
    }
  }
  return llvm::make_error<LimitError>(
      "no derivations were found for the trace",
      std::vector<std::string>{"a name cannot be extruded while it is free in "
                               "the term, even in a part that never runs"});
}

/// The terms that fewer than `depth` visible actions lead to. Their inputs
/// receive `constants`, their free names, and a name that is not `reserved`.
static Expected<std::vector<Reached>>
findTerms(const TermRef &start, unsigned depth, const Names &constants,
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
    Names known = freeNames(*next.term), taken = reserved;
    known.insert(constants.begin(), constants.end());
    taken.insert(known.begin(), known.end());
    next.newName = inventName(taken);
    NameChoices names{{known.begin(), known.end()}, {next.newName}};
    names.received.push_back(next.newName);
    if (Error error = expander.expand(next.term, names).moveInto(next.steps))
      return withLimitNote(std::move(error),
                           "that was in term " + Twine(terms.size() + 1) +
                               ", at depth " + Twine(next.depth) +
                               "; --depth does not bound silent steps");
    for (const DerivationRef &step : next.steps)
      if (step->action.kind == ActionKind::Tau)
        waiting.push_front({step->target, next.depth});
      else
        waiting.push_back({step->target, next.depth + 1});
    terms.push_back(std::move(next));
  }
  return terms;
}

/// Reports a fault of the machine, and passes a limit on.
static Expected<bool> fail(Error error, const Twine &where,
                           Diagnostics &diagnostics) {
  Error limit =
      llvm::handleErrors(std::move(error), [&](llvm::StringError &wrong) {
        diagnostics.error("--verify failed: " + wrong.getMessage());
        diagnostics.note(where);
      });
  if (limit)
    return limit;
  return false;
}

/// The derivations must not be the only witness of what a term can do: the
/// process is held to the sum of their transitions, by its own semantics.
static Error checkDerivations(const pi::Module &process, const Reached &reached,
                              unsigned depth, const Limits &limits) {
  // The input of a new name stands for all inputs on its channel.
  std::vector<Term> general;
  for (const DerivationRef &step : reached.steps) {
    auto [kind, channel, object, isExtruded] = step->action;
    Term prefix{kind == ActionKind::Tau     ? Term::Kind::Tau
                : kind == ActionKind::Input ? Term::Kind::Input
                                            : Term::Kind::Output,
                channel, object, step->target};
    if (isExtruded)
      general.push_back({Term::Kind::Restrict, {}, object, makeTerm(prefix)});
    else if (kind != ActionKind::Input || object == reached.newName)
      general.push_back(prefix);
  }
  Expected<equiv::Comparison> comparison = equiv::compare(
      process, toProcess(general),
      {equiv::Equivalence::Strong, depth - reached.depth, limits});
  if (!comparison)
    return comparison.takeError();
  if (comparison->verdict == equiv::Verdict::Different)
    return fault("the transitions derived for " + show(encode(*reached.term)) +
                 " are not its own");
  if (comparison->verdict == equiv::Verdict::Undecided &&
      !comparison->obstacle.empty())
    return llvm::make_error<LimitError>(comparison->obstacle);
  return Error::success();
}

static Expected<bool> test(const pi::Module &core, const rtm::Machine &machine,
                           unsigned depth, const Limits &limits,
                           Diagnostics &diagnostics) {
  Steering steering(machine, limits);
  Expected<TermRef> start = parseTerm(encode(core));
  if (!start)
    return start.takeError();
  Error init = steering.start();
  if (Error error = init ? std::move(init) : steering.expectTerm(**start))
    return fail(std::move(error), "that was in Init", diagnostics);

  Names constants;
  for (pi::NameId constant : core.constants())
    constants.insert(core[constant].spelling);
  Expected<std::vector<Reached>> terms = findTerms(
      *start, depth, constants,
      Names(machine.constants.begin(), machine.constants.end()), limits);
  if (!terms)
    return terms.takeError();

  size_t transitions = 0;
  for (const Reached &reached : *terms) {
    pi::Module process = toProcess(*reached.term);
    if (Error error = checkDerivations(reached.term == *start ? core : process,
                                       reached, depth, limits))
      return error;
    for (const DerivationRef &step : reached.steps) {
      steering.place(encode(*step->source));
      for (StringRef way : {abortState, continueState})
        if (Error error = steering.follow(*step, way))
          return fail(std::move(error), "the guess was " + show(encode(*step)),
                      diagnostics);
    }
    transitions += reached.steps.size();
  }
  diagnostics.note("tested to depth " + Twine(depth) +
                   ": the output was steered through " +
                   counted(transitions, "transition") + " of " +
                   counted(terms->size(), "term") +
                   ", and performed and aborted each as it should");
  diagnostics.note("this is a test and no proof: the machine can guess any "
                   "string, and only these derivations were tried");
  return true;
}

Expected<bool> guess::verifyBySteering(const pi::Module &process,
                                       const rtm::Machine &machine,
                                       unsigned depth, const Limits &limits,
                                       Diagnostics &diagnostics) {
  // Compiling has said all that there is to say.
  Diagnostics unheard(llvm::nulls());
  std::optional<pi::Module> core = lowerToCore(process, unheard);
  if (!core)
    return fault("a compiled process cannot be lowered");
  Expected<bool> hasPassed = test(*core, machine, depth, limits, diagnostics);
  if (hasPassed)
    return hasPassed;
  return llvm::handleErrors(hasPassed.takeError(), [](LimitError &limit) {
    return llvm::make_error<LimitError>(
        "--verify did not finish: " + limit.text, limit.notes);
  });
}
