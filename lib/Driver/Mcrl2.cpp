// The driver's side of the mCRL2 backend: the pool, and what it cannot promise.

#include "Backend/Mcrl2/Mcrl2.h"
#include "Driver/Formats.h"
#include "Driver/Passes.h"
#include "Semantics/LeastPool.h"
#include "Support/Excerpt.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using Names = sem::StateSpaceOptions::Names;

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

static Expected<unsigned> choosePool(const rtm::Machine &machine,
                                     const sem::StateSpaceOptions &options,
                                     Diagnostics &diagnostics) {
  if (options.names == Names::Pool)
    return options.poolSize;
  Expected<unsigned> size =
      machine.isFinite() ? 0U : sem::findLeastPool(machine, options.limits);
  if (size)
    sem::noteLeastPool(*size, diagnostics);
  return size;
}

Error driver::writeSpecification(const Artifact &model, const Options &options,
                                 Diagnostics &diagnostics, raw_ostream &out) {
  if (const auto *lowered = std::get_if<linear::Process>(&model)) {
    writeMcrl2(*lowered, out);
    return Error::success();
  }
  const auto &machine = std::get<rtm::Machine>(model);
  Expected<unsigned> poolSize =
      choosePool(machine, options.exploration, diagnostics);
  if (!poolSize)
    return poolSize.takeError();
  if (auto rule = llvm::find_if(machine.rules, choosesSilently);
      rule != machine.rules.end())
    diagnostics.warning(
        rule->loc, "this rule chooses a name silently; in the specification "
                   "that name too comes from the pool, so its state space "
                   "may differ from the one that --to=aut gives");
  writeMcrl2(machine, *poolSize, out);
  return Error::success();
}

static Error checkLabels(Job job) {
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
const Pass passes::declarability{"checking the labels", checkLabels};
