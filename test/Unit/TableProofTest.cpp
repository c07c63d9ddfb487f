// The prover of two tables has no search behind it here. It must see through
// every disguise, and accept no mutant that the naive checker tells apart.

#include "Equivalence/Proof/Provers.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Mutant.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::test {
namespace {

using rtm::Machine;
using rtm::Rule;
using rtm::Symbol;

bool isProved(const Machine &left, const Machine &right) {
  return equiv::proveTables(left, right).outcome == equiv::ProofAttempt::Proved;
}

/// Copies each state, and lets each rule enter the original or the copy.
void duplicateStates(Machine &machine, Random &random) {
  auto copyOf = [&](rtm::TagId tag) {
    return machine.tags.intern(machine.tags[tag].str() + " again");
  };
  for (Rule rule : std::vector(machine.rules)) {
    rule.source.tag = copyOf(rule.source.tag);
    machine.rules.push_back(std::move(rule));
  }
  for (Rule &rule : machine.rules)
    if (random.percent(50))
      rule.target.tag = copyOf(rule.target.tag);
}

/// Leaves out rules with `fresh`, which would also concern the new variables.
void writeOutWildcards(Machine &machine, Random &random) {
  std::vector<Symbol> symbols{Symbol::blank()};
  for (const Rule &rule : machine.rules) {
    Symbol symbol = rule.write;
    for (size_t i = 0; i < symbol.term.names.size(); ++i)
      if (!machine.isFinite())
        symbol.term.names[i] =
            machine.variables.intern("cell" + std::to_string(i));
    if (symbol != Symbol::any() && !llvm::is_contained(symbols, symbol))
      symbols.push_back(symbol);
  }
  auto isFresh = [](const rtm::Guard &guard) {
    return guard.kind == rtm::Guard::Kind::Fresh;
  };
  for (const Rule &rule : std::exchange(machine.rules, {})) {
    bool stays = rule.read != Symbol::any() || random.percent(30) ||
                 llvm::any_of(rule.guards, isFresh);
    for (const Symbol &read : stays ? std::vector{rule.read} : symbols) {
      Rule &copy = machine.rules.emplace_back(rule);
      copy.read = read;
      if (copy.write == Symbol::any() && random.percent(50))
        copy.write = read;
    }
  }
}

/// Gives the spellings of the table to other entries, so that they mislead.
template <typename Id>
void respell(StringTable<Id> &table, Random &random) {
  std::vector<std::string> spellings(table.begin(), table.end());
  random.shuffle(spellings);
  table = {};
  for (const std::string &spelling : spellings)
    table.intern(spelling);
}

Machine disguise(Machine machine, Random &random) {
  if (random.percent(50))
    duplicateStates(machine, random);
  if (random.percent(50))
    writeOutWildcards(machine, random);
  respell(machine.tags, random);
  respell(machine.variables, random);
  random.shuffle(machine.rules);
  for (Rule &rule : machine.rules)
    std::reverse(rule.guards.begin(), rule.guards.end());
  return machine;
}

class TableProof : public testing::Test {
protected:
  void tryVariantsOf(const std::string &source) {
    Compiler compiler;
    Machine machine = compiler.readMachine(source);
    std::optional<Reference> expected =
        reference({machine}, View::pool(2), effort);
    for (unsigned round = 0; expected && round < 20; ++round) {
      Machine variant = disguise(compiler.readMachine(source), random);
      if (round == 0) {
        ++disguised;
        seenThrough += check(machine, variant, *expected) ? 1 : 0;
      } else if (auto mutant = mutate(std::move(variant), random)) {
        harmless += check(machine, *mutant, *expected) ? 1 : 0;
      }
    }
  }

  /// Returns whether the prover accepts the variant.
  bool check(const Machine &machine, const Machine &variant,
             const Reference &expected) {
    bool isAccepted = random.percent(50) ? isProved(machine, variant)
                                         : isProved(variant, machine);
    auto actual = naive::stateSpace({variant}, expected.view, effort);
    if (actual && !agree(naive::Equivalence::Strong, expected.lts, *actual,
                         expected.view)) {
      ++toldApart;
      EXPECT_FALSE(isAccepted) << print(machine) << print(variant);
    }
    return isAccepted;
  }

