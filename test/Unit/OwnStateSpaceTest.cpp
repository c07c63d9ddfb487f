// A model is never different from a state space that was written of it.

#include "Driver/Options.h"
#include "Equivalence/Compare.h"
#include "Equivalence/Reduce.h"
#include "Unit/Support/Cases.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using equiv::Equivalence;
using Names = sem::StateSpaceOptions::Names;

/// The options of `compare`, and the `--reduce` with which the file is written.
struct Options : driver::CompareOptions {
  std::optional<Equivalence> reduce;
};

Options randomOptions(Random &random) {
  Options options;
  sem::StateSpaceOptions &exploration = options.exploration;
  exploration.limits = {.maxStates = 100, .maxMemoryMiB = 1};
  exploration.names = random.pick<Names>(
      {Names::LeastPool, Names::LeastPool, Names::Pool, Names::Orbits});
  if (exploration.names == Names::Pool)
    exploration.poolSize = random.below(3);
  if (random.percent(60))
    exploration.depth = random.below(4);
  options.equivalence = static_cast<Equivalence>(random.below(4));
  if (random.percent(50))
    options.reduce = options.equivalence;
  return options;
}

/// As `translate` writes it; nothing if a limit is reached.
std::optional<lts::Lts> writeAndRead(ModelRef model, Options options,
                                     Diagnostics &diagnostics) {
  if (options.reduce && options.reduce != Equivalence::Strong)
    options.exploration.inertSteps = sem::InertSteps::Skip;
  auto space = sem::buildStateSpace(model, options.exploration, diagnostics);
  if (llvm::errorToBool(space.takeError()))
    return std::nullopt;
  if (options.reduce)
    space->lts = orThrow(equiv::reduce(space->lts, *options.reduce, {})).lts;
  return parseAut(print(space->lts));
}

Sample checkModel(ModelRef model, uint32_t seed) {
  Random random(seed);
  Diagnostics unheard(llvm::nulls());
  Options options = randomOptions(random);
  std::optional<lts::Lts> file = writeAndRead(model, options, unheard);
  if (!file)
    return Sample::Skipped;
  // The comparison may or may not be given the same flags.
  if (random.percent(70)) {
    options.exploration.names = Names::LeastPool;
    options.exploration.poolSize = 0;
  }
  if (random.percent(50))
    options.exploration.depth.reset();
  equiv::Verdict verdict =
      equiv::compareWithFile(model, std::move(*file),
                             {*options.equivalence, options.exploration,
                              seed % 2 == 0, [](lts::Lts &) {}})
          .comparison.verdict;
  EXPECT_NE(verdict, equiv::Verdict::Different);
  return verdict == equiv::Verdict::Equivalent ? Sample::Complete
                                               : Sample::Bounded;
}

TEST(OwnStateSpace, OfProcesses) {
  checkProperty({400, 20, 20}, randomProcess, [](const std::string &text) {
    Compiler compiler;
    return checkModel(compiler.readProcess(text), text.size());
  });
}

TEST(OwnStateSpace, OfProcessesWithLeftovers) {
  checkProperty({300, 20, 10}, randomProcessWithLeftovers,
                [](const std::string &text) {
                  Compiler compiler;
                  return checkModel(compiler.readProcess(text), text.size());
                });
}

TEST(OwnStateSpace, OfMachines) {
  checkProperty({300, 15, 15}, randomOrbitFiniteMachine,
                [](const std::string &text) {
                  Compiler compiler;
                  return checkModel(compiler.readMachine(text), text.size());
                });
}

} // namespace
} // namespace rtmpi::test
