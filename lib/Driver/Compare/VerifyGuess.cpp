#include "Driver/Compare/VerifyGuess.h"

#include "Driver/Failure.h"
#include "Equivalence/Compare.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Passes/PiToRtm/Guess/Paths.h"
#include "Passes/PiToRtm/Guess/Processes.h"
#include "Passes/PiToRtm/Guess/Steering.h"
#include "Support/Counted.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::guess;

namespace {

class SteeringTest {
public:
  SteeringTest(const rtm::Machine &machine, unsigned depth,
               const Limits &limits, Diagnostics &diagnostics)
      : machine(machine), steering(machine, limits), depth(depth),
        limits(limits), diagnostics(diagnostics) {}

  Error run(const pi::Module &core);

private:
  Error judge(Error error, const Twine &where);
  Error checkInit(const Term &start);
  Error checkDerivations(const pi::Module &process, const Reached &reached);
  Error steer(const Derivation &step);

  const rtm::Machine &machine;
  Steering steering;
  unsigned depth;
  const Limits &limits;
  Diagnostics &diagnostics;
};

} // namespace

/// Reports a fault of the machine, and passes a limit on.
Error SteeringTest::judge(Error error, const Twine &where) {
  return llvm::handleErrors(std::move(error), [&](llvm::StringError &fault) {
    diagnostics.error("--verify failed: " + fault.getMessage());
    diagnostics.note(where);
    return differenceFound();
  });
}

Error SteeringTest::checkInit(const Term &start) {
  if (Error error = steering.start())
    return error;
  return steering.expectTerm(start);
}

/// The derivations must not be the only witness of what a term can do: the
/// process is held to the sum of their transitions, by its own semantics.
Error SteeringTest::checkDerivations(const pi::Module &process,
                                     const Reached &reached) {
  std::vector<DerivationRef> general;
  for (const DerivationRef &step : reached.steps)
    if (step->action.kind != Action::Kind::Input ||
        step->action.object == reached.newName)
      general.push_back(step);
  Expected<equiv::Comparison> comparison = equiv::compare(
      process, toExpansion(general),
      {equiv::Equivalence::Strong, depth - reached.depth, limits});
  if (!comparison)
    return comparison.takeError();
  if (comparison->verdict == equiv::Verdict::Different)
    return internalError("the transitions derived for " +
                         show(encode(*reached.term)) + " are not its own");
  if (comparison->verdict == equiv::Verdict::Undecided &&
      !comparison->obstacle.empty())
    return llvm::make_error<LimitError>(comparison->obstacle);
  return Error::success();
}

Error SteeringTest::steer(const Derivation &step) {
  steering.place(encode(*step.source));
  if (Error error = steering.followAndAbort(step))
    return error;
  return steering.follow(step);
}

Error SteeringTest::run(const pi::Module &core) {
  Expected<TermRef> start = parseTerm(encode(core));
  if (!start)
    return start.takeError();
  if (Error error = checkInit(**start))
    return judge(std::move(error), "that was in Init");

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
    if (Error error =
            checkDerivations(reached.term == *start ? core : process, reached))
      return error;
    for (const DerivationRef &step : reached.steps)
      if (Error error = steer(*step))
        return judge(std::move(error), "the guess was " + show(encode(*step)));
    transitions += reached.steps.size();
  }
  diagnostics.note("tested to depth " + Twine(depth) +
                   ": the output was steered through " +
                   counted(transitions, "transition") + " of " +
                   counted(terms->size(), "term") +
                   ", and performed and aborted each as it should");
  diagnostics.note("this is a test and no proof: the machine can guess any "
                   "string, and only these derivations were tried");
  return Error::success();
}

Error driver::verifyBySteering(const pi::Module &process,
                               const rtm::Machine &machine, unsigned depth,
                               const Limits &limits, Diagnostics &diagnostics) {
  // Compiling has said all that there is to say.
  Diagnostics unheard(llvm::nulls());
  std::optional<pi::Module> core = lowerToCore(process, unheard);
  if (!core)
    return internalError("a compiled process cannot be lowered");
  return llvm::handleErrors(
      SteeringTest(machine, depth, limits, diagnostics).run(*core),
      [](LimitError &limit) {
        return llvm::make_error<LimitError>(
            "--verify did not finish: " + limit.text, limit.notes);
      });
}
