// The explorer against the naive semantics.

#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"

namespace rtmpi::test {
namespace {

using naive::Equivalence;

/// A process may have fewer states than the oracle's, by further laws. That
/// also shortens distances, so only a machine is cut off at the same places.
void expectSame(ModelRef model, const Reference &expected,
                const lts::Lts &actual) {
  SCOPED_TRACE(expected.view.flags());
  if (model.process()) {
    EXPECT_TRUE(
        agree(Equivalence::Strong, expected.lts, actual, expected.view));
    EXPECT_LE(actual.stateCount, expected.lts.stateCount);
    return;
  }
  EXPECT_TRUE(agree(Equivalence::Strong, expected.lts, actual,
                    {expected.view.poolSize, std::nullopt}));
  EXPECT_EQ(actual.stateCount, expected.lts.stateCount);
  EXPECT_EQ(actual.transitions.size(), expected.lts.transitions.size());
}

using Property = std::function<Sample(Compiler &, ModelRef)>;

/// The first view decides what the sample is worth.
Property matchesOracle(const std::vector<View> &views) {
  return [=](Compiler &compiler, ModelRef model) {
    std::optional<Sample> worth;
    for (View view : views) {
      std::optional<Reference> expected = reference(model, view);
      if (!expected)
        break;
      expectSame(model, *expected, compiler.explore(model, expected->view));
      worth = worth.value_or(expected->worth());
    }
    return worth.value_or(Sample::Skipped);
  };
}

const Property matchesOnOrbits = matchesOracle({View::orbits()});
const Property matchesWithPools =
    matchesOracle({View::pool(2), View::pool(1), View::pool(0)});
const Property matchesToDepth =
    matchesOracle({View::orbits().toDepth(2), View::pool(1).toDepth(2),
                   View::pool(2).toDepth(1), View::orbits().toDepth(0)});

Sample picksLeastPool(Compiler &compiler, ModelRef model) {
  std::optional<unsigned> size = naive::leastPool(model);
  if (!size)
    return Sample::Skipped;
  expectSame(model, reference(model, View::pool(*size)).value(),
             compiler.exploreWithDefaultPool(model));
  return *size == 0 ? Sample::Trivial : Sample::Complete;
}

void checkProcesses(Rounds rounds, const Property &property) {
  checkProperty(rounds, randomProcess, [&](const std::string &source) {
    Compiler compiler;
    return property(compiler, compiler.readProcess(source));
  });
}

void checkMachines(Rounds rounds, const Generator &generate,
                   const Property &property) {
  checkProperty(rounds, generate, [&](const std::string &source) {
    Compiler compiler;
    return property(compiler, compiler.readMachine(source));
  });
}

TEST(ProcessExplorer, Orbits) { checkProcesses({200, 55, 1}, matchesOnOrbits); }

TEST(ProcessExplorer, Pools) { checkProcesses({100, 55}, matchesWithPools); }

TEST(ProcessExplorer, Depth) { checkProcesses({100, 0, 50}, matchesToDepth); }

TEST(ProcessExplorer, DefaultPool) {
  checkProcesses({100, 45}, picksLeastPool);
}

TEST(MachineExplorer, Finite) {
  checkMachines({200, 50, 3}, randomFiniteMachine, matchesOnOrbits);
}

TEST(MachineExplorer, Orbits) {
  checkMachines({200, 40, 3}, randomOrbitFiniteMachine, matchesOnOrbits);
}

TEST(MachineExplorer, Pools) {
  checkMachines({200, 40, 3}, randomOrbitFiniteMachine, matchesWithPools);
}

TEST(MachineExplorer, Depth) {
  checkMachines({200, 0, 50}, randomOrbitFiniteMachine, matchesToDepth);
}

TEST(MachineExplorer, DefaultPool) {
  checkMachines({200, 30}, randomOrbitFiniteMachine, picksLeastPool);
}

} // namespace
} // namespace rtmpi::test
