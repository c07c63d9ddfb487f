// The search for deadlocks against the full state space, in which no step is
// skipped and no garbage is dropped.

#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/Simulation/Walks.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"

#include <gtest/gtest.h>

namespace rtmpi::test {
namespace {

/// The fewest visible actions to a state without steps, by relaxing every
/// transition as often as there are states.
std::optional<size_t> distanceToDeadlock(const lts::Lts &system) {
  constexpr size_t far = SIZE_MAX / 2;
  std::vector<size_t> distance(system.stateCount, far);
  distance[system.initial.index()] = 0;
  for (size_t round = 0; round < system.stateCount; ++round)
    for (auto [from, label, to] : system.transitions)
      distance[to.index()] =
          std::min(distance[to.index()],
                   distance[from.index()] + (label == lts::Lts::tau ? 0 : 1));
  for (const lts::Transition &transition : system.transitions)
    distance[transition.from.index()] = far;
  size_t least = *std::min_element(distance.begin(), distance.end());
  return least == far ? std::nullopt : std::optional(least);
}

/// Whether `trace` can end in a state without steps, taking every step singly.
bool canEndStuck(sem::Simulator &simulator, ArrayRef<trace::Event> trace) {
  std::vector<std::pair<size_t, sem::Situation>> agenda{{0, simulator.start()}};
  llvm::StringSet<> seen;
  sem::StepList steps;
  while (!agenda.empty()) {
    auto [done, place] = std::move(agenda.back());
    agenda.pop_back();
    std::string key = std::to_string(done) + " ";
    key += place.key();
    if (!seen.insert(key).second)
      continue;
    llvm::cantFail(simulator.system().findSteps(place.state, steps));
    if (steps.empty() && done == trace.size())
      return true;
    for (size_t i = 0; i < steps.size(); ++i) {
      if (auto target = simulator.follow(place, steps[i], {}))
        agenda.emplace_back(done, *target);
      if (done < trace.size())
        if (auto target = simulator.follow(place, steps[i], trace[done]))
          agenda.emplace_back(done + 1, *target);
    }
  }
  return false;
}

void expectReplay(ModelRef model, const trace::Trace &trace) {
  auto simulator = orThrow(sem::Simulator::create(model, {}));
  sem::Replay replay(*simulator, simulator->start(), trace,
                     sem::SilentSteps::Hidden);
  EXPECT_TRUE(orThrow(replay.run(trace.size())));
  EXPECT_TRUE(canEndStuck(*simulator, trace));
}

template <typename Found>
std::optional<size_t> lengthOf(const std::optional<Found> &deadlock) {
  return deadlock ? std::optional(deadlock->trace.size()) : std::nullopt;
}

/// A sample counts as complete if it has a deadlock after some action, and as
/// bounded if it has none.
Sample agreesWithStateSpace(ModelRef model) {
  Diagnostics unheard(llvm::nulls());
  Expected<sem::StateSpace> space =
      sem::buildStateSpace(model,
                           {.names = sem::StateSpaceOptions::Names::Orbits,
                            .depth = {},
                            .limits = {.maxStates = 150, .maxMemoryMiB = 1},
                            .garbage = sem::Garbage::Keep},
                           unheard);
  if (llvm::errorToBool(space.takeError()))
    return Sample::Skipped;
  std::optional<size_t> distance = distanceToDeadlock(space->lts);
  EXPECT_EQ(lengthOf(orThrow(sem::findDeadlock(space->lts, {}))), distance);
  std::optional<sem::Deadlock> deadlock = orThrow(sem::findDeadlock(model, {}));
  EXPECT_EQ(lengthOf(deadlock), distance);
  if (!deadlock)
    return Sample::Bounded;
  EXPECT_FALSE(deadlock->doubt);
  EXPECT_TRUE(deadlock->state);
  expectReplay(model, deadlock->trace);
  return deadlock->trace.empty() ? Sample::Trivial : Sample::Complete;
}

Sample processAgrees(const std::string &text) {
  Compiler compiler;
  return agreesWithStateSpace(compiler.readProcess(text));
}

Sample machineAgrees(const std::string &text) {
  Compiler compiler;
  return agreesWithStateSpace(compiler.readMachine(text));
}

TEST(Deadlock, Processes) {
  checkProperty({600, 10, 3}, randomProcess, processAgrees);
}

TEST(Deadlock, ProcessesWithLeftovers) {
  checkProperty({600, 3, 3}, randomProcessWithLeftovers, processAgrees);
}

TEST(Deadlock, FiniteMachines) {
  checkProperty({300, 5, 5}, randomFiniteMachine, machineAgrees);
}

TEST(Deadlock, OrbitFiniteMachines) {
  checkProperty({300, 5, 5}, randomOrbitFiniteMachine, machineAgrees);
}

} // namespace
} // namespace rtmpi::test
