// The preorders and their counterexamples against the naive subset
// construction.

#include "Equivalence/Compare.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/NaiveRefinement.h"
#include "Unit/Support/Property.h"
#include "Unit/Support/RandomPairs.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using namespace equiv;

constexpr Limits testLimits{.maxStates = 2'000, .maxMemoryMiB = 64};

std::string kindOf(const TraceWitness &trace) {
  if (trace.last)
    return "action";
  return trace.refused ? "refusal" : "divergence";
}

std::string describe(const TraceWitness &trace) {
  std::string text;
  for (const WitnessAction &action : trace.path)
    text += action.text + " ";
  text += "and then the " + kindOf(trace);
  if (trace.refused)
    for (const WitnessAction &action : *trace.refused)
      text += " " + action.text;
  return trace.last ? text + " " + trace.last->text : text;
}

/// Judges comparisons, and counts what it has seen.
class Oracle {
public:
  /// The naive checker gives up on a pair after this `effort`.
  explicit Oracle(size_t effort) : effort(effort) {}

  Sample checkPair(const std::string &text) try {
    Compiler compiler;
    std::deque<pi::Module> processes;
    std::deque<rtm::Machine> machines;
    auto read = [&](StringRef side) -> ModelRef {
      if (side.contains("initial "))
        return machines.emplace_back(compiler.readMachine(side.str()));
      return processes.emplace_back(compiler.readProcess(side.str()));
    };
    auto [left, right] = StringRef(text).split(pairSeparator);
    return checkModels({read(left), read(right)});
  } catch (naive::TooLarge) {
    return Sample::Skipped;
  }

  /// Guards against a generator that has become one-sided.
  void expectVariety(unsigned least, unsigned mostUndecided) {
    for (const auto &[what, count] : seen)
      std::cout << "             " << count << ' ' << what << '\n';
    if (testing::Test::HasFailure() || !hasAllRounds)
      return;
    for (StringRef name : preorderNames) {
      for (const char *outcome : {" refines", " action"})
        EXPECT_GE(seen[name.str() + outcome], least) << name.str() << outcome;
      EXPECT_LE(seen[name.str() + " undecided"],
                mostUndecided * setting("RTMPI_ROUNDS"));
    }
    for (const char *kind :
         {"weak-failures refusal", "failures-divergence refusal",
          "failures-divergence divergence"})
      EXPECT_GE(seen[kind], least) << kind;
  }

private:
  Sample checkModels(std::array<ModelRef, 2> models) {
    naive::Orbits orbits;
    naive::Point left = orbits.add(models[0]), right = orbits.add(models[1]);
    naive::RefinementChecker checker(orbits, left, right);
    bool isComplete = true;
    for (Preorder preorder : {Preorder::WeakTrace, Preorder::WeakFailures,
                              Preorder::FailuresDivergence}) {
      std::string name = preorderNames[size_t(preorder)].str();
      SCOPED_TRACE(name);
      Comparison actual =
          orThrow(compare(models[0], models[1],
                          {.equivalence = Equivalence::DivergencePreserving,
                           .depth = {},
                           .limits = testLimits,
                           .refinement = Refinement{preorder}}));
      orbits.refill(effort);
      naive::RefinementChecker::Result expected = checker.check(preorder);
      orbits.refill();
      std::string outcome = judge(actual, expected, checker, preorder);
      ++seen[concat({name, " ", outcome})];
      isComplete &= outcome != "undecided" && outcome != "unconfirmed";
    }
    return isComplete ? Sample::Complete : Sample::Bounded;
  }

  static std::string judge(const Comparison &actual,
                           naive::RefinementChecker::Result expected,
                           naive::RefinementChecker &checker,
                           Preorder preorder) {
    if (actual.verdict == Verdict::Equivalent) {
      EXPECT_FALSE(expected.isViolated) << "after " << expected.length;
      return expected.isDecided ? "refines" : "unconfirmed";
    }
    if (actual.verdict == Verdict::Undecided) {
      EXPECT_FALSE(expected.isViolated) << actual.obstacle;
      return "undecided";
    }
    if (!actual.witness)
      throw std::runtime_error("there is no counterexample");
    const auto &trace = std::get<TraceWitness>(actual.witness->evidence);
    SCOPED_TRACE(describe(trace));
    EXPECT_EQ(actual.witness->side, 0U);
    EXPECT_TRUE(checker.confirms(trace, preorder));
    EXPECT_GE(trace.path.size(), expected.length);
    if (!expected.isDecided)
      return "unconfirmed";
    EXPECT_TRUE(expected.isViolated);
    EXPECT_EQ(trace.path.size(), expected.length);
    return kindOf(trace);
  }

  size_t effort;
  std::map<std::string, unsigned> seen;
};

void checkPairs(Rounds rounds, const Generator &generate, size_t effort) {
  Oracle oracle(effort);
  checkProperty(rounds, generate, [&](const std::string &text) {
    return oracle.checkPair(text);
  });
  oracle.expectVariety(rounds.count / 100, rounds.count / 20);
}

TEST(Refinement, LooserProcesses) {
  checkPairs({4600, 99}, randomLooserPair, 15'000);
}

TEST(Refinement, SimilarProcesses) {
  checkPairs({100, 80}, randomProcessPair, 200'000);
}

TEST(Refinement, Machines) { checkPairs({500, 75}, randomMachinePair, 15'000); }

} // namespace
} // namespace rtmpi::test
