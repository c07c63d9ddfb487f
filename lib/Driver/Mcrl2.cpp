// The driver's side of the mCRL2 backend: the pool, the formulas, and what it
// cannot promise.

#include "Backend/Mcrl2/Mcrl2.h"
#include "Driver/Routes.h"
#include "Semantics/Retry.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using Names = sem::StateSpaceOptions::Names;
using claim::Assertion;

static bool choosesSilently(const rtm::Rule &rule) {
  rtm::Rule visible = rule;
  visible.target = {};
  visible.write = {};
  visible.guards.clear();
  SmallVector<rtm::Name> known;
  visible.forEachName([&](rtm::Name name) { known.push_back(name); });
  bool chooses = false;
  rule.forEachName([&](rtm::Name name) {
    chooses |= name.isVariable() && !llvm::is_contained(known, name);
  });
  return chooses;
}

Error driver::writeSpecification(const Artifact &model, const Options &options,
                                 Diagnostics &diagnostics, raw_ostream &out) {
  if (const auto *lowered = std::get_if<linear::Process>(&model)) {
    writeMcrl2(*lowered, out);
    return Error::success();
  }
  const auto &machine = std::get<rtm::Machine>(model);
  unsigned poolSize = options.exploration.poolSize;
  if (options.exploration.names != Names::Pool) {
    if (!machine.isFinite())
      if (Error error = sem::findLeastPool(machine, options.exploration.limits)
                            .moveInto(poolSize))
        return error;
    sem::noteLeastPool(poolSize, diagnostics);
  }
  if (auto rule = llvm::find_if(machine.rules, choosesSilently);
      rule != machine.rules.end())
    diagnostics.warning(
        rule->loc, "this rule chooses a name silently; in the specification "
                   "that name too comes from the pool, so its state space "
                   "may differ from the one that --to=aut gives");
  writeMcrl2(machine, poolSize, out);
  return Error::success();
}

Error passes::declarability(Job job) {
  const lts::Lts &system = job.last<sem::StateSpace>().lts;
  if (system.labels[lts::Lts::tau] != "tau")
    return usageError("--declarations is for mCRL2, which needs --tau=tau");
  if (std::optional<StringRef> label = findUndeclarableLabel(system))
    return usageError("--declarations cannot declare the label " +
                          quoteExcerpt(*label),
                      {"it takes only labels of the forms that rtmpi writes"});
  if (job.options.exploration.names == Names::Orbits &&
      !std::holds_alternative<sem::StateSpace>(job.stages.front()))
    job.diagnostics.note("--names=orbits shows all names but the constants as "
                         "'other', so a formula cannot tell them apart");
  return Error::success();
}

Error FormulaExport::prepare(Artifact &model) {
  if (options.tau.value_or("tau") != "tau")
    return usageError("--formulas is for mCRL2, which needs --tau=tau");
  std::vector<std::string> skipped;
  std::erase_if(assertions, [&](const Assertion &each) {
    bool isSkipped = each.subject || each.kind > Assertion::NoDeadlock;
    if (isSkipped)
      skipped.push_back(quoteExcerpt(each.name));
    return isSkipped;
  });
  if (!skipped.empty())
    diagnostics.note("--formulas skips what is no formula about this model: " +
                     llvm::join(skipped, ", "));
  if (assertions.empty()) {
    diagnostics.warning("--formulas has no formula to write");
    return Error::success();
  }
  for (const Assertion &each : assertions) {
    if (each.name.find_first_of({'/', '\0'}) != std::string::npos) {
      diagnostics.error(each.loc, "--formulas cannot name a file after " +
                                      quoteExcerpt(each.name));
      return alreadyReported();
    }
    addConstants(model, each.formula.constants());
  }
  return options.exploration.names == Names::Orbits
             ? Error::success()
             : choosePool(modelOf(model));
}