  static constexpr size_t effort = 3'000;
  Random random{setting("RTMPI_SEED")};
  unsigned toldApart = 0, harmless = 0, disguised = 0, seenThrough = 0;
};

TEST_F(TableProof, AcceptsDisguisesAndNoMutantThatDiffers) {
  unsigned goal = (hasAllRounds ? 2'000 : 200) * setting("RTMPI_ROUNDS");
  while (toldApart < goal && disguised < goal && !HasFailure())
    for (auto generate : {randomFiniteMachine, randomOrbitFiniteMachine,
                          randomTranslatableMachine})
      tryVariantsOf(generate(random));
  std::cout << "             " << toldApart << " mutants told apart; accepted "
            << harmless << " harmless mutants, and " << seenThrough << " of "
            << disguised << " disguises\n";
  EXPECT_GE(toldApart, goal);
  EXPECT_GT(harmless, goal / 10);
  EXPECT_GT(seenThrough, disguised * 99 / 100);
}

/// Each pair differs in a way that few random mutants do.
TEST_F(TableProof, RefusesNearMisses) {
  const std::string stores = "initial s; s -> t : a($x) [_/m($x)] R;"
                             "t -> u : tau [_/_] L;";
  const std::string marks = "initial s; s -> t : a [_/x] R; t -> u : a [_/_] L;"
                            "u -> u : b [x/x] R;";
  const std::string fresh = "initial s; s -> t : a($x) [_/_] R if fresh $x;";
  const std::string holds = "s($x) -> t : $x<a, b> [_/_] R;";
  const std::pair<std::string, std::string> pairs[] = {
      {fresh, "names b;" + fresh},
      {"initial s(a);" + holds, "initial s(b);" + holds},
      {stores + "u -> v : b($y) [*/*] R if fresh $y;",
       stores + "u -> v : b($y) [m($x)/*] R if fresh $y;"
                "u -> v : b($y) [_/*] R if fresh $y;"},
      {marks + "s -> t : c [_/x] R;", marks + "s -> t : c [_/y] R;"},
      {"initial s; s -> s : a [_/x] R; s -> s : b [x/_] R;",
       "initial s; s -> s : a [x/_] R; s -> s : b [_/x] R;"}};
  for (const auto &[one, other] : pairs) {
    Compiler compiler;
    Machine left = compiler.readMachine(one);
    Machine right = compiler.readMachine(other);
    EXPECT_TRUE(isProved(left, left) && isProved(right, right)) << one;
    EXPECT_FALSE(isProved(left, right) || isProved(right, left)) << one;
  }
}

TEST_F(TableProof, RefusesARuleThatWouldTakeQuadraticRoom) {
  std::string objects = "$x";
  for (unsigned i = 0; i < 1'000; ++i)
    objects += ", $x" + std::to_string(i);
  std::string source = "initial s; s -> t : a(" + objects + ") [_/_] R";
  Compiler compiler;
  Machine plain = compiler.readMachine(source + ";");
  Machine guarded = compiler.readMachine(source + " if fresh $x;");
  EXPECT_TRUE(isProved(plain, plain));
  EXPECT_FALSE(isProved(guarded, guarded));
}

/// Only their distance from the start tells the symbols of this ring apart.
TEST_F(TableProof, PairsSymbolsThatAreUsedAlike) {
  std::string source = "initial s0;";
  for (unsigned i = 0; i < 12; ++i) {
    std::string own = std::to_string(i), next = std::to_string((i + 1) % 12);
    source += concat({"s", own, " -> s", next, " : a [*/m", own, "] R;", "s",
                      own, " -> s", own, " : b [m", own, "/*] L;"});
  }
  Compiler compiler;
  for (unsigned round = 0; round < 10; ++round)
    EXPECT_TRUE(isProved(compiler.readMachine(source),
                         disguise(compiler.readMachine(source), random)));
}

} // namespace
} // namespace rtmpi::test
