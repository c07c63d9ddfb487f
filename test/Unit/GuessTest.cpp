// The guess-and-check machine against a naive checker of derivations.
//
// RTMPI_SEED=N sets the seed, and RTMPI_ROUNDS=N runs N times as many rounds.

#include "Passes/PiToRtm/Guess/Guess.h"
#include "Steering/Derivations.h"
#include "Unit/Support/GuessBench.h"
#include "Unit/Support/GuessCases.h"
#include "Unit/Support/RandomProof.h"

#include "Unit/Support/Compiler.h"
#include "Unit/Support/Property.h"
#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using namespace naive;

/// Has no constants, since a constant cannot be extruded.
GuessBench &bench() {
  static GuessBench shared(fromGlyphs("0"));
  return shared;
}

Tokens sourceOf(const Tokens &derivation) {
  return spell(parseProof(derivation).value().source);
}

class GuessTrial : public testing::Test {
protected:
  template <typename Round>
  void repeat(unsigned count, Round round) {
    for (count *= setting("RTMPI_ROUNDS"); count > 0; --count)
      round();
  }

  Proof smallProof(unsigned flawPercent = 0) {
    return randomProof(
        random, {random.between(0, 2), random.between(1, 3), flawPercent});
  }

  void add(const Proof &proof) { trial.add(spell(proof.source), spell(proof)); }

  testing::ScopedTrace trace{__FILE__, __LINE__,
                             "RTMPI_SEED=" +
                                 std::to_string(setting("RTMPI_SEED"))};
  Random random{setting("RTMPI_SEED")};
  Trial trial{bench()};
};

TEST(Guess, RunsThePapersExample) {
  GuessBench own(fromGlyphs(paperTerm));
  guess::Steering &machine = own.steering();
  ASSERT_EQ(llvm::toString(machine.start()), "");
  EXPECT_EQ(toGlyphs(orThrow(machine.term())), paperTerm.str());

  ASSERT_TRUE(orThrow(machine.guess(fromGlyphs(paperDerivation))));
  EXPECT_EQ(toGlyphs(orThrow(machine.tape())),
            "⟨(νz)(‾xz.0|x(y).0)-τ>(νz)(0|0)⟩");
  ASSERT_EQ(llvm::toString(machine.leaveExec(guess::abortState).takeError()),
            "");
  EXPECT_EQ(toGlyphs(orThrow(machine.term())), paperTerm.str());

  ASSERT_TRUE(orThrow(machine.guess(fromGlyphs(paperDerivation))));
  EXPECT_TRUE(orThrow(machine.leaveExec(guess::continueState)) ==
              guess::TapeAction{});
  EXPECT_EQ(toGlyphs(orThrow(machine.term())), "(νz)(0|0)");

  EXPECT_FALSE(orThrow(machine.guess(fromGlyphs(paperDerivation))));
  EXPECT_EQ(toGlyphs(orThrow(machine.term())), "(νz)(0|0)");
}

TEST(Guess, OnlyInitDependsOnTheProcess) {
  std::vector<std::string> rules =
      rulesOutsideInit(guess::buildMachine(fromGlyphs("0"), {}));
  ASSERT_FALSE(rules.empty());
  Tokens other = fromGlyphs("!(νa)(‾ba.0+τ.0)|b(c).c(s).0");
  EXPECT_EQ(rulesOutsideInit(guess::buildMachine(other, {"d"})), rules);
}

TEST_F(GuessTrial, KnownCases) {
  for (const auto &[fault, text, term] : guessCases) {
    SCOPED_TRACE(text.str());
    Tokens guessed = fromGlyphs(text);
    Tokens tape = term.empty() ? sourceOf(guessed) : fromGlyphs(term);
    std::vector<std::string> faults(fault.empty() ? 0 : 1, fault.str());
    EXPECT_EQ(trial.add(tape, guessed).faults, faults);
    // Once to perform the action, and once to give it up.
    if (faults.empty())
      trial.add(tape, guessed);
  }
}

TEST_F(GuessTrial, HostDerivations) {
  auto addTransitions = [&](const Process &process) {
    Tokens term = spell(process);
    guess::NameChoices names{{random.pick<std::string>({"x", "y", "z", "w"})}};
    if (random.percent(50))
      names.extruded = {"z", "w"};
    for (const guess::DerivationRef &derivation :
         orThrow(deriveTransitions(orThrow(guess::parseTerm(term)), names))) {
      Tokens guessed = encode(*derivation);
      EXPECT_TRUE(trial.add(term, guessed).isAccepted()) << toGlyphs(guessed);
    }
  };
  repeat(200, [&] { addTransitions(randomProcess(random, 4, true)); });
  // Few random terms can communicate; these mostly can.
  repeat(150, [&] { addTransitions(randomProof(random, {1, 2}).source); });
  EXPECT_EQ(trial.rules.size(), ruleCount)
      << testing::PrintToString(trial.rules);
}

TEST_F(GuessTrial, RandomDerivations) {
  repeat(1000, [&] { add(smallProof()); });
  repeat(100, [&] { add(randomProof(random, {4, 3})); });
  repeat(400, [&] { add(randomProof(random, {random.below(2), 5})); });
  EXPECT_EQ(trial.rules.size(), ruleCount);
}

