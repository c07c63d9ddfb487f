// The prover of machines sees changed copies of emitted processes, with no
// search behind it. It must accept none that the naive checker refutes.

#include "Equivalence/Compare.h"
#include "Equivalence/Proof/Provers.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Unit/Support/Cases.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Mutant.h"

#include "llvm/Support/Regex.h"

namespace rtmpi::test {
namespace {

/// A finite machine that grows its tape at both ends, and reads it back.
const char *const sweeper = R"(
  initial s;
  s -> t : a [_/one] R;    t -> u : tau [_/two] L;    t -> u : b<> [_/one] L;
  u -> v : a [one/*] L;    v -> w : tau [_/two] R;    w -> x : c<a> [one/*] R;
  x -> y : a [one/*] L;    x -> y : b<> [two/one] L;  y -> v : tau [one/*] L;
  v -> z : c<b> [two/*] R; z -> y : tau [one/*] L;    y -> z : tau [two/*] R;
)";

const char *const stack = R"(
  initial top;
  top -> top : push($x) [_/item($x)] R;   top -> look : tau [_/_] L;
  look -> top : tau [*/*] R;              look -> back : pop<$x> [item($x)/_] L;
  back -> top : tau [*/*] R;
)";

/// This one compares names, and holds them in its states and two to a cell.
const char *const matcher = R"(
  initial s;
  s -> t($x) : a($x) [_/_] R;
  t($x) -> u : a($y) [_/two($x, $y)] L;
  u -> v : tau [_/_] R;
  v -> u : same<$x> [two($x, $x)/*] L;
  v -> w($y) : other<$x> [two($x, $y)/_] L if $x != $y;
  w($y) -> stop : $y<> [_/_] R;
)";

enum class Form : uint8_t { Plain, Core };
enum class Verdict : uint8_t { Agrees, Refuted, TooLarge };

bool isProved(const rtm::Machine &machine, const pi::Module &process) {
  return equiv::proveMachine(machine, process, {}).outcome ==
         equiv::ProofAttempt::Proved;
}

/// A machine and its process. Both have the constant `leak`, so that a mutant
/// can use a public name and yet receive the same names as the machine.
class Subject {
public:
  Subject(const std::string &source, Form form, View view)
      : machine(compiler.readMachine(source)),
        process(compiler.toProcess(machine)) {
    if (form == Form::Core) {
      process = compiler.toCore(process);
      machine = abbreviateEmptyTuples(machine);
    }
    process.constant("leak");
    for (pi::NameId id : process.constants())
      machine.constants.intern(process[id].spelling);
    addConstants(process);
    expected = reference({machine, naive::EndBlanks::Kept}, view);
  }

  bool isProved(const pi::Module &mutant) const {
    return test::isProved(machine, mutant);
  }

  Verdict judge(const pi::Module &mutant, uint64_t maxStates) const {
    Expected<lts::Lts> actual =
        buildLts(mutant, expected->view, {.maxStates = maxStates});
    if (!actual) {
      llvm::consumeError(actual.takeError());
      return Verdict::TooLarge;
    }
    return agree(naive::Equivalence::DivergencePreserving, expected->lts,
                 *actual, expected->view)
               ? Verdict::Agrees
               : Verdict::Refuted;
  }

  /// Each edit replaces the first match of a pattern in the process's text.
  using Edit = std::pair<std::string, std::string>;
  pi::Module edited(const std::vector<Edit> &edits) {
    std::string text = print(process);
    for (const auto &[pattern, replacement] : edits) {
      llvm::Regex regex(pattern, llvm::Regex::Newline);
      EXPECT_TRUE(regex.match(text)) << pattern << " is not in\n" << text;
      text = regex.sub(replacement, text);
    }
    pi::Module mutant = compiler.readProcess(text);
    addConstants(mutant);
    return mutant;
  }

  void expectRefused(const std::vector<Edit> &edits) {
    pi::Module mutant = edited(edits);
    EXPECT_FALSE(isProved(mutant)) << print(mutant);
    EXPECT_EQ(judge(mutant, 20'000), Verdict::Refuted) << print(mutant);
  }

  Compiler compiler;
  rtm::Machine machine;
  pi::Module process;
  std::optional<Reference> expected;

private:
  void addConstants(pi::Module &module) const {
    for (StringRef spelling : machine.constants)
      module.constant(spelling);
  }
};

class FalseProof : public testing::Test {
protected:
  void tryMutants(const Subject &subject, unsigned count) {
    ASSERT_TRUE(subject.expected);
    ASSERT_TRUE(subject.isProved(subject.process)) << print(subject.process);
    ASSERT_EQ(subject.judge(subject.process, 20'000), Verdict::Agrees);
    count = count * setting("RTMPI_ROUNDS") / (hasAllRounds ? 1 : 10);
    for (unsigned end = seen + count; seen < end && !HasFailure();)
      if (std::optional<pi::Module> mutant = mutate(subject.process, random))
        tryMutant(subject, *mutant);
  }

  /// A refusal claims nothing, so the checker sees only some of those.
  void tryMutant(const Subject &subject, const pi::Module &mutant) {
    ++seen;
    if (subject.isProved(mutant)) {
      ++accepted;
      EXPECT_EQ(subject.judge(mutant, 20'000), Verdict::Agrees)
          << print(subject.machine) << print(mutant);
    } else if (seen % 8 == 0) {
      ++refusalsChecked;
      refuted += subject.judge(mutant, 1'000) == Verdict::Refuted ? 1 : 0;
    }
  }

  Random random{setting("RTMPI_SEED")};
  unsigned seen = 0, accepted = 0, refusalsChecked = 0, refuted = 0;
};

TEST_F(FalseProof, NoneAmongRandomMutants) {
  View pool = View::pool(1), names = View::pool(2).toDepth(3);
  tryMutants({sweeper, Form::Plain, pool}, 500);
  tryMutants({sweeper, Form::Core, pool}, 300);
  tryMutants({readCase("counter.rtm"), Form::Plain, pool.toDepth(5)}, 300);
  tryMutants({stack, Form::Plain, names.toDepth(2)}, 250);
  tryMutants({stack, Form::Core, pool.toDepth(2)}, 150);
  tryMutants({matcher, Form::Plain, names}, 300);
  for (unsigned machines = 0; machines < 10;) {
    Subject subject(randomFiniteMachine(random), Form::Plain, pool);
    if (subject.expected && subject.expected->worth() == Sample::Complete) {
      tryMutants(subject, 20);
      ++machines;
    }
  }
  std::cout << "             " << seen << " mutants: " << accepted
            << " accepted; " << refuted << " refuted among " << refusalsChecked
            << " refusals that were checked\n";
  EXPECT_GT(accepted, seen / 50);
  EXPECT_GT(refuted, refusalsChecked / 4);
}

/// A pool can tell equivalent systems apart once they extrude names, so the
/// game judges these. It takes the whole systems, and may use no proof of them.
TEST_F(FalseProof, NoneAmongMutantsOfMachinesWithNames) {
  auto check = [&](const rtm::Machine &machine, const pi::Module &process) {
    ++seen;
    if (!isProved(machine, process))
      return;
    ++accepted;
    equiv::CompareOptions options{
        equiv::Equivalence::DivergencePreserving, 3, {.maxStates = 2'000}};
    options.usesProvers = false;
    EXPECT_NE(orThrow(equiv::compare(machine, process, options)).verdict,
              equiv::Verdict::Different)
        << print(machine) << print(process);
  };
  checkProperty({40, 20}, randomTranslatableMachine, [&](const auto &source) {
    Compiler compiler;
    rtm::Machine machine = compiler.readMachine(source);
    std::optional<pi::Module> process = compiler.tryToProcess(machine);
    if (!process || !isProved(machine, *process))
      return Sample::Skipped;
    for (unsigned round = 0; round < 10; ++round) {
      if (std::optional<rtm::Machine> mutant =
              mutate(compiler.readMachine(source), random))
        check(*mutant, *process);
      if (std::optional<pi::Module> mutant = mutate(*process, random))
        check(machine, *mutant);
    }
    return Sample::Complete;
  });
  std::cout << "             " << seen << " mutants: " << accepted
            << " accepted\n";
  EXPECT_GT(accepted, 0U);
  EXPECT_LT(accepted, seen);
}

/// The pool has a name, as an empty one would hide every bound output.
Subject counter(unsigned depth) {
  return {readCase("counter.rtm"), Form::Plain, View::pool(1).toDepth(depth)};
}

TEST_F(FalseProof, NoneForATapeThatFailsAtItsFifthCell) {
  // The end passes five symbols round, so all ends run the same code.
  std::vector<Subject::Edit> edits{
      {R"(\| BlankRight\(r, l, blank\))",
       "| Far(r, l, blank, blank, blank, blank, leak)"},
      {"^init", "def Far(t, l, a, b, c, d, e) = new r, u.t<l, r, u, a>.u(x)."
                "(Cell(t, l, r, u, x) | Far(r, t, b, c, d, e, a));\ninit"}};
  Subject near = counter(2);
  EXPECT_EQ(near.judge(near.edited(edits), 20'000), Verdict::Agrees);
  counter(5).expectRefused(edits);
}

TEST_F(FalseProof, NoneWhereTheInterfaceIsNotPrivate) {
  Subject subject = counter(3);
  subject.expectRefused(
      {{R"((new s_start.*), left, right\.)", R"(\1, right.)"}});
  subject.expectRefused({{R"(zero\.)", "zero.leak<read>."}});
  subject.expectRefused({{R"(\| read\(f\))", "| leak<left> | read(f)"}});
}

TEST_F(FalseProof, NoneWithASecondReceiver) {
  Subject subject = counter(3);
  for (std::string rival : {"read(x)", "write(x)", "left", "s_back", "d_one"})
    subject.expectRefused({{R"(\| read\(f\))", "| " + rival + " | read(f)"}});
  subject.expectRefused({{R"(\| Head\(r)", "| r(a, b, c, d) | Head(r"}});
}

TEST_F(FalseProof, NoneWithAddedDivergence) {
  // The counter can always diverge, so this takes a machine that cannot.
  Subject subject("initial p; p -> q : a [_/x] R; q -> r : b [_/x] L;",
                  Form::Plain, View::pool(0));
  ASSERT_TRUE(subject.isProved(subject.process));
  Subject::Edit spin{"^init", "def Spin = tau.Spin;\ninit"};
  subject.expectRefused({spin, {R"(\| read\(f\))", "| Spin | read(f)"}});
  subject.expectRefused({spin, {R"(s_r<>\.f<>)", "(Spin | s_r<>.f<>)"}});
  subject.expectRefused({spin, {R"(s_r<>\.f<>)", "Spin"}});
  subject.expectRefused({spin, {R"(= Cell\(t)", "= Spin | Cell(t"}});
}

/// A state with many rules is checked channel by channel. On `b` alone the
/// process does not hold `x`, and could extrude it as the changed machines do.
TEST_F(FalseProof, NoneWhereAMachineExtrudesANameThatAnotherRuleUses) {
  for (unsigned ruleCount : {0, 40}) {
    std::string rules = "initial s; s -> t($x) : a($x) [_/k] R;"
                        "t($x) -> u : c<$x> [_/_] L;"
                        "t($x) -> u : b<^$z> [_/_] L if fresh $z;";
    for (unsigned i = 0; i < ruleCount; ++i)
      rules += "t($x) -> u : c" + std::to_string(i) + " [_/_] L;";
    Compiler compiler;
    pi::Module process = compiler.toProcess(compiler.readMachine(rules));
    EXPECT_TRUE(isProved(compiler.readMachine(rules), process));
    for (const char *rule : {"t($x) -> u : b<^$z> [_/_] L;",
                             "t($x) -> u : b<^$x> [_/_] L if fresh $x;"})
      EXPECT_FALSE(isProved(compiler.readMachine(rules + rule), process))
          << ruleCount << ' ' << rule;
  }
}

/// The rule that halts the machine fires once, as step 47,176,870. No search
/// gets that far, and the changed rule shows an action that the machine lacks.
TEST_F(FalseProof, NoneWhereOnlyTheLastStepOfTheBusyBeaverDiffers) {
  std::string rules = R"(
    initial A;
    A -> B : tau [_/1] R;  A -> C : tau [1/1] L;  B -> C : tau [_/1] R;
    B -> B : tau [1/1] R;  C -> D : tau [_/1] R;  C -> E : tau [1/_] L;
    D -> A : tau [_/1] L;  D -> D : tau [1/1] L;  E -> A : tau [1/_] L;
  )";
  Compiler compiler;
  const rtm::Machine machines[] = {
      compiler.readMachine(rules + "E -> halt : tau [_/1] R;"),
      compiler.readMachine(rules + "E -> halt : done<A> [_/1] R;")};
  for (const rtm::Machine &source : machines) {
    pi::Module process = compiler.toProcess(source);
    for (const pi::Module &term : {process, compiler.toCore(process)})
      for (const rtm::Machine &machine : machines)
        EXPECT_EQ(equiv::proveMachine(machine, term, {}).outcome,
                  &machine == &source ? equiv::ProofAttempt::Proved
                                      : equiv::ProofAttempt::Failed);
  }
}

} // namespace
} // namespace rtmpi::test
