#include "Steering/Verify.h"

#include "Equivalence/Compare.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Steering/Paths.h"
#include "Steering/Processes.h"
#include "Steering/Steering.h"
#include "Support/Counted.h"

using namespace rtmpi;
using namespace rtmpi::guess;

namespace {

class SteeringTest {
public:
  SteeringTest(const rtm::Machine &machine, unsigned depth,
               const Limits &limits, Diagnostics &diagnostics)
      : machine(machine), steering(machine, limits), depth(depth),
        limits(limits), diagnostics(diagnostics) {}

  Expected<bool> run(const pi::Module &core);

private:
  Expected<bool> fail(Error error, const Twine &where);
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
Expected<bool> SteeringTest::fail(Error error, const Twine &where) {
  Error limit =
      llvm::handleErrors(std::move(error), [&](llvm::StringError &wrong) {
        diagnostics.error("--verify failed: " + wrong.getMessage());
        diagnostics.note(where);
      });
  if (limit)
    return limit;
  return false;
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
    if (step->action.kind != TapeAction::Kind::Input ||
        step->action.object == reached.newName)
      general.push_back(step);
  Expected<equiv::Comparison> comparison = equiv::compare(
      process, toExpansion(general),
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

Error SteeringTest::steer(const Derivation &step) {
  steering.place(encode(*step.source));
  if (Error error = steering.followAndAbort(step))
    return error;
  return steering.follow(step);
}

Expected<bool> SteeringTest::run(const pi::Module &core) {
  Expected<TermRef> start = parseTerm(encode(core));
  if (!start)
    return start.takeError();
  if (Error error = checkInit(**start))
    return fail(std::move(error), "that was in Init");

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
        return fail(std::move(error), "the guess was " + show(encode(*step)));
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
  Expected<bool> hasPassed =
      SteeringTest(machine, depth, limits, diagnostics).run(*core);
  if (hasPassed)
    return hasPassed;
  return llvm::handleErrors(hasPassed.takeError(), [](LimitError &limit) {
    return llvm::make_error<LimitError>(
        "--verify did not finish: " + limit.text, limit.notes);
  });
}
