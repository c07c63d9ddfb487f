// Verdicts against the naive game, and witnesses against the naive semantics.

#include "Equivalence/Compare.h"
#include "Passes/PiToRtm/PiToRtm.h"
#include "Unit/Support/Cases.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/NaiveWitness.h"
#include "Unit/Support/RandomPairs.h"

#include "llvm/ADT/StringExtras.h"

namespace rtmpi::test {
namespace {

using namespace equiv;
using lts::Lts;
using lts::StateId;
using naive::Point;

const std::vector<Equivalence> allEquivalences{
    Equivalence::Strong, Equivalence::DivergencePreserving,
    Equivalence::Branching, Equivalence::Weak};
constexpr Limits testLimits{.maxStates = 20'000, .maxMemoryMiB = 64};

std::string describe(const Witness &witness) {
  std::string text = witness.side == 0 ? "left:" : "right:";
  const auto *trace = std::get_if<TraceWitness>(&witness.evidence);
  if (!trace)
    return text +
           llvm::join(toLines(std::get<Formula>(witness.evidence)), "\n");
  for (const WitnessAction &action : trace->path)
    text += " " + action.text;
  return text + " " + (trace->last ? trace->last->text : "diverges");
}

/// Judges comparisons, and counts what it has seen.
struct Oracle {
  void checkWitness(const Witness &witness, std::array<Point, 2> sides,
                    naive::Game &game) {
    SCOPED_TRACE(describe(witness));
    EXPECT_TRUE(naive::holds(witness, sides[witness.side], game));
    EXPECT_FALSE(naive::holds(witness, sides[1 - witness.side], game));
    const auto *trace = std::get_if<TraceWitness>(&witness.evidence);
    ++seen[!trace ? "formula" : trace->last ? "trace" : "divergence"];
    EXPECT_FALSE(naive::differInTrace(sides[0], sides[1],
                                      trace ? trace->path.size() : 4, game))
        << "there is a shorter trace";
  }

  /// False if the systems are too large for the oracle.
  bool check(const Comparison &actual, Equivalence equivalence,
             naive::Orbits &orbits, std::array<Point, 2> sides) try {
    SCOPED_TRACE(nameOf(equivalence).str());
    naive::Game game(orbits, equivalence);
    orbits.refill();
    if (actual.verdict == Verdict::Different) {
      EXPECT_TRUE(actual.witness);
      if (actual.witness)
        checkWitness(*actual.witness, sides, game);
    }
    if (actual.verdict == Verdict::Undecided && mayBeUndecided)
      return false;
    orbits.refill();
    bool expected = game.relates(sides[0], sides[1]);
    EXPECT_NE(actual.verdict, Verdict::Undecided) << actual.obstacle;
    EXPECT_EQ(actual.verdict == Verdict::Equivalent, expected);
    ++seen[nameOf(equivalence).str() + (expected ? " yes" : " no")];
    return true;
  } catch (naive::TooLarge) {
    return false;
  }

  /// Guards against a generator that has become one-sided.
  void expectVariety(unsigned least) {
    for (const auto &[what, count] : seen)
      std::cout << "             " << count << ' ' << what << '\n';
    if (testing::Test::HasFailure() || !hasAllRounds)
      return;
    for (Equivalence equivalence : equivalences)
      for (const char *verdict : {" yes", " no"})
        EXPECT_GE(seen[nameOf(equivalence).str() + verdict], least);
    EXPECT_GE(seen["trace"], least);
    EXPECT_GT(seen["formula"], 0U);
  }

  /// `compared` behaves as `models` does.
  Sample checkModels(std::array<ModelRef, 2> models,
                     std::array<ModelRef, 2> compared) try {
    naive::Orbits orbits;
    std::array<Point, 2> sides{orbits.add(models[0]), orbits.add(models[1])};
    for (Equivalence equivalence : equivalences) {
      Comparison actual = llvm::cantFail(
          compare(compared[0], compared[1],
                  {equivalence, {}, testLimits, /*usesProvers=*/false}));
      if (!check(actual, equivalence, orbits, sides))
        return Sample::Skipped;
    }
    return Sample::Complete;
  } catch (naive::TooLarge) {
    return Sample::Skipped;
  }

  std::vector<Equivalence> equivalences = allEquivalences;
  bool mayBeUndecided = false;
  std::map<std::string, unsigned> seen = {};
};

struct ModelPair {
  explicit ModelPair(StringRef text) {
    auto [left, right] = text.split(pairSeparator);
    sides.push_back(read(left));
    sides.push_back(read(right));
  }

  ModelRef read(StringRef text) {
    if (text.contains("initial "))
      return machines.emplace_back(compiler.readMachine(text.str()));
    return processes.emplace_back(compiler.readProcess(text.str()));
  }
  Sample check(Oracle &oracle) const { return check(oracle, sides[1]); }
  Sample check(Oracle &oracle, ModelRef right) const {
    return oracle.checkModels({sides[0], sides[1]}, {sides[0], right});
  }

  Compiler compiler;
  std::deque<pi::Module> processes;
  std::deque<rtm::Machine> machines;
  std::vector<ModelRef> sides;
};

void checkPairs(Rounds rounds, const Generator &generate, unsigned variety) {
  Oracle oracle;
  checkProperty(rounds, generate, [&](const std::string &text) {
    return ModelPair(text).check(oracle);
  });
  oracle.expectVariety(variety);
}

/// The first letter of each verdict, from the finest equivalence on.
std::string verdicts(const std::string &left, const std::string &right) {
  ModelPair pair(left + pairSeparator + right);
  Oracle oracle;
  EXPECT_EQ(pair.check(oracle), Sample::Complete);
  std::string letters;
  for (Equivalence equivalence : allEquivalences)
    letters += oracle.seen[nameOf(equivalence).str() + " yes"] ? 'y' : 'n';
  return letters;
}

TEST(Compare, KnownLaws) {
  EXPECT_EQ(verdicts("init a | b;", "init a.b + b.a;"), "yyyy");
  EXPECT_EQ(verdicts("init a.tau.b;", "init a.b;"), "nyyy");
  EXPECT_EQ(verdicts("init a | !tau;", "init a;"), "nnyy");
  EXPECT_EQ(verdicts("init a.(b + tau.c) + a.c;", "init a.(b + tau.c);"),
            "nnny");
  EXPECT_EQ(verdicts("init a.(b + c);", "init a.b + a.c;"), "nnnn");
  EXPECT_EQ(verdicts("init a(x).a(y).b<x,y>;", "init a(x).a(y).b<y,x>;"),
            "nnnn");
  EXPECT_EQ(verdicts("init a(x).tau.b + a(x);",
                     "init a(x).tau.b + a(x) + a(x).[x=a]tau.b;"),
            "yyyy");
}

TEST(Compare, ExtrusionOfHeldNames) {
  auto machine = [](const std::string &rule) {
    return "initial p; p -> q($x) : a($x) [_/_] R if $x != a; q($x) -> " + rule;
  };
  std::string anew = machine("r : a<^$z> [_/_] R if fresh $z;");
  std::string any = machine("r : a<^$z> [_/_] R;");
  EXPECT_EQ(verdicts(anew, any), "yyyy");
  EXPECT_EQ(verdicts(machine("r : a<^$x> [_/_] R;"), any), "nnnn");
  // A name that is never used may be renamed before the silent steps, too.
  std::string choose =
      "r($x, a) : tau [_/_] R; r($x, $y) -> s : a<^$y> [_/_] R;"
      "r($x, $y) -> r($x, $z) : tau [_/_] R";
  EXPECT_EQ(verdicts(machine(choose + ";"), machine(choose + " if $z != $x;")),
            "nyyy");
  std::string use = "s($x) -> r : a<$x> [_/_] R;";
  EXPECT_EQ(verdicts(machine("s($x) : a<^$z> [_/_] R if fresh $z;" + use),
                     machine("s($x) : a<^$z> [_/_] R;" + use)),
            "nnnn");
}

TEST(Compare, Processes) { checkPairs({100, 80}, randomProcessPair, 10); }

TEST(Compare, Machines) { checkPairs({100, 70}, randomMachinePair, 10); }

/// A machine that uses its tape, and the same without one of its lines.
std::string machineAndMutant(Random &random) {
  std::string text = randomOrbitFiniteMachine(random), mutant;
  SmallVector<StringRef> lines;
  StringRef(text).split(lines, '\n', -1, /*KeepEmpty=*/false);
  StringRef dropped = lines[random.below(lines.size())];
  for (StringRef line : lines)
    if (line != dropped || !line.contains("->"))
      mutant += line.str() + "\n";
  return text + pairSeparator + mutant;
}

TEST(Compare, MachinesWithTapes) {
  Oracle oracle;
  checkProperty({40, 60}, machineAndMutant, [&](const std::string &text) {
    return ModelPair(text).check(oracle);
  });
}

TEST(Compare, DirectMachines) {
  Oracle oracle;
  checkProperty({30, 70}, randomProcessPair, [&](const std::string &text) {
    ModelPair pair(text);
    Expected<rtm::Machine> direct =
        compileDirect(pair.processes[1], {.maxStates = 500});
    return llvm::errorToBool(direct.takeError()) ? Sample::Skipped
                                                 : pair.check(oracle, *direct);
  });
}

TEST(Compare, UniversalMachines) {
  Oracle oracle{{Equivalence::Branching, Equivalence::Weak},
                /*mayBeUndecided=*/true};
  checkProperty({10, 50}, randomProcessPair, [&](const std::string &text) {
    ModelPair pair(text);
    return pair.check(oracle,
                      llvm::cantFail(compileUniversal(pair.processes[1], {})));
  });
}

/// Two systems that share most of their transitions.
std::string randomSystemPair(Random &random) {
  unsigned size = random.between(2, 7);
  std::array<std::set<std::string>, 2> lines;
  for (unsigned i = 0; i < 2 * size; ++i) {
    std::string line = concat(
        {"(", std::to_string(i / 2), ",\"",
         random.pick<std::string>({"tau", "tau", "a", "a", "b"}), "\",",
         std::to_string(random.between(random.percent(75) ? i / 2 : 0, size)),
         ")\n"});
    for (std::set<std::string> &side : lines)
      if (random.percent(90))
        side.insert(line);
  }
  auto toText = [&](const std::set<std::string> &side) {
    return "des (0," + std::to_string(side.size()) + "," +
           std::to_string(size + 1) + ")\n" + llvm::join(side, "");
  };
  return toText(lines[0]) + pairSeparator + toText(lines[1]);
}

std::array<Lts, 2> parseSystems(StringRef text) {
  auto [left, right] = text.split(pairSeparator);
  return {parseAut(left), parseAut(right)};
}

TEST(CompareSystems, AgreesWithBothOracles) {
  Oracle oracle;
  checkProperty({600, 99}, randomSystemPair, [&](const std::string &text) {
    auto [left, right] = parseSystems(text);
    naive::Orbits orbits;
    std::array<Point, 2> sides{orbits.add(left), orbits.add(right)};
    for (Equivalence equivalence : allEquivalences) {
      Comparison actual = compare(left, right, {equivalence, {}, {}});
      EXPECT_EQ(
          actual.verdict == Verdict::Equivalent,
          naive::equivalent(naive::Equivalence(equivalence), left, right));
      if (!oracle.check(actual, equivalence, orbits, sides))
        return Sample::Skipped;
    }
    return Sample::Complete;
  });
  oracle.expectVariety(50);
}

/// Leaves `state` only some of its transitions. False if it is unreachable.
bool truncate(Lts &system, StateId state, Random &random) {
  std::set<StateId> reached{system.initial};
  for (size_t round = 0; round < system.stateCount; ++round)
    for (auto [from, label, to] : system.transitions)
      if (reached.contains(from))
        reached.insert(to);
  std::erase_if(system.transitions, [&](const lts::Transition &step) {
    return step.from == state && random.percent(70);
  });
  system.transitions.push_back({state, Lts::truncated, state});
  return reached.contains(state);
}

/// A difference that is found must be one of the whole systems.
TEST(CompareSystems, ProvesNothingFromTruncatedStates) {
  Oracle oracle;
  oracle.mayBeUndecided = true;
  checkProperty({600, 50}, randomSystemPair, [&](const std::string &text) {
    std::array<Lts, 2> whole = parseSystems(text), cut = parseSystems(text);
    Random random(text.size());
    Lts &victim = cut[random.below(2)];
    if (!truncate(victim, StateId(random.below(victim.stateCount)), random))
      return Sample::Trivial;
    naive::Orbits orbits;
    std::array<Point, 2> sides{orbits.add(whole[0]), orbits.add(whole[1])};
    for (Equivalence equivalence : allEquivalences) {
      SCOPED_TRACE(nameOf(equivalence).str() + " with\n" + print(victim));
      Comparison actual = compare(cut[0], cut[1], {equivalence, {}, {}});
      EXPECT_NE(actual.verdict, Verdict::Equivalent);
      naive::Game game(orbits, equivalence);
      if (actual.witness) {
        SCOPED_TRACE(describe(*actual.witness));
        for (unsigned side : {0, 1})
          EXPECT_EQ(naive::holds(*actual.witness, sides[side], game),
                    side == actual.witness->side);
      }
      if (actual.verdict == Verdict::Different) {
        EXPECT_FALSE(game.relates(sides[0], sides[1]));
      } else if (std::optional<unsigned> depth = actual.depthReached) {
        EXPECT_FALSE(naive::differInTrace(sides[0], sides[1], *depth, game));
      }
    }
    return Sample::Complete;
  });
}

/// Components that mostly talk to each other, and pass on their channels.
std::string randomHandshakes(Random &random) {
  auto name = [&] {
    return random.pick<std::string>({"c", "c", "d", "e", "x", "a"});
  };
  auto sequence = [&] {
    std::string text;
    for (unsigned i = random.between(1, 3); i > 0; --i)
      text += concat({name(),
                      random.pick<std::string>(
                          {"", "<>", "(x)", concat({"<", name(), ">"})}),
                      "."});
    return text +
           random.pick<std::string>({"0", "0", "b", "tau", "Loop(c, d)"});
  };
  std::string text = "def Loop(c, d) = c.d<>.Loop(d, c);\ninit new c, d, e.(0";
  for (unsigned i = random.between(2, 4); i > 0; --i) {
    text += " | " + sequence();
    if (random.percent(20))
      text += " + " + sequence();
    if (random.percent(15))
      text +=
          concat({" | !", name(), random.pick<std::string>({"", "<>", "(x)"})});
  }
  return text + ");";
}

void checkSkipping(Rounds rounds, const Generator &generate) {
  std::map<sem::InertSteps, unsigned> shrunk;
  checkProperty(rounds, generate, [&](const std::string &text) {
    Compiler compiler;
    pi::Module process = compiler.readProcess(text);
    std::optional<Lts> kept = compiler.tryExplore(process, View::pool(2), 400);
    if (!kept)
      return Sample::Skipped;
    for (auto mode : {sem::InertSteps::Skip, sem::InertSteps::SkipFreely}) {
      Lts skipped = orThrow(buildLts(process, View::pool(2), testLimits, mode));
      EXPECT_TRUE(
          agree(naive::Equivalence::DivergencePreserving, *kept, skipped));
      shrunk[mode] += skipped.stateCount < kept->stateCount ? 1 : 0;
    }
    return Sample::Complete;
  });
  for (auto mode : {sem::InertSteps::Skip, sem::InertSteps::SkipFreely})
    EXPECT_GE(shrunk[mode], hasAllRounds ? rounds.count / 20 : 1);
}

TEST(Confluence, KeepsTheBehaviourOfProcesses) {
  checkSkipping({300, 50}, randomProcess);
}

/// A token passes through about 100 cells, and then ends, leaves or goes round.
std::string randomLongRun(Random &random) {
  std::string last = std::to_string(random.between(95, 130));
  return concat({"def Cell(i, o) = i.o<>.Cell(i, o);\ninit new c[0..", last,
                 "].(a.c[0]<> | par k : 1..", last, ".Cell(c[k - 1], c[k]) | ",
                 random.pick<std::string>({"0", "Cell(c[" + last + "], c[0])",
                                           "c[" + last + "].(b + tau.c[0]<>)"}),
                 random.pick<std::string>({"", " | b"}), ");\n"});
}

TEST(Confluence, KeepsTheBehaviourOfLongRuns) {
  checkSkipping({10, 50}, randomLongRun);
}

TEST(Confluence, KeepsTheBehaviourOfHandshakes) {
  checkSkipping({1000, 70}, randomHandshakes);
}

} // namespace
} // namespace rtmpi::test
