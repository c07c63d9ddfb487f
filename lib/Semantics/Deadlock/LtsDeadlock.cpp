#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/Explorer.h"
#include "Semantics/LtsSystem.h"
#include "Support/Counted.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr const char *cutOff =
    "the state space has states that were cut off ('truncated')";

Expected<std::optional<Deadlock>>
sem::findDeadlock(lts::Lts &space, const DeadlockQuery &query) {
  llvm::sort(space.transitions);
  LtsSystem system(space, query.limits);
  Explorer explorer(
      system,
      {.depthLimit = query.depth, .keepsPaths = true, .givesAdvice = false});
  lts::StateId stuck;
  unsigned firstCut = UINT_MAX;
  bool goesDeeper = false;
  if (Error error = explorer.run([&](const Expansion &expansion) {
        goesDeeper |= llvm::is_contained(expansion.targets, lts::StateId());
        if (expansion.steps.isTruncated) {
          firstCut = std::min(firstCut, explorer.depth());
        } else if (expansion.steps.empty()) {
          stuck = expansion.source;
          explorer.stop();
        }
        return 0;
      }))
    return error;
  if (!stuck.isValid() && firstCut != UINT_MAX)
    return llvm::make_error<LimitError>(
        cutOff, std::vector{"no deadlock is reached with fewer than " +
                            counted(firstCut, "visible action")});
  if (!stuck.isValid() && goesDeeper)
    return llvm::make_error<DepthCovered>();
  if (!stuck.isValid())
    return std::nullopt;
  uint32_t number = LtsSystem::numberOf(explorer.state(stuck)).index();
  Deadlock found{{}, {}, StuckTerm{{std::to_string(number)}, {}}};
  if (firstCut < explorer.depth())
    found.doubt = cutOff;
  StepList steps;
  for (auto [source, position] : explorer.pathTo(stuck)) {
    llvm::cantFail(system.findSteps(explorer.state(source), steps));
    trace::Event action;
    if (!steps[position].action.isSilent())
      action = found.trace.emplace_back(trace::Event{
          ActionKind::Input,
          space.labels[lts::LabelId(steps[position].origin)].str()});
    found.story.lines.push_back({action});
  }
  return found;
}
