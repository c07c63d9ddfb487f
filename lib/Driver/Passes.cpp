// Adapts the passes of lib/Passes to the driver. Each says what it
// promises about its result, and what it needs of its input.

#include "Driver/Routes.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Passes/PiToLinear/PiToLinear.h"
#include "Passes/PiToRtm/PiToRtm.h"
#include "Passes/RtmToPi/RtmToPi.h"
#include "Semantics/Retry.h"
#include "Steering/Steering.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using equiv::Equivalence;

Error passes::rtmToPi(Job job) {
  Strategy strategy = job.options.strategy.value_or(Strategy::Auto);
  if (strategy != Strategy::Auto && strategy != Strategy::Direct)
    return usageError("a machine becomes a process only by --strategy=auto or "
                      "--strategy=direct",
                      {"'direct' leaves out a tape that stays blank"});
  TapeUse tapeUse =
      strategy == Strategy::Direct ? TapeUse::Never : TapeUse::Auto;
  return job.add(
      translateRtmToPi(job.last<rtm::Machine>(), job.diagnostics, tapeUse),
      Equivalence::DivergencePreserving);
}

using Compile =
    llvm::function_ref<Error(const Limits &, sem::Attempt, NameHandling)>;

/// Leaves in the job's options what it has done with garbage.
static Error compileWithoutTape(Job &job, Compile compile) {
  const Limits &limits = job.options.exploration.limits;
  sem::Garbage &garbage = job.options.exploration.garbage;
  auto search = [&, asked = garbage](NameHandling names) {
    return sem::searchWith(asked, job.diagnostics, [&](sem::Attempt attempt) {
      garbage = attempt.garbage;
      return compile(limits, attempt, names);
    });
  };
  if (job.options.strategy != Strategy::Symbolic)
    return search(NameHandling::Split);
  // A symbolic search also enters states that no real run does. So it gets the
  // whole of the limits only if the direct machine is not small either.
  if (garbage != sem::Garbage::Drop)
    garbage = sem::Garbage::Keep;
  Limits modest = autoLimits(limits);
  Error first = compile(modest, garbage, NameHandling::Symbolic);
  if (first && !hasMemoryRunLow() &&
      llvm::errorToBool(compileDirect(job.last<pi::Module>(), modest, garbage,
                                      bounds::autoWork)
                            .takeError())) {
    llvm::consumeError(std::move(first));
    first = hasMemoryRunLow() ? memoryLimitReached(limits)
                              : search(NameHandling::Symbolic);
  }
  // Free memory differs between computers, so it must not choose the output.
  if (!first || hasMemoryRunLow())
    return first;
  llvm::consumeError(std::move(first));
  if (Error error = search(NameHandling::Split))
    return error;
  job.diagnostics.note("compiled with --strategy=direct, as the symbolic "
                       "search did not end within its budget");
  return Error::success();
}

static Error runDirect(Job &job) {
  const auto &process = job.last<pi::Module>();
  Artifact machine;
  Error error = compileWithoutTape(
      job, [&](const Limits &limits, sem::Attempt attempt, NameHandling names) {
        return compileDirect(process, limits, attempt, UINT64_MAX, names)
            .moveInto(machine);
      });
  job.stages.push_back(std::move(machine));
  return error;
}

Error passes::reducedMachine(Job job) {
  const auto &process = job.last<pi::Module>();
  Equivalence equivalence = *job.options.reduce;
  ReducedMachine reduced;
  auto compile = [&](const Limits &limits, auto attempt, NameHandling names) {
    return compileReduced(process, equivalence, limits, attempt,
                          bounds::reductionWork, names)
        .moveInto(reduced);
  };
  if (Error error = compileWithoutTape(job, compile))
    return withLimitNote(std::move(error),
                         "--reduce needs the whole direct machine");
  StringRef least = job.options.strategy == Strategy::Symbolic
                        ? ""
                        : ", the least for a direct machine";
  job.diagnostics.note("reduced to " + counted(reduced.stateCount, "state") +
                       (reduced.isLeast ? least
                                        : ", which may not be the least: "
                                          "merging reached its bound on work"));
  return job.add(std::optional(std::move(reduced.machine)), equivalence);
}

