// A search on several threads against one on one thread.

#include "Semantics/Explorer.h"
#include "Semantics/Process/ProcessSystem.h"
#include "Unit/Support/Compiler.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using namespace sem;

/// Nine cells, or else a late state with more steps than a batch can take.
std::string modelText() {
  std::string wait;
  for (int i = 0; i < 22; ++i)
    wait += "tau.";
  return R"(def C(i, o) = i(x).o<x>.C(i, o);
    init tau.new c, d, e, f, g, h, j, k.(C(a, c) | C(c, d) | C(d, e) | C(e, f) |
      C(f, g) | C(g, h) | C(h, j) | C(j, k) | C(k, b)) + )" +
         wait + "a(r, s, t, u, v, w, x, y, z);";
}

struct Outcome {
  std::string error;
  size_t stateCount = 0, widest = 0;
  /// Each source, and then the origin and the target of each of its steps.
  std::vector<uint32_t> seen;

  bool operator==(const Outcome &) const = default;
};

/// The search pauses each time that it has done `workPerRound` more.
Outcome search(const Limits &limits, SearchOptions options = {},
               uint64_t workPerRound = UINT32_MAX) {
  constexpr size_t bytesPerStep = 1000;
  Compiler compiler;
  pi::Module process = compiler.readProcess(modelText());
  ModelRef model(process);
  Universe universe(model, 1);
  auto system = orThrow(ProcessSystem::create(process, universe, limits));
  system->packStates(1 << 22);
  Explorer explorer(*system, options);
  Outcome outcome;
  size_t memory = 0;
  auto visit = [&](const Expansion &expansion) {
    outcome.widest = std::max(outcome.widest, expansion.steps.size());
    outcome.seen.push_back(expansion.source.index());
    for (size_t i = 0; i < expansion.steps.size(); ++i) {
      outcome.seen.push_back(expansion.steps[i].origin);
      outcome.seen.push_back(expansion.targets[i].index());
    }
    return memory += bytesPerStep * expansion.steps.size();
  };
  for (bool goesOn = true; goesOn;) {
    explorer.limitWork(explorer.workDone() + workPerRound);
    Expected<SearchEnd> end = explorer.resume(visit);
    goesOn = end && *end == SearchEnd::OutOfWork;
    outcome.error = llvm::toString(end.takeError());
  }
  outcome.stateCount = explorer.stateCount();
  return outcome;
}

void expectSameEnd(Limits limits, StringRef error) {
  Outcome alone = search(limits);
  EXPECT_EQ(alone.error, error);
  EXPECT_GT(alone.widest, 19'000U);
  limits.threads = 3;
  EXPECT_TRUE(search(limits) == alone);
}

TEST(Lookahead, GoesOnByDepthAfterPauses) {
  Outcome alone = search({.maxStates = 60'000}, {.keepsPaths = true});
  EXPECT_GT(alone.stateCount, 60'000U);
  EXPECT_TRUE(search({.maxStates = 60'000, .threads = 3}, {.keepsPaths = true},
                     100'000) == alone);
}

TEST(Lookahead, MeetsTheLimitOnStatesAlike) {
  expectSameEnd({.maxStates = 60'000}, "more than 60000 states (--max-states)");
}

TEST(Lookahead, MeetsTheLimitOnMemoryAlike) {
  expectSameEnd({.maxMemoryMiB = 400},
                "more than 400 MiB needed (--max-memory)");
}

} // namespace
} // namespace rtmpi::test
