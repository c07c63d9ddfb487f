// A symbolic machine behaves as its process does, whichever names are equal.
// Each table is printed and read back, and the naive game judges it.

#include "Equivalence/Compare.h"
#include "Passes/PiToRtm/PiToRtm.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/NaiveGame.h"
#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using equiv::Equivalence;
using Words = std::vector<std::string>;

/// Small processes that compare the names they receive or extrude, often twice,
/// and use them as channels. The constants `a` and `b` come first in a scope.
class NameUser {
public:
  explicit NameUser(Random &random) : random(random) {}

  std::string source() {
    std::string body = prefix({"a", "b", "p", "q"}, 2, /*mayCall=*/true);
    std::string start = prefix({"a", "b"}, random.between(3, 4), true);
    return (hasCall ? "def P(p, q) = " + body + ";\n" : "") + "init " + start +
           ";\n";
  }

private:
  std::string name(const Words &scope) {
    size_t first = scope.size() > 2 && random.percent(70) ? 2 : 0;
    return scope[first + random.below(scope.size() - first)];
  }

  std::string prefix(Words scope, unsigned depth, bool mayCall) {
    std::string channel = name(scope), text;
    std::string bound = "x" + std::to_string(scope.size());
    unsigned kind = random.below(scope.size() == 2 ? 6 : 12);
    if (kind < 6) {
      text = kind < 4 ? channel + "(" + bound + ")"
                      : "new " + bound + "." + channel + "<" + bound + ">";
      scope.push_back(bound);
    } else if (kind < 9) {
      text = channel + "<" + name(scope) + ">";
    } else {
      text = kind == 9 ? "tau" : channel + (kind == 10 ? "<>" : "()");
    }
    return depth == 0 ? text : text + "." + term(scope, depth - 1, mayCall);
  }

  std::string term(Words scope, unsigned depth, bool mayCall) {
    unsigned kind = random.below(12), half = depth / 2;
    if (kind < 4) {
      std::string left = name(scope), right = random.pick(scope);
      std::string test = "[" + left + (kind < 2 ? "=" : "!=") + right + "]";
      return test + (random.percent(30) ? term(scope, depth, mayCall)
                                        : prefix(scope, depth, mayCall));
    }
    if (kind < 6)
      return concat({"(", term(scope, half, mayCall), " + ",
                     term(scope, half, mayCall), ")"});
    if (kind < 8) {
      std::string binder;
      if (random.percent(25)) {
        scope.push_back("x" + std::to_string(scope.size()));
        binder = "new " + scope.back() + ".";
      }
      return concat({binder, "(", prefix(scope, half, false), " | ",
                     prefix(scope, half, false), ")"});
    }
    if (kind == 8 && mayCall) {
      hasCall |= !llvm::is_contained(scope, "p");
      return concat({"P(", name(scope), ", ", name(scope), ")"});
    }
    return prefix(scope, depth, mayCall);
  }

  Random &random;
  bool hasCall = false;
};

std::string randomNameUser(Random &random) { return NameUser(random).source(); }

std::optional<rtm::Machine> compileIfSmall(const pi::Module &process) {
  Expected<rtm::Machine> machine = compileDirect(
      process, {.maxStates = 40}, {}, UINT64_MAX, NameHandling::Symbolic);
  if (llvm::errorToBool(machine.takeError()))
    return std::nullopt;
  return std::move(*machine);
}

Sample judge(Compiler &compiler, const pi::Module &process,
             const rtm::Machine &machine, Equivalence equivalence) try {
  std::string table = print(machine);
  rtm::Machine read = compiler.readMachine(table);
  naive::Orbits orbits;
  naive::Point source = orbits.add(process), result = orbits.add(read);
  EXPECT_TRUE(naive::Game(orbits, equivalence).relates(source, result))
      << table;
  return machine.rules.size() < 2 ? Sample::Trivial : Sample::Complete;
} catch (const naive::TooLarge &) {
  return Sample::Skipped;
}

std::set<std::string> kindsOfRules(const rtm::Machine &machine) {
  std::set<std::string> kinds;
  for (const rtm::Rule &rule : machine.rules) {
    bool isSilent = rule.label.kind == ActionKind::Tau;
    if (!isSilent && rule.label.channel.isVariable())
      kinds.insert("a variable as a channel");
    for (const rtm::Guard &guard : rule.guards) {
      if (guard.kind == rtm::Guard::Kind::Fresh) {
        kinds.insert("an extrusion");
        continue;
      }
      kinds.insert(guard.right.isVariable() ? "a test of two variables"
                                            : "a test for a constant");
      kinds.insert(isSilent ? "a guard on a silent step"
                            : "a guard on a visible step");
    }
  }
  return kinds;
}

TEST(SymbolicMachine, IsStronglyBisimilar) {
  std::map<std::string, unsigned> counts;
  checkProperty({5050, 85}, randomNameUser, [&](const std::string &source) {
    Compiler compiler;
    pi::Module process = compiler.readProcess(source);
    std::optional<rtm::Machine> machine = compileIfSmall(process);
    if (!machine)
      return Sample::Skipped;
    Sample worth = judge(compiler, process, *machine, Equivalence::Strong);
    for (const std::string &kind : kindsOfRules(*machine))
      counts[kind] += worth == Sample::Complete ? 1 : 0;
    return worth;
  });
  if (!hasAllRounds || HasFailure())
    return;
  EXPECT_EQ(counts.size(), 6U);
  for (const auto &[kind, count] : counts) {
    std::cout << "             " << count << " with " << kind << "\n";
    EXPECT_GE(count, 400U) << kind;
  }
}

Sample reducesAndGoesBack(const std::string &source) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  std::optional<rtm::Machine> machine = compileIfSmall(process);
  if (!machine)
    return Sample::Skipped;
  auto expectToGoBack = [&](const rtm::Machine &table) {
    SCOPED_TRACE(print(table));
    pi::Module back = compiler.toTapelessProcess(table);
    EXPECT_EQ(
        orThrow(equiv::compare(table, back, {Equivalence::Strong, {}, {}}))
            .verdict,
        equiv::Verdict::Equivalent);
  };
  expectToGoBack(*machine);
  Sample worth = Sample::Complete;
  for (Equivalence equivalence :
       {Equivalence::Strong, Equivalence::DivergencePreserving,
        Equivalence::Branching, Equivalence::Weak}) {
    ReducedMachine reduced =
        orThrow(compileReduced(process, equivalence, {}, {},
                               bounds::reductionWork, NameHandling::Symbolic));
    worth =
        std::min(worth, judge(compiler, process, reduced.machine, equivalence));
    if (equivalence == Equivalence::Weak)
      expectToGoBack(reduced.machine);
  }
  return worth;
}

TEST(SymbolicMachine, ReducesAndGoesBackToAProcess) {
  checkProperty({300, 75}, randomNameUser, reducesAndGoesBack);
}

TEST(SymbolicMachine, ReducesAndGoesBackForTheWholeCalculus) {
  checkProperty({60, 40}, randomProcess, reducesAndGoesBack);
}

} // namespace
} // namespace rtmpi::test
