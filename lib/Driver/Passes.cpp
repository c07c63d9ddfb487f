#include "Driver/Passes.h"

#include "Driver/Mcrl2.h"
#include "Equivalence/Reduce.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Passes/PiToLinear/PiToLinear.h"
#include "Passes/PiToRtm/Auto.h"
#include "Passes/PiToRtm/Direct/Direct.h"
#include "Passes/PiToRtm/Guess/Guess.h"
#include "Passes/PiToRtm/Universal/Universal.h"
#include "Passes/RtmToPi/RtmToPi.h"
#include "Semantics/LeastPool.h"
#include "Support/Counted.h"
#include "Support/Excerpt.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using equiv::Equivalence;

static Expected<Promise> runRtmToPi(Job job) {
  const auto &machine = job.last<rtm::Machine>();
  Strategy strategy = job.options.strategy.value_or(Strategy::Auto);
  if (strategy != Strategy::Auto && strategy != Strategy::Direct)
    return usageError("a machine becomes a process only by --strategy=auto or "
                      "--strategy=direct",
                      {"'direct' leaves out a tape that stays blank"});
  TapeUse tapeUse =
      strategy == Strategy::Direct ? TapeUse::Never : TapeUse::Auto;
  return job.add(translateRtmToPi(machine, job.diagnostics, tapeUse),
                 {Equivalence::DivergencePreserving});
}
const Pass passes::rtmToPi{"RTM to pi", runRtmToPi};

static Expected<Promise> runToCore(Job job) {
  WrittenAs source = std::holds_alternative<rtm::Machine>(job.stages.front())
                         ? WrittenAs::Machine
                         : WrittenAs::Process;
  return job.add(lowerToCore(job.last<pi::Module>(), job.diagnostics, source),
                 {.equivalence = Equivalence::DivergencePreserving,
                  .rewritesTuples = true});
}
const Pass passes::toCore{"lowering to the core", runToCore};

/// Leaves in the job's options what it has done with garbage.
static Expected<Promise> runDirect(Job &job) {
  const auto &process = job.last<pi::Module>();
  sem::StateSpaceOptions &options = job.options.exploration;
  rtm::Machine machine;
  if (Error error = sem::searchWith(
          options.garbage, job.diagnostics, [&](sem::Garbage garbage) {
            options.garbage = garbage;
            return compileDirect(process, options.limits, garbage)
                .moveInto(machine);
          }))
    return error;
  job.stages.emplace_back(std::move(machine));
  return Promise{Equivalence::Strong};
}

static Expected<Promise> runReduced(Job job) {
  if (Strategy strategy = job.options.strategy.value_or(Strategy::Auto);
      strategy != Strategy::Auto && strategy != Strategy::Direct)
    return usageError("--reduce does not go with --strategy=" +
                          strategyNames[static_cast<size_t>(strategy)],
                      {"it merges the states of the direct machine"});
  const auto &process = job.last<pi::Module>();
  const sem::StateSpaceOptions &options = job.options.exploration;
  Equivalence equivalence = *job.options.reduce;
  ReducedMachine reduced;
  if (Error error = sem::searchWith(
          options.garbage, job.diagnostics, [&](sem::Garbage garbage) {
            return compileReduced(process, equivalence, options.limits, garbage)
                .moveInto(reduced);
          }))
    return withLimitNote(std::move(error),
                         "--reduce needs the whole direct machine");
  job.diagnostics.note("reduced to " + counted(reduced.stateCount, "state") +
                       (reduced.isLeast ? ", the least for a direct machine"
                                        : ", which may not be the least: "
                                          "merging reached its bound on work"));
  job.stages.emplace_back(std::move(reduced.machine));
  return Promise{equivalence};
}
const Pass passes::reducedMachine{"reduction", runReduced};

/// A reduced machine leaves its tape blank, so its process needs none.
static Expected<Promise> runReducedToPi(Job job) {
  Expected<Promise> promise =
      job.add(translateRtmToPi(job.last<rtm::Machine>(), job.diagnostics,
                               TapeUse::Never),
              {Equivalence::DivergencePreserving});
  auto comparesNames = [](const pi::Term &term) {
    return term.kind == pi::TermKind::Match ||
           term.kind == pi::TermKind::Mismatch;
  };
  // These matches have no place in the input at which to report them.
  if (promise && job.options.core &&
      llvm::any_of(job.last<pi::Module>().terms, comparesNames))
    return usageError("--core cannot lower the reduced process: it compares "
                      "the names that it receives",
                      {"a direct machine has a rule for each name that an "
                       "input can receive; leave out --core or --reduce"});
  return promise;
}
const Pass passes::reducedToPi{"RTM to pi", runReducedToPi};

/// mcrl22lps takes quadratic time in the number of summands.
static constexpr size_t manySummands = 1500;

static Expected<Promise> runStructural(Job job) {
  const sem::StateSpaceOptions &options = job.options.exploration;
  bool hasPool = options.names == sem::StateSpaceOptions::Names::Pool;
  Expected<Promise> promise = job.add(
      lowerToLinear(job.last<pi::Module>(),
                    {hasPool ? options.poolSize : 1, job.options.copies},
                    job.diagnostics),
      {Equivalence::Strong});
  if (!promise)
    return promise;
  if (!hasPool)
    job.diagnostics.note("using --names=1, which may hide steps, and may be "
                         "too few for a formula that binds names");
  if (size_t count = job.last<linear::Process>().summands.size();
      count > manySummands)
    job.diagnostics.warning("the specification has " + Twine(count) +
                            " summands, so mcrl22lps may be slow, and may need "
                            "a larger stack (ulimit -s)");
  return promise;
}

