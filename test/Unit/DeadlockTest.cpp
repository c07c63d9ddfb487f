// The search for deadlocks against the full state space, in which no step is
// skipped and no garbage is dropped.

#include "Semantics/Deadlock/Deadlock.h"
#include "Passes/LtsToLts/LtsToLts.h"
#include "Semantics/Simulation/Search.h"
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

std::optional<lts::Lts> spaceOf(ModelRef model, std::optional<unsigned> depth) {
  Diagnostics unheard(llvm::nulls());
  Expected<sem::StateSpace> space =
      sem::buildStateSpace(model,
                           {.names = sem::StateSpaceOptions::Names::Orbits,
                            .depth = depth,
                            .limits = {.maxStates = 150, .maxMemoryMiB = 1},
                            .garbage = sem::Garbage::Keep},
                           unheard);
  if (llvm::errorToBool(space.takeError()))
    return std::nullopt;
  return std::move(space->lts);
}

/// Each depth must find the nearest deadlock, or else end before it.
template <typename Model>
void expectAtEachDepth(Model &model, ArrayRef<std::string> hidden,
                       std::optional<size_t> distance) {
  for (unsigned depth = 0; depth < 4; ++depth) {
    auto found = sem::findDeadlock(model, {.depth = depth, .hidden = hidden});
    if (found.template errorIsA<sem::DepthCovered>()) {
      llvm::consumeError(found.takeError());
      EXPECT_GT(distance.value_or(SIZE_MAX), depth);
    } else {
      EXPECT_EQ(lengthOf(orThrow(std::move(found))), distance);
      EXPECT_LE(distance.value_or(0), depth);
    }
  }
}

/// A sample counts as complete if it has a deadlock after some action, and as
/// bounded if it has none.
Sample agreesWithStateSpace(ModelRef model) {
  std::optional<lts::Lts> space = spaceOf(model, std::nullopt);
  if (!space)
    return Sample::Skipped;
  std::optional<size_t> distance = distanceToDeadlock(*space);
  EXPECT_EQ(lengthOf(orThrow(sem::findDeadlock(*space, {}))), distance);
  expectAtEachDepth(*space, {}, distance);
  expectAtEachDepth(model, {}, distance);
  std::vector<std::string> hidden{"a"};
  Diagnostics unheard(llvm::nulls());
  hideActions({&*space}, hidden, unheard);
  expectAtEachDepth(model, hidden, distanceToDeadlock(*space));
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

/// Servers that come close to moving for ever, and may be infinite.
std::string randomServer(Random &random) {
  auto any = [&](const std::vector<std::string> &texts) {
    return random.pick(texts);
  };
  auto name = [&] { return any({"p", "q", "x", "b"}); };
  auto prefix = [&] {
    return any({"tau", name() + "(x)", concat({name(), "<", name(), ">"})});
  };
  auto part = [&] {
    std::string call = concat({any({"S(", "T("}), name(), ", ", name(), ")"});
    return concat(
        {any({"", "", "", "new q.", "[p = x]", "[p != x]"}),
         any({call, call, "!" + prefix(), "!new p." + prefix(), prefix()})});
  };
  auto branch = [&] {
    return concat({prefix(), ".(", part(),
                   any({"", " | " + part(), " + " + part()}), ")"});
  };
  std::string text;
  for (const char *head : {"def S(p, q) = ", "def T(p, q) = "})
    text += concat({head, branch(), any({"", " + " + branch()}), ";\n"});
  return text + "init new c." +
         any({"S(a, c)", "S(a, a)", "a<c>.S(c, c)", "(S(c, a) | c<c>)",
              "(S(a, c) | a<c>)"}) +
         ";";
}

/// A sample is complete if an infinite process is proved free of deadlocks.
Sample serverAgrees(const std::string &text) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(text);
  if (agreesWithStateSpace(process) != Sample::Skipped)
    return Sample::Bounded;
  std::optional<lts::Lts> start = spaceOf(process, 2);
  if (!start)
    return Sample::Skipped;
  std::optional<size_t> distance = distanceToDeadlock(*start);
  auto found = sem::findDeadlock(process, {.depth = 2});
  if (llvm::errorToBool(found.takeError())) {
    EXPECT_FALSE(distance);
    return Sample::Bounded;
  }
  EXPECT_EQ(lengthOf(*found), distance);
  return distance ? Sample::Bounded : Sample::Complete;
}

TEST(Deadlock, Servers) {
  checkProperty({600, 2, 30}, randomServer, serverAgrees);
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
