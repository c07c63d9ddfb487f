// Machines with names become processes that behave as they do, or are refused.
// Every result is printed and parsed back before it is compared.

#include "Equivalence/Compare.h"
#include "Passes/PiToRtm/PiToRtm.h"
#include "Unit/Support/Cases.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/NaiveGame.h"
#include "Unit/Support/Property.h"

#include "llvm/Support/Regex.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using equiv::Comparison;
using equiv::Verdict;

constexpr auto promise = equiv::Equivalence::DivergencePreserving;

Comparison compareWith(ModelRef source, const pi::Module &process,
                       std::optional<unsigned> depth = {}) {
  Limits limits{.maxStates = 50'000, .maxMemoryMiB = 256};
  return orThrow(equiv::compare(
      source, process, {promise, depth, limits, /*usesProvers=*/false}));
}

bool hasTape(const pi::Module &process) {
  return llvm::any_of(process.definitions, [](const pi::Definition &each) {
    return each.name == "Tape";
  });
}

/// False if each state of `rules` belongs to one cell, so that these rules keep
/// the head within a bounded region.
bool mayDrift(const std::vector<rtm::Rule> &rules) {
  auto keyOf = [](const rtm::Term &state) {
    return std::pair(state.tag, state.names.size());
  };
  for (const rtm::Rule &start : rules) {
    std::map<std::pair<rtm::TagId, size_t>, int> cells{
        {keyOf(start.source), 0}};
    for (size_t known = 0; std::exchange(known, cells.size()) < cells.size();)
      for (const rtm::Rule &rule : rules) {
        auto source = cells.find(keyOf(rule.source));
        if (source == cells.end())
          continue;
        int cell = source->second + (rule.move == rtm::Move::Left ? -1 : 1);
        if (cells.insert({keyOf(rule.target), cell}).first->second != cell)
          return true;
      }
  }
  return false;
}

/// Judges translations, and counts what it has seen.
class Judge {
public:
  ~Judge() {
    for (const auto &[outcome, times] : seen)
      std::cout << "             " << times << ' ' << outcome << '\n';
  }

  /// Only a proof counts, or a search that reached all of `depth`.
  Sample check(ModelRef source, const pi::Module &process,
               std::optional<unsigned> depth = {}) {
    SCOPED_TRACE("translated to\n" + print(process));
    Comparison result = compareWith(source, process, depth);
    if (result.verdict == Verdict::Undecided && depth) {
      EXPECT_GE(result.depthReached, depth) << result.obstacle;
      return Sample::Bounded;
    }
    EXPECT_EQ(result.verdict, Verdict::Equivalent) << result.obstacle;
    if (!hasTape(process) && result.stateCounts[1] <= mostNaiveStates)
      playNaively(source, process);
    return result.stateCounts[0] < 2 ? Sample::Trivial : Sample::Complete;
  }

  /// A process keeps every cell that the head has visited, so it may be
  /// infinite where its machine is not. Large ones are checked to a depth.
  Sample checkMachine(const rtm::Machine &machine, const pi::Module &process) {
    bool isSmall = !hasTape(process) ||
                   (!mayDrift(machine.rules) &&
                    Compiler().tryExplore(machine, View::orbits(), 60));
    return check(machine, process,
                 isSmall ? std::nullopt : std::optional<unsigned>(3));
  }

  void count(const std::string &outcome) { ++seen[outcome]; }

  /// Guards against a generator that has become one-sided.
  void expectEach(const std::vector<std::string> &outcomes, unsigned least) {
    if (testing::Test::HasFailure() || !hasAllRounds)
      return;
    for (const std::string &outcome : outcomes)
      EXPECT_GE(seen[outcome], least) << outcome;
  }

private:
  static constexpr size_t mostNaiveStates = 8;

  void playNaively(ModelRef source, const pi::Module &process) try {
    naive::Orbits orbits;
    naive::Point left = orbits.add(source), right = orbits.add(process);
    EXPECT_TRUE(naive::Game(orbits, promise).relates(left, right));
    count("naive game");
  } catch (naive::TooLarge) {
    count("too large for the naive game");
  }

  std::map<std::string, unsigned> seen;
};

Sample closeCircle(Judge &judge, const std::string &source,
                   uint64_t maxStates) {
  Compiler compiler;
  pi::Module start = compiler.readProcess(source);
  Expected<rtm::Machine> direct =
      compileDirect(start, {.maxStates = maxStates});
  if (!direct) {
    llvm::consumeError(direct.takeError());
    return Sample::Skipped;
  }
  rtm::Machine machine = compiler.readMachine(print(*direct));
  SCOPED_TRACE("compiled to\n" + print(machine));
  pi::Module end = compiler.toTapelessProcess(machine);
  size_t states = compiler.explore(machine, View::orbits()).stateCount;
  EXPECT_EQ(end.definitions.size(), states) << print(end);
  // Two definitions with the same body are one state.
  size_t statesAfter = compiler.explore(end, View::orbits()).stateCount;
  EXPECT_LE(statesAfter, states) << print(end);
  judge.count(statesAfter == states ? "as many states" : "fewer states");
  judge.count("round trip");
  judge.count(machine.isFinite() ? "finite machine" : "orbit-finite machine");
  return judge.check(start, end);
}

TEST(RoundTrip, RandomProcesses) {
  Judge judge;
  checkProperty({1200, 60}, randomProcess, [&](const std::string &source) {
    return closeCircle(judge, source, /*maxStates=*/60);
  });
  judge.expectEach({"round trip"}, 1000);
  judge.expectEach({"finite machine", "orbit-finite machine", "as many states",
                    "naive game"},
                   100);
}

TEST(RoundTrip, Cases) {
  Judge judge;
  // The cases with an expected state space are those that are finite.
  for (StringRef file : expectedStateSpaces())
    if (file.consume_back(".orbits.aut") && file.take_back(3) == ".pi") {
      SCOPED_TRACE(file.str());
      EXPECT_GE(closeCircle(judge, readCase(file.str()), /*maxStates=*/10'000),
                Sample::Trivial);
    }
  judge.expectEach({"round trip"}, 9);
}

/// What a machine may use, and how that shows in its table.
const std::map<std::string, std::string> features = {
    {"name on the tape", R"(/m\(\$)"},
    {"name from the tape", R"(\[m\(\$)"},
    {"equation", " = "},
    {"inequation", " != "},
    {"repeated variable", R"(^s.\((\$v.), \1\))"},
    {"constant in a pattern", R"(^s.\([ab])"},
    {"input of a constant", R"(: [^ ]*\([ab])"},
    {"input of a fresh name", R"(: [^ ]*\(.*fresh)"},
    {"overlapping rules", "overlaps"},
    {"wildcard", R"(\[\*/\*\])"},
    {"variable channel", R"(: \$)"},
    {"extrusion", R"(<\^)"},
    {"silent step", ": tau"}};

TEST(RoundTrip, MachinesOfTheClass) {
  Judge judge;
  auto property = [&](const std::string &source) {
    Compiler compiler;
    rtm::Machine machine = compiler.readMachine(source);
    for (const auto &[feature, pattern] : features)
      if (llvm::Regex(pattern, llvm::Regex::Newline).match(source))
        judge.count(feature);
    return judge.checkMachine(machine, compiler.toProcess(machine));
  };
  checkProperty({1000, 40, 10}, randomTranslatableMachine, property);
  std::vector<std::string> outcomes = {"naive game"};
  llvm::append_range(outcomes, llvm::make_first_range(features));
  judge.expectEach(outcomes, 30);
}

/// A refusal is worth as much as a proof here. A silent drift makes the search
/// endless, so such a machine is skipped.
Sample refuseOrTranslate(Judge &judge, const std::string &source) {
  Compiler compiler;
  rtm::Machine machine = compiler.readMachine(source);
  std::optional<pi::Module> process = compiler.tryToProcess(machine);
  if (!process) {
    judge.count("refused");
    return Sample::Complete;
  }
  std::vector<rtm::Rule> silent = machine.rules;
  std::erase_if(silent, [](const rtm::Rule &rule) {
    return rule.label.kind != ActionKind::Tau;
  });
  if (hasTape(*process) && mayDrift(silent))
    return Sample::Skipped;
  judge.count("translated");
  return judge.checkMachine(machine, *process);
}

void checkOutsiders(const Generator &generate) {
  Judge judge;
  checkProperty({400, 70}, generate,
                std::bind_front(refuseOrTranslate, std::ref(judge)));
  judge.expectEach({"refused", "translated"}, 20);
}

TEST(RoundTrip, MachinesNearTheClass) {
  checkOutsiders(randomNearlyTranslatableMachine);
}

TEST(RoundTrip, ArbitraryMachines) { checkOutsiders(randomOrbitFiniteMachine); }

/// After `a(b)` the machine offers either `yes` or `no`, and cannot change its
/// mind. A process that chooses after the input has a state that can do both.
TEST(RoundTrip, OverlappingRulesAreChosenAtTheInput) {
  for (std::string written : {"_", "m($x)"}) {
    Compiler compiler;
    rtm::Machine machine = compiler.readMachine(
        "initial s; s -> p : a($x) [_/" + written + "] R;" +
        "s -> q : a(b) [_/_] R;"
        "p -> t : yes [_/_] L; q -> t : no [_/_] L;");
    EXPECT_EQ(Judge().check(machine, compiler.toProcess(machine)),
              Sample::Complete);
    for (const char *late :
         {"init a(x).(yes + [x=b]no);", "init a(x).(tau.yes + [x=b]tau.no);"})
      EXPECT_EQ(compareWith(machine, compiler.readProcess(late)).verdict,
                Verdict::Different);
  }
}

} // namespace
} // namespace rtmpi::test
