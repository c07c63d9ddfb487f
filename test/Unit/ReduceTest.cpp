#include "Equivalence/Reduce.h"
#include "IR/Verifier.h"
#include "Unit/Support/NaiveEquivalence.h"
#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

#include <numeric>
#include <set>
#include <sstream>

namespace rtmpi::test {
namespace {

using equiv::Equivalence;
using lts::Lts;
using lts::StateId;

void addStep(Lts &system, size_t from, StringRef label, size_t to) {
  system.transitions.push_back(
      {StateId(from), system.labels.intern(label), StateId(to)});
  system.stateCount = std::max({system.stateCount, from + 1, to + 1});
}

/// From lines `FROM LABEL TO`.
Lts parse(const std::string &text) {
  Lts system;
  std::istringstream in(text);
  std::string label;
  for (size_t from = 0, to = 0; in >> from >> label >> to;)
    addStep(system, from, label, to);
  return system;
}

std::string print(const Lts &system) {
  std::ostringstream out;
  for (auto [from, label, to] : system.transitions)
    out << from.index() << ' ' << system.labels[label].str() << ' '
        << to.index() << '\n';
  return out.str();
}

/// Most steps go a short way forward, which gives long silent runs and many
/// rounds of splitting.
std::string randomSystem(Random &random, unsigned fewest, unsigned most) {
  unsigned size = random.between(fewest, most);
  unsigned silent = random.between(20, 70), jumps = random.below(60) / fewest;
  unsigned others = random.below(50) / fewest;
  std::set<std::string> lines;
  for (unsigned from = 0; from < size; ++from)
    for (unsigned i = random.between(1, 3); i > 0; --i) {
      unsigned to = random.percent(jumps) ? random.below(size)
                                          : from + random.between(1, 2);
      const char *visible = random.percent(others) ? " b " : " a ";
      lines.insert(concat({std::to_string(from),
                           random.percent(silent) ? " tau " : visible,
                           std::to_string(to), "\n"}));
    }
  return std::accumulate(lines.begin(), lines.end(), std::string());
}

std::string smallSystem(Random &random) { return randomSystem(random, 1, 10); }
std::string longSystem(Random &random) { return randomSystem(random, 60, 120); }

Lts startingAt(const Lts &system, size_t state) {
  Lts copy = parse(print(system));
  copy.stateCount = system.stateCount;
  copy.initial = StateId(state);
  return copy;
}

class Reduce : public testing::TestWithParam<Equivalence> {
protected:
  static equiv::Quotient reduce(const Lts &system) {
    return llvm::cantFail(equiv::reduce(system, GetParam(), {}));
  }
  static Expected<std::vector<uint32_t>> findClasses(const Lts &system,
                                                     const Limits &limits) {
    auto [graph, image] = equiv::collapse(system, GetParam());
    auto classes = equiv::findClasses(graph, GetParam(), limits);
    if (!classes)
      return classes.takeError();
    for (uint32_t &state : image)
      state = (*classes)[state];
    return std::move(image);
  }
  static std::vector<uint32_t> classesOf(const Lts &system) {
    return llvm::cantFail(findClasses(system, {}));
  }
  static bool agree(const Lts &left, size_t leftState, const Lts &right,
                    size_t rightState) {
    return naive::equivalent(static_cast<naive::Equivalence>(GetParam()),
                             startingAt(left, leftState),
                             startingAt(right, rightState));
  }
  static size_t countClasses(const Lts &system) {
    std::vector<uint32_t> classes = classesOf(system);
    return *std::max_element(classes.begin(), classes.end()) + 1;
  }
  static bool isStrong() { return GetParam() == Equivalence::Strong; }
  static bool isWeak() { return GetParam() == Equivalence::Weak; }
};

TEST_P(Reduce, ClassesAreThoseOfTheDefinition) {
  checkProperty({100, 100}, smallSystem, [](const std::string &text) {
    Lts system = parse(text);
    std::vector<uint32_t> classes = classesOf(system);
    for (size_t i = 0; i < system.stateCount; ++i)
      for (size_t j = 0; j < i; ++j)
        EXPECT_EQ(classes[i] == classes[j], agree(system, i, system, j))
            << i << " and " << j;
    return Sample::Complete;
  });
}

TEST_P(Reduce, QuotientIsEquivalentAndLeast) {
  checkProperty({100, 100}, smallSystem, [](const std::string &text) {
    Lts system = parse(text);
    auto [quotient, representatives] = reduce(system);
    Diagnostics diagnostics(llvm::errs());
    EXPECT_TRUE(verify(quotient, diagnostics));
    EXPECT_EQ(representatives.front(), system.initial);
    for (size_t i = 0; i < quotient.stateCount; ++i) {
      EXPECT_TRUE(agree(system, representatives[i].index(), quotient, i));
      for (size_t j = 0; j < i; ++j)
        EXPECT_FALSE(agree(quotient, i, quotient, j)) << i << " and " << j;
    }
    EXPECT_EQ(print(reduce(quotient).lts), print(quotient));
    return Sample::Complete;
  });
}

TEST_P(Reduce, NoTransitionOfTheQuotientCanGo) {
  checkProperty({100, 100}, smallSystem, [](const std::string &text) {
    Lts quotient = reduce(parse(text)).lts;
    for (size_t i = 0; i < quotient.transitions.size(); ++i) {
      Lts fewer = startingAt(quotient, 0);
      fewer.transitions.erase(fewer.transitions.begin() + i);
      size_t source = quotient.transitions[i].from.index();
      EXPECT_FALSE(agree(quotient, source, fewer, source)) << i;
    }
    return Sample::Complete;
  });
}

// Only blocks of this size are peeled. A state and its twin, whose numbers run
// the other way, must never be parted.
TEST_P(Reduce, LongSystemsKeepTheirTwins) {
  checkProperty({10, 100}, longSystem, [](const std::string &text) {
    Lts system = parse(text), both = parse(text);
    size_t last = 2 * system.stateCount - 1;
    for (auto [from, label, to] : system.transitions)
      addStep(both, last - from.index(), system.labels[label],
              last - to.index());
    std::vector<uint32_t> classes = classesOf(both);
    EXPECT_TRUE(std::equal(classes.begin(), classes.end(), classes.rbegin()));
    Lts quotient = reduce(both).lts;
    EXPECT_TRUE(agree(system, 0, quotient, 0));
    for (size_t i = 1; i < quotient.stateCount; i += 16)
      EXPECT_FALSE(agree(quotient, i - 1, quotient, i)) << i;
    return Sample::Complete;
  });
}

TEST_P(Reduce, UnknownStatesStayApart) {
  std::string text = "0 a 1\n0 a 2\n1 truncated 1\n2 truncated 2\n";
  EXPECT_EQ(print(reduce(parse(text)).lts), text);
  EXPECT_EQ(countClasses(parse(text)), 3U);
}

TEST_P(Reduce, ALoneSilentStepToAnUnknownStateIsInert) {
  std::string text = "0 tau 1\n1 truncated 1\n";
  EXPECT_EQ(print(reduce(parse(text)).lts),
            isStrong() ? text : "0 truncated 0\n");
}

constexpr size_t length = 100'000;

Lts chain(const std::function<void(Lts &, size_t)> &addLink) {
  Lts system;
  for (size_t i = 0; i < length; ++i)
    addLink(system, i);
  return system;
}

TEST_P(Reduce, LongChains) {
  auto plain = [](StringRef even, StringRef odd) {
    return chain([&](Lts &system, size_t i) {
      addStep(system, i, i % 2 == 0 ? even : odd, i + 1);
    });
  };
  EXPECT_EQ(countClasses(plain("a", "a")), length + 1);
  EXPECT_EQ(countClasses(plain("tau", "tau")), isStrong() ? length + 1 : 1);
  EXPECT_EQ(countClasses(plain("tau", "a")), length / (isStrong() ? 1 : 2) + 1);
}

TEST_P(Reduce, LongSilentChainsWithExits) {
  auto check = [](size_t classCount, auto addExit) {
    Lts system = chain([&](Lts &system, size_t i) {
      addStep(system, i, "tau", i + 1);
      addExit(system, i);
    });
    if (!isWeak())
      return [&] { EXPECT_EQ(countClasses(system), classCount); }();
    auto classes = findClasses(system, {.maxMemoryMiB = 32});
    EXPECT_EQ(llvm::toString(classes.takeError()),
              "more than 32 MiB needed (--max-memory)");
  };
  check(length + 1, [](Lts &system, size_t i) {
    addStep(system, i, "a" + std::to_string(i), length);
  });
  check(length + 1,
        [](Lts &system, size_t i) { addStep(system, i, "a", i + 1); });
  // Each exit leads into a second chain, at another distance from its end.
  check(2 * length + 1, [](Lts &system, size_t i) {
    addStep(system, i, "a", length + i + 1);
    addStep(system, length + i + 1, "b", length + i);
  });
}

INSTANTIATE_TEST_SUITE_P(Each, Reduce,
                         testing::Values(Equivalence::Strong,
                                         Equivalence::DivergencePreserving,
                                         Equivalence::Branching,
                                         Equivalence::Weak));

} // namespace
} // namespace rtmpi::test
