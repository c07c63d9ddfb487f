// A reduced machine is equivalent to its process, and is least: no two of its
// states are equivalent under a renaming, and each parameter matters.

#include "Equivalence/Compare.h"
#include "Passes/PiToRtm/PiToRtm.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/NaiveGame.h"

#include "llvm/ADT/StringExtras.h"

namespace rtmpi::test {
namespace {

using equiv::Equivalence;
using naive::Point;

constexpr Equivalence allEquivalences[] = {
    Equivalence::Strong, Equivalence::DivergencePreserving,
    Equivalence::Branching, Equivalence::Weak};

/// Definitions that pass the same few names round in every order, so that there
/// are symmetries, dead names, and silent cycles that permute names.
std::string randomShuffler(Random &random) {
  unsigned count = 1 + random.below(3), width = 2 + random.below(2);
  std::vector<std::string> held{"x", "y", "z"};
  held.resize(width);
  auto call = [&](std::vector<std::string> names) {
    for (size_t i = names.size(); i > 1; --i)
      std::swap(names[i - 1], names[random.below(i)]);
    names.resize(width);
    return "P" + std::to_string(random.below(count)) + "(" +
           llvm::join(names, ", ") + ")";
  };
  auto summand = [&]() -> std::string {
    std::vector<std::string> more = held;
    more.emplace_back("w");
    const std::string &name = held[random.below(width)];
    switch (random.below(10)) {
    case 0:
      return "a(w)." + call(more);
    case 1:
      return "a(w)." + call(held);
    case 2:
      return "new w.a<w>." + call(more);
    case 3:
      return "a(w).[w=" + name + "]" + call(held);
    case 4:
      return "a<" + name + ">";
    case 5:
      return "a<" + name + ">." + call(held);
    case 6:
      return "tau.a<" + name + "> + tau";
    default:
      return "tau." + call(held);
    }
  };
  std::string text;
  for (unsigned i = 0; i < count; ++i) {
    text += "def P" + std::to_string(i) + "(" + llvm::join(held, ", ") +
            ") = " + summand();
    for (unsigned more = random.below(3); more > 0; --more)
      text += " + " + summand();
    text += ";\n";
  }
  std::string names = llvm::join(held, ", ");
  return text + "init new " + names + ".a<" + names + ">.P0(" + names + ");\n";
}

std::vector<Point> onePerOrbit(naive::Orbits &orbits, const Point &initial) {
  std::vector<Point> points{initial};
  std::set<size_t> seen{initial.orbit};
  for (size_t i = 0; i < points.size(); ++i)
    for (const naive::Move &move : orbits.moves(points[i], {}))
      if (seen.insert(move.target.orbit).second)
        points.push_back(move.target);
  return points;
}

/// States in which each name matters can be equivalent only if they hold the
/// same names, so it is enough to try their permutations.
void expectLeast(ArrayRef<Point> states, naive::Game &game) {
  for (const Point &state : states) {
    for (size_t i = 0; i < state.names.size(); ++i) {
      Point renamed = state;
      renamed.names[i] = naive::newName(state.names);
      EXPECT_FALSE(game.relates(state, renamed)) << "a name is dead";
    }
    for (const Point &other : states) {
      if (other.orbit >= state.orbit ||
          other.names.size() != state.names.size())
        continue;
      Point renamed{other.orbit, state.names};
      llvm::sort(renamed.names);
      do
        EXPECT_FALSE(game.relates(state, renamed)) << "two states are alike";
      while (std::next_permutation(renamed.names.begin(), renamed.names.end()));
    }
  }
}

/// False if the systems are too large for the naive game.
bool checkNaively(const pi::Module &process, const rtm::Machine &machine,
                  const ReducedMachine &reduced, Equivalence equivalence) try {
  naive::Orbits orbits;
  Point source = orbits.add(process), result = orbits.add(machine);
  naive::Game game(orbits, equivalence);
  EXPECT_TRUE(game.relates(source, result));
  std::vector<Point> states = onePerOrbit(orbits, result);
  EXPECT_EQ(states.size(), reduced.stateCount);
  expectLeast(states, game);
  return true;
} catch (const naive::TooLarge &) {
  return false;
}

rtm::Machine readBackEquivalent(Compiler &compiler, const pi::Module &process,
                                const ReducedMachine &reduced,
                                Equivalence equivalence) {
  rtm::Machine machine = compiler.readMachine(print(reduced.machine));
  EXPECT_EQ(
      orThrow(equiv::compare(process, machine, {equivalence, {}, {}})).verdict,
      equiv::Verdict::Equivalent);
  return machine;
}

bool isSmall(const pi::Module &process) {
  return !llvm::errorToBool(
      compileDirect(process, {.maxStates = 60}).takeError());
}

Sample isEquivalentAndLeast(const std::string &source) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  if (!isSmall(process))
    return Sample::Skipped;
  Sample worth = Sample::Complete;
  for (Equivalence equivalence : allEquivalences) {
    ReducedMachine reduced = orThrow(compileReduced(process, equivalence, {}));
    SCOPED_TRACE(print(reduced.machine));
    EXPECT_TRUE(reduced.isLeast);
    rtm::Machine machine =
        readBackEquivalent(compiler, process, reduced, equivalence);
    if (worth == Sample::Complete &&
        !checkNaively(process, machine, reduced, equivalence))
      worth = Sample::Bounded;
    if (equivalence == Equivalence::Strong && reduced.stateCount < 3)
      worth = Sample::Trivial;
  }
  return worth;
}

TEST(ReducedMachine, IsEquivalentAndLeast) {
  checkProperty({60, 45}, randomProcess, isEquivalentAndLeast);
}

TEST(ReducedMachine, IsEquivalentAndLeastWhereNamesArePermuted) {
  checkProperty({60, 45}, randomShuffler, isEquivalentAndLeast);
}

Sample staysRightWithLittleWork(const std::string &source) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  if (!isSmall(process))
    return Sample::Skipped;
  size_t least =
      orThrow(compileReduced(process, Equivalence::Weak, {})).stateCount;
  for (uint64_t work = 1;; work *= 2) {
    ReducedMachine reduced = orThrow(compileReduced(
        process, Equivalence::Weak, {}, sem::Garbage::Keep, work));
    SCOPED_TRACE(print(reduced.machine));
    readBackEquivalent(compiler, process, reduced, Equivalence::Weak);
    if (reduced.isLeast) {
      EXPECT_EQ(reduced.stateCount, least);
      return work > 1 ? Sample::Complete : Sample::Trivial;
    }
  }
}

TEST(ReducedMachine, StaysEquivalentWhereTheWorkRunsOut) {
  checkProperty({12, 60}, randomShuffler, staysRightWithLittleWork);
}

} // namespace
} // namespace rtmpi::test