/// Beside the names that a step needs, each variable may have one of its own.
Error FormulaExport::choosePool(ModelRef model) {
  sem::StateSpaceOptions &exploration = options.exploration;
  bool isStructural = options.strategy == Strategy::Structural;
  auto measure = [&](sem::Attempt attempt) {
    demand.emplace();
    if (model.machine() && model.machine()->isFinite())
      return Error(Error::success());
    // One step more shows whether the last states are deadlocks.
    std::optional<unsigned> depth;
    if (exploration.depth && options.to->kind == ArtifactKind::StateSpace)
      depth = *exploration.depth + 1;
    Error error =
        sem::findLeastPool(model, exploration.limits, attempt, depth, &*demand)
            .takeError();
    // The pool may be too small for the garbage.
    if (!error && attempt.garbage == sem::Garbage::Drop)
      exploration.garbage = sem::Garbage::Drop;
    return error;
  };
  if (Error error = sem::searchWith(isStructural ? sem::Garbage::Keep
                                                 : exploration.garbage,
                                    diagnostics, measure)) {
    if (exploration.names != Names::Pool && !isStructural)
      return error;
    llvm::consumeError(std::move(error));
    demand.reset();
  }
  if (std::exchange(exploration.names, Names::Pool) == Names::Pool)
    return Error::success();
  unsigned most = 0;
  for (const Assertion &each : assertions)
    most = std::max(most, countBoundNames(each.formula));
  exploration.poolSize = (demand ? demand->bound : 1) + most;
  diagnostics.note("using --names=" + Twine(exploration.poolSize) +
                   ", of which " + Twine(most) +
                   " for the formulas' variables");
  return Error::success();
}

static bool noticesDivergence(const claim::Node &node) {
  using enum claim::Kind;
  return node.kind == Diverges || node.kind == Inevitably || node.kind == Stuck;
}

std::string FormulaExport::findDoubt(const Assertion &assertion,
                                     bool isTruncated, bool extrudes) const {
  const sem::StateSpaceOptions &exploration = options.exploration;
  unsigned bound = countBoundNames(assertion.formula);
  if (isTruncated && options.copies)
    return "--copies may cut off runs";
  if (isTruncated && (!assertion.depth || !assertion.hidden.empty() ||
                      assertion.depth > exploration.depth))
    return "--depth has cut off runs";
  for (const std::string &word : options.hide)
    if (bound > 0 || !llvm::is_contained(assertion.hidden, word))
      return "--hide makes actions silent that it may depend on";
  if (options.reduce > equiv::Equivalence::DivergencePreserving &&
      llvm::any_of(assertion.formula.nodes, noticesDivergence))
    return "this --reduce drops endless silent loops";
  if (exploration.names == Names::Orbits)
    return bound > 0 ? "--names=orbits does not tell names apart" : "";
  if (!demand)
    return "no pool is known to be enough, as the search for one reached a "
           "limit";
  if (demand->choosesSilently)
    return "the machine chooses names silently";
  if (demand->extrudesHeldName && bound > 0)
    return "the machine may extrude a name that it holds";
  if (exploration.poolSize < demand->bound + bound)
    return "it may need --names=" + std::to_string(demand->bound + bound);
  if (extrudes && options.namesOf && assertion.formula.quantifiedCount > 0)
    return "its 'forall' also ranges over the constants of --names-of, which "
           "are never extruded";
  return "";
}

Error FormulaExport::write(const Stages &stages, ArrayRef<std::string> sources,
                           Outputs &outputs) const {
  size_t first = outputs.files.size();
  for (const Assertion &assertion : assertions) {
    llvm::SmallString<128> path(*options.formulas);
    llvm::sys::path::append(path, assertion.name + ".mcf");
    outputs.add("a formula", path.str().str());
  }
  for (const std::string &source : sources)
    if (Error error = outputs.refuseToReplace(source, first))
      return error;
  if (!options.check)
    if (auto failure = llvm::sys::fs::create_directories(*options.formulas))
      return usageError("cannot make the folder '" + *options.formulas +
                        "': " + failure.message());
  if (Error error = outputs.open())
    return error;
  unsigned poolSize = options.exploration.poolSize;
  const auto *space = std::get_if<sem::StateSpace>(&stages.back());
  const auto *lowered = std::get_if<linear::Process>(&stages.back());
  raw_ostream &unread = llvm::nulls();
  mcrl2::Vocabulary declared =
      space ? writeMcrl2Declarations(space->lts, modelOf(stages[0]), poolSize,
                                     unread)
      : lowered
          ? writeMcrl2(*lowered, unread)
          : writeMcrl2(*modelOf(stages.back()).machine(), poolSize, unread);
  auto truncates = [](auto &summand) { return summand.label.isTruncated; };
  bool isTruncated = lowered ? llvm::any_of(lowered->summands, truncates)
                             : space && declared.hasTruncated;
  for (const Assertion &assertion : assertions) {
    std::string doubt = findDoubt(assertion, isTruncated, declared.extrudes());
    if (!doubt.empty())
      diagnostics.warning(assertion.loc, "mCRL2 may judge " +
                                             quoteExcerpt(assertion.name) +
                                             " wrongly: " + doubt);
    writeMcrl2Formula(assertion, declared, outputs.files[first++].stream());
  }
  return Error::success();
}
