// Running through lone silent steps against storing them all.

#include "Semantics/Simulation/Runnable.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"

#include "llvm/ADT/StringExtras.h"

namespace rtmpi::test {
namespace {

using sem::InertSteps;
using End = sem::SilentRun::End;
using Words = std::vector<std::string>;

Sample skippingKeepsBehaviour(const std::string &source) {
  Compiler compiler;
  rtm::Machine machine = compiler.readMachine(source);
  Sample worth = Sample::Skipped;
  for (View view : {View::orbits(), View::pool(2)}) {
    std::optional<lts::Lts> kept = compiler.tryExplore(machine, view, 150);
    if (!kept)
      break;
    lts::Lts skipped =
        orThrow(buildLts(machine, view, {.maxStates = 5000}, InertSteps::Skip));
    EXPECT_TRUE(agree(naive::Equivalence::DivergencePreserving, *kept, skipped))
        << view.flags();
    EXPECT_LE(skipped.stateCount, kept->stateCount);
    worth = std::max(worth, skipped.stateCount < kept->stateCount
                                ? Sample::Complete
                                : Sample::Trivial);
  }
  return worth;
}

/// Reads two names, then mostly computes with them: nearly every state has a
/// silent rule for every symbol, or one for each outcome of a comparison.
std::string randomComputation(Random &random) {
  std::string text = "initial start;\n"
                     "start -> s0($x, $y) : a($x, $y) [_/n($x)] R;\n";
  const std::vector<std::pair<std::string, Words>> symbols = {
      {"_", {}}, {"m", {}}, {"n($r)", {"$r"}}, {"p($r, $s)", {"$r", "$s"}}};
  for (std::string state : {"s0", "s1", "s2"})
    for (auto [read, names] : symbols) {
      names.insert(names.end(), {"$x", "$y", "$x", "$y", "a"});
      auto name = [&, &names = names] { return random.pick(names); };
      auto pair = [&] { return concat({"(", name(), ", ", name(), ")"}); };
      std::string left = name(), right = name();
      for (const std::string &guard : random.pick<Words>(
               {{""},
                {""},
                {""},
                {" if " + left + " = " + right, " if " + left + " != " + right},
                {" if fresh $x", " if $x = $y", " if $x = a"}})) {
        bool scans = read != "_" && random.percent(25);
        text += concat(
            {state, "($x, $y) -> ",
             scans ? state + "($x, $y)"
                   : concat({"s", std::to_string(random.below(3)), pair()}),
             random.percent(85) ? " : tau [" : " : a<$x, $y> [", read, "/",
             scans
                 ? read
                 : random.pick<std::string>(
                       {"_", "_", "*", "m", "n(" + name() + ")", "p" + pair()}),
             random.percent(50) ? "] L" : "] R", guard, ";\n"});
      }
    }
  return text;
}

TEST(InertSteps, FiniteMachines) {
  checkProperty({200, 15}, randomFiniteMachine, skippingKeepsBehaviour);
}

TEST(InertSteps, OrbitFiniteMachines) {
  checkProperty({200, 5}, randomOrbitFiniteMachine, skippingKeepsBehaviour);
}

TEST(InertSteps, Computations) {
  checkProperty({800, 5}, randomComputation, skippingKeepsBehaviour);
}

/// Also where the state space is infinite, a run ends in the very configuration
/// that as many single steps reach, with the same names.
Sample runsLikeSingleSteps(const std::string &source) {
  Compiler compiler;
  rtm::Machine machine = compiler.readMachine(source);
  sem::Universe universe{ModelRef(machine)};
  auto owned =
      sem::makeMachineSystem(machine, universe, {}, sem::InertSteps::Keep);
  sem::Runnable &system = *owned;
  std::string state = llvm::cantFail(system.initialState());
  sem::StepList steps;
  uint64_t total = 0;
  for (unsigned round = 0; round < 8; ++round) {
    auto [run, target] =
        system.runSilently(state, 100, /*provesRunaways=*/false);
    std::string reached = target.state.str();
    std::vector<sem::Name> reachedNames = target.names.vec(), names;
    llvm::cantFail(system.findSteps(state, steps));
    for (uint32_t index = 0; index < steps.freeCount; ++index)
      names.push_back(sem::Name::free(index));
    for (uint64_t count = 0; count < run.steps; ++count) {
      if (steps.size() != 1 || !steps[0].action.isSilent())
        throw std::runtime_error("ran through a step that is not lone");
      state = steps[0].target.state.str();
      std::vector<sem::Name> before = std::exchange(names, {});
      for (sem::Name name : steps[0].target.names)
        names.push_back(before[name.index()]);
      llvm::cantFail(system.findSteps(state, steps));
    }
    EXPECT_EQ(reached, state);
    EXPECT_EQ(reachedNames, names);
    EXPECT_EQ(run.end == End::Stopped,
              steps.size() != 1 || !steps[0].action.isSilent());
    total += run.steps;
    if (!steps.empty())
      state = steps[steps.size() - 1].target.state.str();
  }
  return total > 10 ? Sample::Complete : Sample::Trivial;
}

TEST(InertSteps, SingleSteps) {
  checkProperty({300, 50}, randomComputation, runsLikeSingleSteps);
}

std::string skipped(const std::string &source) {
  Compiler compiler;
  Expected<lts::Lts> lts =
      buildLts(compiler.readMachine(source), View::orbits(),
               {.maxStates = 100'000}, InertSteps::Skip);
  return lts ? print(*lts) : toString(lts.takeError());
}

constexpr const char *silentLoop = "des (0,1,1)\n(0,\"tau\",0)\n";

TEST(InertSteps, CyclesLeaveASilentLoop) {
  EXPECT_EQ(skipped("initial s; s -> t : tau [*/x] R; t -> s : tau [*/*] L;"),
            silentLoop);
  EXPECT_EQ(skipped("initial s; s -> s : tau [_/_] L;"), silentLoop);
  // A mark that travels for ever.
  EXPECT_EQ(skipped("initial s; s -> t : tau [*/x] L; t -> u : tau [*/_] R;"
                    "u -> s : tau [*/*] R;"),
            silentLoop);
}

TEST(InertSteps, RunningOffLeavesASilentLoop) {
  EXPECT_EQ(skipped("initial s; s -> t : tau [_/x] R; t -> t : tau [_/_] R;"),
            silentLoop);
  // Two steps to the left and one back, over what it has written.
  EXPECT_EQ(skipped("initial s; s -> t : tau [*/x] L; t -> u : tau [*/y] L;"
                    "u -> s : tau [_/_] R;"),
            silentLoop);
}

TEST(InertSteps, EndlessRunsReachALimit) {
  // The proof of running off does not follow names.
  EXPECT_EQ(skipped("initial t(a); t($x) -> t($x) : tau [_/x] R;"),
            "a run of silent steps visits more than 100000 tape cells "
            "(--max-states)");
  EXPECT_EQ(skipped("initial r; r -> r : tau [x/x] R; r -> l : tau [_/x] L;"
                    "l -> l : tau [x/x] L; l -> r : tau [_/x] R;"),
            "a run of silent steps is longer than 50000000 (500 times "
            "--max-states)");
}

TEST(InertSteps, TableTooLargeForRows) {
  constexpr unsigned length = 1000;
  std::string text = "initial w0;\n";
  auto rule = [&](const Twine &rule) { text += rule.str() + ";\n"; };
  for (unsigned i = 0; i < length; ++i) {
    std::string here = llvm::utostr(i), next = llvm::utostr(i + 1);
    rule("w" + here + " -> w" + next + " : tau [_/x" + here + "] R");
    rule("r" + next + " -> r" + here + " : tau [x" + here + "/_] L");
  }
  rule("w" + Twine(length) + " -> r" + Twine(length) + " : tau [_/_] L");
  rule("r0 -> r0 : done [_/_] L");
  EXPECT_EQ(skipped(text), "des (0,1,1)\n(0,\"done\",0)\n");
}

} // namespace
} // namespace rtmpi::test
