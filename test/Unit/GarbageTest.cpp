// Dropping garbage against the naive reading of Table 1. A live component that
// is dropped would give false proofs.

#include "Semantics/Explorer.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Unfolding.h"

namespace rtmpi::test {
namespace {

using sem::Garbage;
using sem::InertSteps;

constexpr Limits smallLimits{.maxStates = 60, .maxMemoryMiB = 1};

Expected<sem::StateSpace> explore(const pi::Module &process,
                                  InertSteps inertSteps, Garbage garbage) {
  Diagnostics unheard(llvm::nulls());
  return sem::buildStateSpace(process,
                              {.names = sem::StateSpaceOptions::Names::Orbits,
                               .depth = {},
                               .limits = smallLimits,
                               .inertSteps = inertSteps,
                               .garbage = garbage},
                              unheard);
}

std::optional<lts::Lts> tryExplore(const pi::Module &process,
                                   InertSteps inertSteps, Garbage garbage) {
  Expected<sem::StateSpace> space = explore(process, inertSteps, garbage);
  if (llvm::errorToBool(space.takeError()))
    return std::nullopt;
  return std::move(space->lts);
}

/// In how many terms each law has fired.
struct Tally {
  void add(const pi::Module &process, const sem::LawCounts &counts) {
    for (auto [law, count] :
         std::initializer_list<std::pair<const char *, uint64_t>>{
             {"dead prefix", flow::NameFlow(process).hasDeadPrefixes() ? 1 : 0},
             {"dead component", counts.dead},
             {"!P | P, for a choice", counts.absorbedChoice},
             {"!P | P, for a tree", counts.absorbedCopy},
             {"!P | !P, for a choice", counts.mergedChoice},
             {"!P | !P, for a tree", counts.mergedCopy},
             {"!!P", counts.flattened},
             {"!(P | Q)", counts.distributed}})
      terms[law] += count > 0 ? 1 : 0;
  }

  std::map<std::string, unsigned> terms;
};

TEST(Garbage, DroppingKeepsTheBehaviour) {
  Tally tally;
  checkProperty(
      {5000, 25, 25}, randomProcessWithLeftovers, [&](const std::string &text) {
        Compiler compiler;
        pi::Module process = compiler.readProcess(text);
        sem::Universe universe{ModelRef(process)};
        auto system = orThrow(sem::ProcessSystem::create(
            process, universe, {}, InertSteps::Keep, Garbage::Drop));
        UnfoldingResult unfolding = compareUnfoldings(process, *system, 8, 100);
        EXPECT_TRUE(unfolding.agrees)
            << "within " << unfolding.depth << " steps";
        tally.add(process, system->lawCounts());

        std::optional<lts::Lts> expected;
        if (tryExplore(process, InertSteps::Keep, Garbage::Keep))
          expected = naive::stateSpace(ModelRef(process), View::orbits());
        if (!expected)
          return unfolding.depth > 0 ? Sample::Bounded : Sample::Skipped;
        EXPECT_TRUE(agree(
            naive::Equivalence::Strong, *expected,
            orThrow(explore(process, InertSteps::Keep, Garbage::Drop)).lts));
        return expected->stateCount > 1 ? Sample::Complete : Sample::Trivial;
      });
  for (const auto &[law, count] : tally.terms) {
    std::cout << "             " << count << " terms: " << law << '\n';
    EXPECT_GE(count, hasAllRounds ? 50U : 1U) << law;
  }
}

TEST(Garbage, GoesWithConfluence) {
  checkProperty(
      {1500, 30}, randomProcessWithLeftovers, [](const std::string &text) {
        Compiler compiler;
        pi::Module process = compiler.readProcess(text);
        auto whole = tryExplore(process, InertSteps::Keep, Garbage::Drop);
        for (InertSteps mode : {InertSteps::Skip, InertSteps::SkipFreely}) {
          auto skipped = tryExplore(process, mode, Garbage::Drop);
          if (!whole || !skipped)
            return Sample::Skipped;
          EXPECT_TRUE(agree(naive::Equivalence::DivergencePreserving, *whole,
                            *skipped));
        }
        return Sample::Complete;
      });
}

/// A search that goes on after a proof of growth must never reach an end.
TEST(Garbage, GrowthIsProvedOnlyOfWhatIsInfinite) {
  checkProperty(
      {2000, 5}, randomProcessWithLeftovers, [](const std::string &text) {
        Compiler compiler;
        pi::Module process = compiler.readProcess(text);
        sem::Universe universe{ModelRef(process)};
        auto system = orThrow(sem::makeSystem(
            process, universe, smallLimits,
            text.size() % 2 == 0 ? InertSteps::Keep : InertSteps::Skip,
            Garbage::Drop));
        sem::Explorer explorer(*system, {.stopsAtGrowth = false});
        bool hasEnded = !llvm::errorToBool(
            explorer.run([](const sem::Expansion &) { return 0; }));
        EXPECT_FALSE(hasEnded && explorer.foundGrowth())
            << explorer.foundGrowth()->message;
        return explorer.foundGrowth() ? Sample::Complete : Sample::Trivial;
      });
}

} // namespace
} // namespace rtmpi::test