/// A reduced machine leaves its tape blank, so its process needs none.
Error passes::reducedToPi(Job job) {
  if (Error error = job.add(translateRtmToPi(job.last<rtm::Machine>(),
                                             job.diagnostics, TapeUse::Never),
                            Equivalence::DivergencePreserving))
    return error;
  auto comparesNames = [](const pi::Term &term) {
    return term.kind == pi::TermKind::Match ||
           term.kind == pi::TermKind::Mismatch;
  };
  // These matches have no place in the input at which to report them.
  if (job.options.core &&
      llvm::any_of(job.last<pi::Module>().terms, comparesNames))
    return usageError("--core cannot lower the reduced process: it compares "
                      "the names that it receives",
                      {"a direct machine has a rule for each name that an "
                       "input can receive; leave out --core or --reduce"});
  return Error::success();
}

/// mcrl22lps takes quadratic time in the number of summands.
static constexpr size_t manySummands = 1500;

static Error runStructural(Job job) {
  const sem::StateSpaceOptions &options = job.options.exploration;
  bool hasPool = options.names == sem::StateSpaceOptions::Names::Pool;
  if (Error error = job.add(
          lowerToLinear(job.last<pi::Module>(),
                        {hasPool ? options.poolSize : 1, job.options.copies},
                        job.diagnostics),
          Equivalence::Strong))
    return error;
  if (!hasPool)
    job.diagnostics.note("using --names=1, which may hide steps, and may be "
                         "too few for a formula that binds names");
  if (size_t count = job.last<linear::Process>().summands.size();
      count > manySummands)
    job.diagnostics.warning("the specification has " + Twine(count) +
                            " summands, so mcrl22lps may be slow, and may need "
                            "a larger stack (ulimit -s)");
  return Error::success();
}

Error passes::specification(Job job) {
  constexpr StringRef hint =
      "--strategy=structural writes a specification without exploring";
  if (job.options.strategy == Strategy::Structural)
    return runStructural(job);
  const sem::StateSpaceOptions &options = job.options.exploration;
  bool choosesGarbage = options.garbage == sem::Garbage::Auto;
  if (Error error = runDirect(job))
    return withLimitNote(std::move(error), hint);
  const std::vector<rtm::Rule> &rules = job.last<rtm::Machine>().rules;
  auto extrudes = [](const rtm::Rule &rule) {
    return llvm::any_of(rule.label.objects,
                        std::mem_fn(&rtm::Object::isExtruded));
  };
  // The orbits are too many with their garbage, but a given pool may run out
  // and so let `--to=aut` keep it.
  if (choosesGarbage && options.garbage == sem::Garbage::Drop &&
      options.poolSize > 0 && llvm::any_of(rules, extrudes))
    sem::warnOfChosenGarbage(sem::Garbage::Drop, job.diagnostics);
  if (size_t count = rules.size(); count > manySummands)
    job.diagnostics.note("the specification holds a table of " + Twine(count) +
                         " rules; " + hint);
  return Error::success();
}

Error passes::piToRtm(Job job) {
  const auto &process = job.last<pi::Module>();
  const Limits &limits = job.options.exploration.limits;
  switch (job.options.strategy.value_or(Strategy::Auto)) {
  case Strategy::Auto: {
    bool isDirect = false;
    auto machine = compileAuto(process, limits, job.options.exploration.garbage,
                               job.diagnostics, isDirect);
    return job.add(std::move(machine),
                   isDirect ? Equivalence::Strong : Equivalence::Branching);
  }
  case Strategy::Direct:
  case Strategy::Symbolic:
    return runDirect(job);
  case Strategy::Universal:
    return job.add(compileUniversal(process, limits), Equivalence::Branching);
  case Strategy::Guess:
    job.promise.test = [&process, limits, &diagnostics = job.diagnostics,
                        depth = job.options.exploration.depth](auto &output) {
      Expected<bool> hasPassed =
          guess::verifyBySteering(process, std::get<rtm::Machine>(output),
                                  depth.value_or(0), limits, diagnostics);
      return hasPassed && !*hasPassed ? differenceFound()
                                      : blameOnRtmpi(hasPassed.takeError());
    };
    return job.add(compileGuess(process, job.diagnostics),
                   Equivalence::Branching);
  case Strategy::Structural:
    return usageError("--strategy=structural applies only to --to=mcrl2",
                      {"it makes a linear process, not a machine"});
  }
  llvm_unreachable("unknown strategy");
}

