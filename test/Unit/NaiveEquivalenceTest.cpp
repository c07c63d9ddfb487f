// The checker that the other tests trust.

#include "Unit/Support/Comparison.h"

#include "llvm/ADT/STLExtras.h"

#include <sstream>

namespace rtmpi::test {
namespace {

using lts::Lts;
using lts::StateId;
using lts::Transition;
using naive::Equivalence;

/// From triples such as "0 a 1  1 tau 0".
Lts triples(const std::string &text) {
  Lts result;
  std::istringstream in(text);
  std::string label;
  for (size_t from = 0, to = 0; in >> from >> label >> to;) {
    result.transitions.push_back(
        {StateId(from), result.labels.intern(label), StateId(to)});
    result.stateCount = std::max({result.stateCount, from + 1, to + 1});
  }
  return result;
}

/// The initial of each equivalence that holds.
std::string verdicts(const std::string &left, const std::string &right) {
  std::string holding;
  for (int kind = 0; kind < 4; ++kind)
    if (naive::equivalent(Equivalence(kind), triples(left), triples(right)))
      holding += "SDBW"[kind];
  return holding;
}

TEST(NaiveEquivalence, SeparatesTheFourEquivalences) {
  EXPECT_EQ(verdicts("0 a 0", "0 a 1  1 a 0"), "SDBW");
  EXPECT_EQ(verdicts("0 a 1", "0 tau 1  1 a 2  2 tau 3"), "DBW");
  EXPECT_EQ(verdicts("0 a 0  0 tau 0", "0 tau 1  1 tau 0  1 a 0"), "DBW");
  EXPECT_EQ(verdicts("0 a 1", "0 a 1  0 tau 0"), "BW");
  // a.(tau.b + c) with and without the summand a.b.
  std::string shared = "0 a 1  1 tau 2  2 b 3  1 c 3 ";
  EXPECT_EQ(verdicts(shared, shared + "0 a 2"), "W");
  EXPECT_EQ(verdicts("0 a 1  0 b 1", "0 tau 1  1 a 2  0 b 2"), "");
  EXPECT_EQ(verdicts("0 a 1  1 b 2  1 c 2", "0 a 1  0 a 2  1 b 3  2 c 3"), "");
}

TEST(NaiveEquivalence, ComparesOnlyWhatIsKnown) {
  auto agreeTo = [](unsigned depth, const char *left, const char *right) {
    return agree(Equivalence::DivergencePreserving, triples(left),
                 triples(right), View().toDepth(depth));
  };
  const char *cutOff = "0 a 1  1 tau 2  2 a 3  3 truncated 3";
  EXPECT_TRUE(agreeTo(2, "0 a 0", cutOff));
  EXPECT_FALSE(agreeTo(3, "0 a 0", cutOff));
  EXPECT_FALSE(agreeTo(3, cutOff, cutOff));
  EXPECT_TRUE(agreeTo(1, "0 a 1  1 b 2", cutOff));
  EXPECT_FALSE(agreeTo(2, "0 a 1  1 b 2", cutOff));
  EXPECT_FALSE(agreeTo(1, "0 a 1  1 tau 1", cutOff));
}

/// The conditions on a bisimulation, word for word, in one direction. Both
/// systems have at most `size` states, and a set of states is a bit mask.
struct Conditions {
  static constexpr unsigned size = 3;
  using Set = unsigned;

  static bool has(Set set, StateId state) {
    return (set >> state.index() & 1) != 0;
  }
  static Set only(StateId state) { return 1U << state.index(); }

  static Set after(const Lts &lts, Set sources, StringRef action) {
    Set targets = 0;
    for (auto [from, label, to] : lts.transitions)
      if (has(sources, from) && lts.labels[label] == action)
        targets |= only(to);
    return targets;
  }

  Set silently(Set states) const {
    for (unsigned i = 0; i < size; ++i)
      states |= after(defender, states, "tau");
    return states;
  }

  bool isAnswered(const Transition &step, StateId partner) const {
    StringRef action = attacker.labels[step.label];
    Set sources = only(partner);
    if (equivalence != Equivalence::Strong)
      sources = silently(sources);
    if (equivalence != Equivalence::Weak)
      sources &= partners[step.from.index()];
    Set targets = after(defender, sources, action);
    if (equivalence != Equivalence::Strong && action == "tau")
      targets |= sources;
    if (equivalence == Equivalence::Weak)
      targets = silently(targets);
    return (targets & partners[step.to.index()]) != 0;
  }

  /// Looks for an endless run that breaks the condition on divergence.
  bool divergesUnanswered(StateId state, StateId partner) const {
    Set successors = silently(after(defender, only(partner), "tau"));
    Set allowed = 0;
    for (unsigned i = 0; i < size; ++i)
      if (has(partners[i], partner) && (partners[i] & successors) == 0)
        allowed |= 1U << i;
    Set run = only(state) & allowed;
    for (unsigned i = 0; i < size; ++i)
      run = after(attacker, run, "tau") & allowed;
    return run != 0;
  }

  bool holdFor(StateId state, StateId partner) const {
    if (equivalence == Equivalence::DivergencePreserving &&
        divergesUnanswered(state, partner))
      return false;
    return llvm::all_of(attacker.transitions, [&](const Transition &step) {
      return step.from != state || isAnswered(step, partner);
    });
  }

  bool hold() const {
    for (StateId state : IdRange<StateId>{StateId(size)})
      for (StateId partner : IdRange<StateId>{StateId(size)})
        if (has(partners[state.index()], partner) && !holdFor(state, partner))
          return false;
    return true;
  }

  Equivalence equivalence;
  const Lts &attacker, &defender;
  std::array<Set, size> partners = {};
};

/// Tries every relation that holds the initial states.
bool hasBisimulation(Equivalence equivalence, const Lts &left,
                     const Lts &right) {
  constexpr unsigned size = Conditions::size;
  for (unsigned pairs = 1; pairs < 1U << size * size; pairs += 2) {
    Conditions forth{equivalence, left, right};
    Conditions back{equivalence, right, left};
    for (unsigned pair = 0; pair < size * size; ++pair) {
      forth.partners[pair / size] |= (pairs >> pair & 1) << pair % size;
      back.partners[pair % size] |= (pairs >> pair & 1) << pair / size;
    }
    if (forth.hold() && back.hold())
      return true;
  }
  return false;
}

/// Two systems, on a line each, that differ in a few transitions.
std::string randomPair(Random &random) {
  auto steps = [&](unsigned count) {
    std::string text;
    while (count-- > 0)
      text +=
          concat({std::to_string(random.below(Conditions::size)),
                  random.pick<std::string>({" tau ", " tau ", " a ", " b "}),
                  std::to_string(random.below(Conditions::size)), "  "});
    return text;
  };
  std::string shared = steps(random.between(2, 5));
  return concat({shared, steps(random.below(2)), "\n", shared, steps(1)});
}

TEST(NaiveEquivalence, AgreesWithTheDefinition) {
  std::set<std::string> seen;
  checkProperty({1000, 100}, randomPair, [&](const std::string &text) {
    auto [left, right] = StringRef(text).split('\n');
    std::string expected;
    for (int kind = 0; kind < 4; ++kind)
      if (hasBisimulation(Equivalence(kind), triples(left.str()),
                          triples(right.str())))
        expected += "SDBW"[kind];
    EXPECT_EQ(verdicts(left.str(), right.str()), expected);
    seen.insert(expected);
    return Sample::Complete;
  });
  EXPECT_EQ(seen, (std::set<std::string>{"SDBW", "DBW", "BW", "W", ""}));
}

} // namespace
} // namespace rtmpi::test
