#include "Semantics/Simulation/Walks.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;

bool Replay::skipsAt(uint32_t progress) const {
  return silentSteps == SilentSteps::Hidden && !wanted[progress].isSilent();
}

void Replay::expand(const Situation &source, uint32_t progress,
                    const StepList &steps) {
  const trace::Action &action = wanted[progress];
  for (size_t i = 0; i < steps.size(); ++i) {
    trace::Action exact = simulator.fillIn(source, steps[i], action);
    std::optional<Situation> target = simulator.follow(source, steps[i], exact);
    if (!target)
      continue;
    addProgress(std::move(exact), *target);
    if (progress == performed) {
      ++performed;
      sources.clear();
    }
  }
  if (progress == performed &&
      (takesOnlyListedSteps() || hasVisibleStep(steps)))
    sources.push_back(source);
  if (takesOnlyListedSteps())
    return;
  // Whatever a later silent step would match, the first matches too.
  for (size_t i = 0; i < steps.size() && !action.isSilent(); ++i)
    if (steps[i].action.isSilent())
      addSilent(source, steps[i]);
}

/// The positions of the steps: their origins in random order, and within each
/// origin its instances.
static std::vector<size_t> shuffle(const StepList &steps,
                                   std::mt19937_64 &random) {
  std::map<std::pair<uint32_t, Name>, uint64_t> rankOfOrigin;
  std::vector<std::tuple<uint64_t, uint64_t, size_t>> ranked;
  for (size_t i = 0; i < steps.size(); ++i) {
    Step step = steps[i];
    uint64_t rank =
        rankOfOrigin.try_emplace({step.origin, step.action.channel}, random())
            .first->second;
    ranked.emplace_back(rank, random(), i);
  }
  llvm::sort(ranked);
  std::vector<size_t> positions;
  positions.reserve(ranked.size());
  for (const auto &entry : ranked)
    positions.push_back(std::get<2>(entry));
  return positions;
}

void RandomStep::expand(const Situation &source, uint32_t /*progress*/,
                        const StepList &steps) {
  for (size_t position : shuffle(steps, random)) {
    Step step = steps[position];
    if (step.action.isSilent() && silentSteps == SilentSteps::Hidden) {
      addSilent(source, step);
      continue;
    }
    trace::Action action = simulator.instantiate(source, step);
    if (std::optional<Situation> target =
            simulator.follow(source, step, action))
      return addProgress(std::move(action), *target);
  }
}
