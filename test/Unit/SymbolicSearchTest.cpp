// Searches that offer an input only some names, against those that offer all,
// and against the naive semantics.

#include "Equivalence/Compare.h"
#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/InputFilter.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Mutant.h"
#include "Unit/Support/NaiveRefinement.h"
#include "Unit/Support/NaiveWitness.h"
#include "Unit/Support/Property.h"
#include "Unit/Support/RandomCarriers.h"

#include <gtest/gtest.h>
#include <numeric>

namespace rtmpi::test {
namespace {

using namespace equiv;

constexpr Limits testLimits{.maxStates = 2'000, .maxMemoryMiB = 64};
constexpr size_t naiveEffort = 15'000;

using Pair = std::array<ModelRef, 2>;

struct Models {
  /// With `random`, it gives a mutant if one of a few tries is valid.
  ModelRef read(StringRef text, Random *random = nullptr) {
    if (text.contains("initial "))
      return keep(machines, &Compiler::readMachine, text.str(), random);
    return keep(processes, &Compiler::readProcess, text.str(), random);
  }

  template <typename Model>
  ModelRef keep(std::deque<Model> &all, auto parse, const std::string &text,
                Random *random) {
    for (unsigned tries = random ? 5 : 0; tries > 0; --tries)
      if (auto mutant = mutate((compiler.*parse)(text), *random))
        return all.emplace_back(std::move(*mutant));
    return all.emplace_back((compiler.*parse)(text));
  }

  Compiler compiler;
  std::deque<pi::Module> processes;
  std::deque<rtm::Machine> machines;
};

/// Says whether no input is symbolic, or every one, or some.
std::string useOfFilter(ArrayRef<ModelRef> models,
                        ArrayRef<std::string> hidden = {}) {
  sem::Universe universe(models);
  if (!sem::InputFilter::of(models, universe, {hidden}))
    return "none";
  return sem::InputFilter::of(models, universe, {hidden, {}, true}) ? "all"
                                                                    : "some";
}

struct Tally {
  /// Guards against a generator that has become one-sided.
  void expect(size_t kinds, unsigned least) const {
    for (const auto &[what, count] : seen)
      std::cout << "             " << count << ' ' << what << '\n';
    if (testing::Test::HasFailure() || !hasAllRounds)
      return;
    EXPECT_EQ(seen.size(), kinds);
    for (const auto &[what, count] : seen)
      EXPECT_GE(count, least) << what;
  }

  std::map<std::string, unsigned> seen;
};

/// False if the models are too large for the naive semantics.
bool confirm(const Witness &witness, Pair models,
             const CompareOptions &options) try {
  naive::Orbits orbits;
  std::array sides{orbits.add(models[0]), orbits.add(models[1])};
  orbits.refill(naiveEffort);
  if (options.refinement) {
    EXPECT_TRUE(naive::RefinementChecker(orbits, sides[0], sides[1])
                    .confirms(std::get<TraceWitness>(witness.evidence),
                              options.refinement->preorder));
    return true;
  }
  naive::Game game(orbits, options.equivalence);
  for (unsigned side : {0, 1})
    EXPECT_EQ(naive::holds(witness, sides[side], game), side == witness.side);
  return true;
} catch (naive::TooLarge) {
  return false;
}

std::optional<size_t> traceLength(const Comparison &result) {
  const auto *trace = result.witness
                          ? std::get_if<TraceWitness>(&result.witness->evidence)
                          : nullptr;
  return trace ? std::optional(trace->path.size()) : std::nullopt;
}

/// The four equivalences come first, and then the three preorders.
CompareOptions optionsFor(unsigned relation) {
  CompareOptions options{
      Equivalence::DivergencePreserving, {}, testLimits, /*usesProvers=*/false};
  if (relation < 4)
    options.equivalence = Equivalence(relation);
  else
    options.refinement = {Preorder(relation - 4)};
  return options;
}

Sample checkPair(const std::string &text, Tally &tally) {
  Random random(std::accumulate(
      text.begin(), text.end(), 0U,
      [](uint32_t sum, char each) { return 31 * sum + uint8_t(each); }));
  auto [left, right] = StringRef(text).split(pairSeparator);
  Models models;
  Pair pair{models.read(left), random.percent(20) ? models.read(left, &random)
                                                  : models.read(right)};
  CompareOptions options = optionsFor(random.below(7));
  if (random.percent(25))
    options.hidden = {random.pick<std::string>({"b", "c", "send"})};
  std::string relation =
      (options.refinement ? preorderNames[size_t(options.refinement->preorder)]
                          : nameOf(options.equivalence))
          .str();
  SCOPED_TRACE(relation + " hiding " + testing::PrintToString(options.hidden) +
               " against\n" +
               (pair[1].process() ? print(*pair[1].process())
                                  : print(*pair[1].machine())));
  std::string use = useOfFilter(pair, options.hidden);
  Comparison actual = orThrow(compare(pair[0], pair[1], options));
  options.usesSymbolicNames = false;
  Comparison expected =
      use == "none" ? actual : orThrow(compare(pair[0], pair[1], options));
  if (expected.verdict == Verdict::Undecided)
    return Sample::Skipped;
  EXPECT_EQ(actual.verdict, expected.verdict) << actual.obstacle;
  if (options.refinement) {
    EXPECT_EQ(traceLength(actual), traceLength(expected));
  }
  std::string verdict = actual.verdict == Verdict::Equivalent ? " yes" : " no";
  ++tally.seen[use + " symbolic" + verdict];
  if (use == "none")
    return Sample::Trivial;
  ++tally.seen[relation + verdict];
  if (!options.hidden.empty())
    ++tally.seen["hiding" + verdict];
  else if (actual.witness && confirm(*actual.witness, pair, options))
    ++tally.seen["confirmed witnesses"];
  return Sample::Complete;
}

void checkPairs(Rounds rounds, const Generator &generate, unsigned least) {
  Tally tally;
  checkProperty(rounds, generate,
                [&](const auto &text) { return checkPair(text, tally); });
  // Three uses of the filter, seven relations and hiding have two verdicts.
  tally.expect(2 * (3 + 7 + 1) + 1, least);
}

TEST(SymbolicSearch, ProcessPairs) {
  checkPairs({5'000, 60}, randomCarrierPair, 40);
}

TEST(SymbolicSearch, MachinePairs) {
  checkPairs({2'000, 40}, randomCarrierMachinePair, 10);
}

/// The fewest visible actions to a naive state without steps.
std::optional<size_t> distanceToDeadlock(ModelRef model) {
  naive::Orbits orbits;
  std::deque<std::pair<naive::Point, size_t>> agenda{{orbits.add(model), 0}};
  orbits.refill(naiveEffort);
  std::set<size_t> seen;
  while (!agenda.empty()) {
    auto [point, distance] = agenda.front();
    agenda.pop_front();
    if (!seen.insert(point.orbit).second)
      continue;
    std::vector<naive::Move> moves = orbits.moves(point, {});
    if (moves.empty())
      return distance;
    for (const naive::Move &move : moves)
      if (move.action.kind == ActionKind::Tau)
        agenda.emplace_front(move.target, distance);
      else
        agenda.emplace_back(move.target, distance + 1);
  }
  return std::nullopt;
}

Sample checkDeadlock(const std::string &text, Tally &tally) try {
  Models models;
  ModelRef model = models.read(text);
  std::optional<size_t> distance = distanceToDeadlock(model);
  auto deadlock = orThrow(sem::findDeadlock(model, {}));
  EXPECT_EQ(deadlock ? std::optional(deadlock->trace.size()) : std::nullopt,
            distance);
  ++tally.seen[useOfFilter(model) + " symbolic" + (deadlock ? " yes" : " no")];
  return Sample::Complete;
} catch (naive::TooLarge) {
  return Sample::Skipped;
}

void checkDeadlocks(Rounds rounds, const Generator &generate) {
  Tally tally;
  checkProperty(rounds, generate,
                [&](const auto &text) { return checkDeadlock(text, tally); });
  tally.expect(6, 2);
}

TEST(SymbolicSearch, DeadlocksOfProcesses) {
  checkDeadlocks({600, 60}, randomCarrier);
}

TEST(SymbolicSearch, DeadlocksOfMachines) {
  checkDeadlocks({600, 60}, randomCarrierMachine);
}

} // namespace
} // namespace rtmpi::test