TEST_F(GuessTrial, ViolatedSideConditions) {
  // Some are rare, so draw many and keep equally many of each.
  std::map<std::string, unsigned> counts;
  repeat(30'000, [&] {
    Proof proof = randomProof(random, {random.below(3), random.between(2, 4)});
    Judgement judgement = judge(spell(proof.source), spell(proof));
    if (judgement.faults.size() == 1 &&
        ++counts[judgement.faults[0]] <= 50 * setting("RTMPI_ROUNDS"))
      add(proof);
  });
  EXPECT_EQ(
      trial.loneFaults,
      (std::set<std::string>{"Alpha: α-equivalence", "Close-l: z ∉ fn(Q)",
                             "Close-r: z ∉ fn(Q)", "Inp: substitution",
                             "Open: z ≠ x", "Par-l: bn(α) ∉ fn(Q)",
                             "Par-r: bn(α) ∉ fn(Q)", "Rep-act: bn(α) ∉ fn(P)",
                             "Rep-close: z ∉ fn(P)", "Res: z ∉ α"}));
}

TEST_F(GuessTrial, WrongInferences) {
  repeat(6000, [&] {
    Proof proof;
    do
      proof = smallProof(20);
    while (judge(spell(proof.source), spell(proof)).faults.size() != 1);
    add(proof);
  });
  repeat(1000, [&] { add(smallProof(70)); });
}

TEST_F(GuessTrial, WrongRoots) {
  repeat(600, [&] {
    Proof proof = randomProof(random, {random.below(2), 3});
    Process other = random.percent(70) ? mutate(random, proof.source)
                                       : randomProcess(random, 3);
    trial.add(spell(other), spell(proof));
  });
  EXPECT_TRUE(trial.loneFaults.contains("root"));
}

TEST_F(GuessTrial, EveryChangeOfOneSign) {
  for (StringRef text :
       {paperDerivation.data(), "[∴⟨x(y).(!‾yx.0+τ.0)-xz>!‾zx.0+τ.0⟩]",
        "[[∴⟨‾xz.0-‾xz>0⟩]∴⟨(νz)‾xz.0-‾x(z)>0⟩]",
        "[[∴⟨τ.0-τ>0⟩]∴⟨!τ.0-τ>0|!τ.0⟩]"}) {
    Tokens derivation = fromGlyphs(text), term = sourceOf(derivation);
    for (const Tokens &mutant : neighbours(derivation))
      trial.add(term, mutant);
  }
}

TEST_F(GuessTrial, PartsLeftOut) {
  Tokens whole =
      fromGlyphs("[∴⟨(νz)(‾xz.0+τ.!x(y).0)-‾x(z)>(νz)(‾xz.0+τ.!x(y).0)⟩]");
  for (auto from = whole.begin(); from != whole.end(); ++from)
    for (auto to = from + 1; to != whole.end(); ++to) {
      Tokens rest(whole.begin(), from);
      rest.insert(rest.end(), to, whole.end());
      trial.add(fromGlyphs("0"), rest);
    }
}

TEST_F(GuessTrial, BracketsAndOperators) {
  std::vector<std::string> terms = {"0+0+0", "0|0|0", "!(0+0+0)", "!(0|0|0)"};
  for (StringRef unit : {"0", "!0", "τ.0", "‾xy.0", "x(y).0", "(0+0)"})
    terms.push_back(("(" + unit + "|0)").str());
  for (const std::string &term : terms)
    EXPECT_EQ(
        trial.add(fromGlyphs("0"), fromGlyphs("[∴⟨0-τ>" + term + "⟩]")).faults,
        std::vector<std::string>{"syntax"})
        << term;
}

TEST_F(GuessTrial, RandomChangesOfSigns) {
  repeat(3000, [&] {
    Proof proof = smallProof();
    Tokens mutant = mutate(random, spell(proof));
    std::optional<Proof> parsed = parseProof(mutant);
    trial.add(spell(parsed.value_or(proof).source), mutant);
  });
}

TEST_F(GuessTrial, RandomStrings) {
  repeat(2000, [&] {
    // After the start of a derivation, noise is met deeper in the parser.
    Tokens noise = random.percent(70) ? spell(smallProof()) : Tokens();
    noise.resize(random.below(noise.size() + 1));
    for (unsigned count = random.below(12); count > 0; --count)
      noise.push_back(random.pick(guessableTokens()));
    trial.add(spell(randomProcess(random, 3)), noise);
  });
}

// Last, since it looks at what all of the tests above have done.
TEST(GuessCoverage, EveryRuleOutsideInitFires) {
  const testing::UnitTest &tests = *testing::UnitTest::GetInstance();
  if (tests.test_to_run_count() != tests.total_test_count())
    GTEST_SKIP() << "needs all of the other tests";
  std::string unfired = bench().unfiredRules();
  EXPECT_TRUE(unfired.empty()) << "never fired:\n" << unfired;
}

} // namespace
} // namespace rtmpi::test
