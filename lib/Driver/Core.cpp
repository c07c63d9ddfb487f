// The pass of `--core`. It changes the labels of actions that do not carry one
// name, so `--verify` may need another reference than the input, or have none.

#include "Driver/Passes.h"
#include "Passes/LowerToCore/LowerToCore.h"

using namespace rtmpi;
using namespace rtmpi::driver;

static Error refuseTuple(SMLoc loc, Diagnostics &diagnostics) {
  diagnostics.error(loc, "--verify has no promise to check: --core changes the "
                         "labels of this action");
  diagnostics.note("a visible action must carry exactly one name; where the "
                   "input is a machine, it may also carry none");
  return alreadyReported();
}

static bool storesName(const rtm::Rule &rule) {
  return llvm::any_of(rule.write.term.names,
                      std::mem_fn(&rtm::Name::isVariable));
}

static Error relabelReference(const rtm::Machine &machine, Job &job) {
  bool storesNames = llvm::any_of(machine.rules, storesName), changes = false;
  for (const rtm::Rule &rule : machine.rules) {
    if (rule.label.objects.size() > 1)
      return refuseTuple(rule.labelLoc, job.diagnostics);
    if (rule.label.kind == ActionKind::Tau || !rule.label.objects.empty())
      continue;
    changes = true;
    // `a<>` becomes `a<^w>`, and no guard can keep `w` off a tape.
    if (storesNames && rule.label.kind == ActionKind::Output) {
      job.diagnostics.error(rule.labelLoc,
                            "--verify has no promise to check: --core makes "
                            "this action extrude a name, and the tape holds "
                            "names");
      return alreadyReported();
    }
  }
  if (changes) {
    job.promise.reference =
        &job.stages.emplace_back(abbreviateEmptyTuples(machine));
    job.promise.proviso = "up to a(w) for a and a<^w> for a<>";
  }
  return Error::success();
}

static Error adaptReference(Job &job) {
  if (const auto *machine = std::get_if<rtm::Machine>(job.promise.reference))
    return relabelReference(*machine, job);
  const auto &process = std::get<pi::Module>(*job.promise.reference);
  pi::TermId tuple = findVisibleTuple(process);
  return tuple.isValid() ? refuseTuple(process[tuple].loc, job.diagnostics)
                         : Error::success();
}

static Error runToCore(Job job) {
  bool isMachine = std::holds_alternative<rtm::Machine>(job.stages.front());
  std::optional<pi::Module> core =
      lowerToCore(job.last<pi::Module>(), job.diagnostics,
                  isMachine ? WrittenAs::Machine : WrittenAs::Process);
  if (core && job.options.verify)
    if (Error error = adaptReference(job))
      return error;
  return job.add(std::move(core), equiv::Equivalence::DivergencePreserving);
}
const Pass passes::toCore{"lowering to the core", runToCore};
