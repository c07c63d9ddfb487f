// The universal machine, printed and parsed back, against its process.

#include "Passes/PiToRtm/PiToRtm.h"

#include "Unit/Support/Cases.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"

#include "llvm/ADT/DenseSet.h"

namespace rtmpi::test {
namespace {

using naive::Equivalence;

rtm::Machine printedAndParsed(Compiler &compiler, const pi::Module &process) {
  return compiler.readMachine(
      print(llvm::cantFail(compileUniversal(process, Limits()))));
}

testing::AssertionResult executes(const rtm::Machine &machine,
                                  const Reference &expected) {
  lts::Lts actual = orThrow(buildLts(
      machine, expected.view, {.maxStates = 200'000}, sem::InertSteps::Skip));
  return agree(Equivalence::Branching, expected.lts, actual, expected.view);
}

void checkSource(const std::string &source, ArrayRef<View> views) {
  SCOPED_TRACE(source);
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  rtm::Machine machine = printedAndParsed(compiler, process);
  for (View view : views)
    EXPECT_TRUE(executes(machine, {compiler.explore(process, view), view}));
}

TEST(Universal, ExecutesTheCases) {
  for (const char *name :
       {"buffer2", "capture", "derivation", "echo", "extrude", "replicate",
        "summands", "swap", "tuples"})
    checkSource(readCase(std::string(name) + ".pi"),
                {View::orbits(), View::pool(2)});
}

TEST(Universal, ExecutesAnInfiniteProcessToADepth) {
  checkSource(readCase("server.pi"),
              {View::orbits().toDepth(3), View::pool(2).toDepth(3)});
}

/// Each of these would grow for ever if something dead stayed on the tape.
TEST(Universal, TidiesUp) {
  for (const char *source : {
           "def P = a.(P | 0 | new x.0); init P;",
           "def Z = 0; def P = a.(Z | P | [a = b]c); init P;",
           "def P = a.(P | [a = b]c + [a != a]d | ![a = b]c); init P;",
           "def P(x) = new y.(a.P(y) + x); init new x.P(x);",
           "init !new x.(tau + x);",
       })
    checkSource(source, {View::orbits()});
}

/// With one name, the second output is possible only if the name received is no
/// longer free, though the tape still holds it.
TEST(Universal, ExtrudesANameThatOnlyLooksHeld) {
  for (const char *source : {
           "init a(x).new p.(b<p> | ([p = x]c + d));",
           "def Drop(x) = d; init a(x).new p.(b<p>.p + Drop(x));",
           "def Keep(x) = d.x; init a(x).new p.(b<p>.p + Keep(x));",
       })
    checkSource(source, {View::pool(1), View::pool(2)});
}

Sample processMatchesItsMachine(const std::string &source) {
  constexpr size_t mostTransitions = 60, modestEffort = 4000;
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  std::optional<rtm::Machine> machine;
  Sample worth = Sample::Complete;
  for (View view : {View::orbits(), View::pool(2)}) {
    auto expected = naive::stateSpace({process}, view, modestEffort);
    if (!expected || expected->transitions.size() > mostTransitions)
      return Sample::Skipped;
    if (!machine)
      machine = printedAndParsed(compiler, process);
    Reference whole{std::move(*expected), view};
    EXPECT_TRUE(executes(*machine, whole));
    worth = std::min(worth, whole.worth());
  }
  return worth;
}

TEST(Universal, ExecutesRandomProcesses) {
  checkProperty({450, 45}, randomProcess, processMatchesItsMachine);
}

void removeAborts(rtm::Machine &machine) {
  llvm::DenseSet<rtm::TagId> acting;
  for (const rtm::Rule &rule : machine.rules)
    if (rule.label.kind != ActionKind::Tau)
      acting.insert(rule.source.tag);
  llvm::erase_if(machine.rules, [&](const rtm::Rule &rule) {
    return acting.contains(rule.source.tag) &&
           machine.tags[rule.target.tag].contains("abort");
  });
}

/// Lets the search for the guessed name pass over it.
void removeFreshnessCheck(rtm::Machine &machine) {
  auto isCheck = [&](const rtm::Rule &rule, rtm::Guard::Kind kind) {
    return machine.tags[rule.source.tag].contains("extrude") &&
           !rule.guards.empty() && rule.guards.front().kind == kind;
  };
  llvm::erase_if(machine.rules, [&](const rtm::Rule &rule) {
    return isCheck(rule, rtm::Guard::Kind::Equal);
  });
  for (rtm::Rule &rule : machine.rules)
    if (isCheck(rule, rtm::Guard::Kind::Unequal))
      rule.guards.clear();
}

void checkCaught(const std::string &source, void (*damage)(rtm::Machine &)) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  rtm::Machine machine = printedAndParsed(compiler, process);
  Reference expected{compiler.explore(process, View::pool(2)), View::pool(2)};
  EXPECT_TRUE(executes(machine, expected));
  damage(machine);
  EXPECT_FALSE(executes(machine, expected));
}

TEST(Universal, NeedsItsAbortStep) { checkCaught("init a + b;", removeAborts); }

TEST(Universal, NeedsItsFreshnessCheck) {
  checkCaught(readCase("swap.pi"), removeFreshnessCheck);
}

std::string withoutInit(const std::string &source) {
  Compiler compiler;
  std::string table = print(
      llvm::cantFail(compileUniversal(compiler.readProcess(source), Limits())));
  return table.substr(table.find("// Tidy:"));
}

TEST(Universal, DependsOnlyOnTheLongestTuple) {
  std::string echo = withoutInit(readCase("echo.pi"));
  EXPECT_TRUE(echo == withoutInit(readCase("buffer2.pi")));
  EXPECT_FALSE(echo == withoutInit(readCase("tuples.pi")));
}

} // namespace
} // namespace rtmpi::test
