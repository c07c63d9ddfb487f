
// `--verify` for the guess-and-check machine, whose state space is infinite.

#include "Equivalence/Compare.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Steering/Paths.h"
#include "Steering/Steering.h"
#include "Support/Counted.h"

using namespace rtmpi;
using namespace rtmpi::guess;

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

/// Returns `action.target`.
static Term toSummand(const Derivation &step) {
  auto [kind, channel, object] = step.action;
  Term prefix{kind == TapeAction::Kind::Tau     ? Term::Kind::Tau
              : kind == TapeAction::Kind::Input ? Term::Kind::Input
                                                : Term::Kind::Output,
              channel, object, step.target};
  if (kind != TapeAction::Kind::BoundOutput)
    return prefix;
  return {Term::Kind::Restrict, {}, object, makeTerm(prefix)};
}

/// The derivations must not be the only witness of what a term can do: the
/// process is held to the sum of their transitions, by its own semantics.
static Error checkDerivations(const pi::Module &process, const Reached &reached,
                              unsigned depth, const Limits &limits) {
  // The input of a new name stands for all inputs on its channel.
  std::vector<Term> general;
  for (const DerivationRef &step : reached.steps)
    if (step->action.kind != TapeAction::Kind::Input ||
        step->action.object == reached.newName)
      general.push_back(toSummand(*step));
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
