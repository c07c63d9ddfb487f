#include "Driver/FormulaExport.h"

#include "Backend/Mcrl2/Mcrl2.h"
#include "Driver/NamesOf.h"
#include "Semantics/Retry.h"
#include "Support/Excerpt.h"

#include "llvm/Support/Path.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using claim::Assertion;
using Names = sem::StateSpaceOptions::Names;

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
    if (StringRef(each.name).find_first_of(StringRef("/\0", 2)) !=
        StringRef::npos) {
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

std::string FormulaExport::pathOf(const Assertion &assertion) const {
  llvm::SmallString<128> path(*options.formulas);
  llvm::sys::path::append(path, assertion.name + ".mcf");
  return path.str().str();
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

void FormulaExport::write(const Stages &stages,
                          ArrayRef<raw_ostream *> streams) const {
  unsigned poolSize = options.exploration.poolSize;
  mcrl2::Vocabulary declared;
  bool isTruncated = false;
  if (const auto *space = std::get_if<sem::StateSpace>(&stages.back())) {
    declared = writeMcrl2Declarations(space->lts, modelOf(stages.front()),
                                      poolSize, llvm::nulls());
    isTruncated = declared.hasTruncated;
  } else if (const auto *lowered =
                 std::get_if<linear::Process>(&stages.back())) {
    declared = writeMcrl2(*lowered, llvm::nulls());
    for (const linear::Summand &summand : lowered->summands)
      isTruncated |= summand.label.isTruncated;
  } else {
    declared = writeMcrl2(std::get<rtm::Machine>(stages.back()), poolSize,
                          llvm::nulls());
  }
  for (auto [assertion, stream] : llvm::zip(assertions, streams)) {
    if (std::string doubt =
            findDoubt(assertion, isTruncated, declared.extrudes());
        !doubt.empty())
      diagnostics.warning(assertion.loc, "mCRL2 may judge " +
                                             quoteExcerpt(assertion.name) +
                                             " wrongly: " + doubt);
    writeMcrl2Formula(assertion, declared, *stream);
  }
}