Error passes::exploration(Job job) {
  sem::StateSpaceOptions &options = job.options.exploration;
  if (job.options.reduce && job.options.reduce != Equivalence::Strong)
    options.inertSteps = sem::InertSteps::Skip;
  ModelRef model = modelOf(job.stages.back());
  job.promise.reference = &job.stages.emplace_back();
  return sem::buildStateSpace(model, options, job.diagnostics)
      .moveInto(job.stages.back());
}

/// A picture of a process shows its orbits, unless a pool is asked for.
Error passes::explorationForPicture(Job job) {
  using Names = sem::StateSpaceOptions::Names;
  if (job.options.exploration.names == Names::LeastPool)
    job.options.exploration.names = Names::Orbits;
  return exploration(job);
}

/// This changes the reference too, which is the last stage.
Error passes::hiding(Job job) {
  hideActions({&job.last<sem::StateSpace>().lts}, job.options.hide,
              job.diagnostics);
  return Error::success();
}

Error passes::silentLabel(Job job) {
  if (nameSilentAction(job.last<sem::StateSpace>().lts, *job.options.tau))
    return Error::success();
  return usageError("--tau: " + quoteExcerpt(*job.options.tau) +
                        " is the label of a visible action",
                    {"--hide makes an action silent"});
}

Error passes::reduction(Job job) {
  const sem::StateSpace &space = job.last<sem::StateSpace>();
  Expected<equiv::Quotient> quotient = equiv::reduce(
      space.lts, *job.options.reduce, job.options.exploration.limits);
  if (!quotient)
    return quotient.takeError();
  auto describe = [&space, originals = std::move(quotient->representatives)](
                      lts::StateId state) {
    return space.describe(originals[state.index()]);
  };
  return job.add(std::optional(sem::StateSpace{std::move(quotient->lts),
                                               std::move(describe)}),
                 *job.options.reduce);
}

/// Exploration starts at state 0, so packed transitions need no change.
Error passes::renumbering(Job job) {
  numberInitialStateZero(job.last<sem::StateSpace>());
  return Error::success();
}

// The pass of `--core`. It changes the labels of actions that do not carry one
// name, so `--verify` may need another reference than the input, or have none.

static Error refuseTuple(SMLoc loc, Diagnostics &diagnostics) {
  diagnostics.error(loc, "--verify has no promise to check: --core changes the "
                         "labels of this action");
  diagnostics.note("a visible action must carry exactly one name; where the "
                   "input is a machine, it may also carry none");
  return alreadyReported();
}

static Error adaptReference(Job &job) {
  ModelRef model = modelOf(*job.promise.reference);
  if (const pi::Module *process = model.process()) {
    pi::TermId tuple = findVisibleTuple(*process);
    return tuple.isValid() ? refuseTuple((*process)[tuple].loc, job.diagnostics)
                           : Error::success();
  }
  const rtm::Machine &machine = *model.machine();
  bool changes = false, storesNames = false;
  for (const rtm::Rule &rule : machine.rules)
    storesNames |= llvm::any_of(rule.write.term.names,
                                std::mem_fn(&rtm::Name::isVariable));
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

Error passes::toCore(Job job) {
  bool isMachine = std::holds_alternative<rtm::Machine>(job.stages.front());
  std::optional<pi::Module> core =
      lowerToCore(job.last<pi::Module>(), job.diagnostics,
                  isMachine ? WrittenAs::Machine : WrittenAs::Process);
  if (core && job.options.verify)
    if (Error error = adaptReference(job))
      return error;
  return job.add(std::move(core), equiv::Equivalence::DivergencePreserving);
}