static bool extrudes(const rtm::Rule &rule) {
  return llvm::any_of(rule.label.objects,
                      std::mem_fn(&rtm::Object::isExtruded));
}

static Expected<Promise> prepareSpecification(Job job) {
  constexpr StringRef hint =
      "--strategy=structural writes a specification without exploring";
  if (job.options.strategy == Strategy::Structural)
    return runStructural(job);
  const sem::StateSpaceOptions &options = job.options.exploration;
  bool choosesGarbage = options.garbage == sem::Garbage::Auto;
  Expected<Promise> promise = runDirect(job);
  if (!promise)
    return withLimitNote(promise.takeError(), hint);
  // The orbits are too many with their garbage, but a given pool may run out
  // and so let `--to=aut` keep it.
  if (choosesGarbage && options.garbage == sem::Garbage::Drop &&
      options.poolSize > 0 &&
      llvm::any_of(job.last<rtm::Machine>().rules, extrudes))
    sem::warnOfChosenGarbage(sem::Garbage::Drop, job.diagnostics);
  if (size_t count = job.last<rtm::Machine>().rules.size();
      count > manySummands)
    job.diagnostics.note("the specification holds a table of " + Twine(count) +
                         " rules; " + hint);
  return promise;
}
const Pass passes::specification{"pi to mCRL2", prepareSpecification};

static Expected<Promise> runPiToRtm(Job job) {
  const auto &process = job.last<pi::Module>();
  const Limits &limits = job.options.exploration.limits;
  switch (job.options.strategy.value_or(Strategy::Auto)) {
  case Strategy::Auto: {
    bool isDirect = false;
    auto machine = compileAuto(process, limits, job.options.exploration.garbage,
                               job.diagnostics, isDirect);
    return job.add(std::move(machine),
                   {isDirect ? Equivalence::Strong : Equivalence::Branching});
  }
  case Strategy::Direct:
    return runDirect(job);
  case Strategy::Universal:
    return job.add(compileUniversal(process, limits), {Equivalence::Branching});
  case Strategy::Guess:
    return job.add(
        compileGuess(process, job.diagnostics),
        {.equivalence = Equivalence::Branching, .needsSteering = true});
  case Strategy::Structural:
    return usageError("--strategy=structural applies only to --to=mcrl2",
                      {"it makes a linear process, not a machine"});
  }
  llvm_unreachable("unknown strategy");
}
const Pass passes::piToRtm{"pi to RTM", runPiToRtm};

static Expected<Promise> explore(Job job) {
  sem::StateSpaceOptions &exploration = job.options.exploration;
  if (job.options.reduce && job.options.reduce != Equivalence::Strong)
    exploration.inertSteps = sem::InertSteps::Skip;
  return job.add(sem::buildStateSpace(modelOf(job.stages.back()), exploration,
                                      job.diagnostics),
                 {.originalStage = job.stages.size()});
}
const Pass passes::exploration{"exploration", explore,
                               /*allowsPackedTransitions=*/true};

/// A picture of a process shows its orbits, unless a pool is asked for.
static Expected<Promise> exploreForPicture(Job job) {
  using Names = sem::StateSpaceOptions::Names;
  if (job.options.exploration.names == Names::LeastPool)
    job.options.exploration.names = Names::Orbits;
  return explore(job);
}
const Pass passes::explorationForPicture{"exploration", exploreForPicture};

static Expected<Promise> hide(Job job) {
  hideActions({&job.last<sem::StateSpace>().lts}, job.options.hide,
              job.diagnostics);
  return Promise{.originalStage = job.stages.size() - 1};
}
const Pass passes::hiding{"hiding", hide};

static Expected<Promise> nameSilent(Job job) {
  if (nameSilentAction(job.last<sem::StateSpace>().lts, *job.options.tau))
    return Promise{};
  return usageError("--tau: " + quoteExcerpt(*job.options.tau) +
                        " is the label of a visible action",
                    {"--hide makes an action silent"});
}
const Pass passes::silentLabel{"naming the silent action", nameSilent};

static Expected<Promise> minimise(Job job) {
  const sem::StateSpace &space = job.last<sem::StateSpace>();
  Expected<equiv::Quotient> quotient = equiv::reduce(
      space.lts, *job.options.reduce, job.options.exploration.limits);
  if (!quotient)
    return quotient.takeError();
  auto describe = [&space, originals = std::move(quotient->representatives)](
                      lts::StateId state) {
    return space.describe(originals[state.index()]);
  };
  job.stages.emplace_back(
      sem::StateSpace{std::move(quotient->lts), std::move(describe)});
  return Promise{*job.options.reduce};
}
const Pass passes::reduction{"reduction", minimise};

static Expected<Promise> renumber(Job job) {
  numberInitialStateZero(job.last<sem::StateSpace>());
  return Promise{};
}
// Exploration starts at state 0, so packed transitions need no change.
const Pass passes::renumbering{"renumbering", renumber,
                               /*allowsPackedTransitions=*/true};

static Expected<Promise> checkLabels(Job job) {
  if (Error error = checkDeclarable(job.last<sem::StateSpace>().lts))
    return error;
  const sem::StateSpaceOptions &options = job.options.exploration;
  if (options.names == sem::StateSpaceOptions::Names::Orbits &&
      !std::holds_alternative<sem::StateSpace>(job.stages.front()))
    job.diagnostics.note("--names=orbits shows all names but the constants as "
                         "'other', so a formula cannot tell them apart");
  return Promise{};
}
const Pass passes::declarability{"checking the labels", checkLabels};
