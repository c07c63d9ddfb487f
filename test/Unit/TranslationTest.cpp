// Each translation keeps its promise. The source goes through the naive
// semantics; the result is printed, parsed back and explored.

#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"

namespace rtmpi::test {
namespace {

using naive::Equivalence;
using pi::TermKind;

/// A π-term keeps a cell for every place that the head has visited. So it is
/// finite just if the machine is when end blanks count.
std::optional<Reference> tapeReference(const rtm::Machine &machine,
                                       size_t effort) {
  return reference({machine, naive::EndBlanks::Kept}, View::pool(0), effort);
}

Sample machineMatchesItsTerm(const std::string &source) {
  Compiler compiler;
  rtm::Machine machine = compiler.readMachine(source);
  pi::Module process = compiler.toProcess(machine);
  std::optional<Reference> expected = tapeReference(machine, /*effort=*/500);
  if (!expected)
    return Sample::Skipped;
  EXPECT_TRUE(agree(Equivalence::DivergencePreserving, expected->lts,
                    compiler.explore(process, expected->view), expected->view));
  return expected->worth();
}

TEST(RtmToPi, PreservesBranchingAndDivergence) {
  checkProperty({200, 45, 5}, randomFiniteMachine, machineMatchesItsTerm);
}

bool isSummation(const pi::Term &term) {
  return term.isPrefix() || term.kind == TermKind::Nil ||
         term.kind == TermKind::Sum;
}

bool isInPaperGrammar(const pi::Module &module, const pi::Term &term) {
  switch (term.kind) {
  case TermKind::Match:
  case TermKind::Mismatch:
  case TermKind::Call:
    return false;
  case TermKind::Input:
  case TermKind::Output:
    return term.names.size() == 1;
  case TermKind::Sum:
    return llvm::all_of(term.children, [&](pi::TermId summand) {
      return isSummation(module[summand]);
    });
  default:
    return true;
  }
}

pi::Module lower(Compiler &compiler, const pi::Module &process) {
  pi::Module core = compiler.toCore(process);
  auto isAllowed = std::bind_front(isInPaperGrammar, std::cref(core));
  EXPECT_TRUE(core.definitions.empty() && llvm::all_of(core.terms, isAllowed))
      << print(core);
  return core;
}

bool hasBoundOutput(const lts::Lts &system) {
  return llvm::any_of(system.labels,
                      [](StringRef label) { return label.contains("fresh("); });
}

/// Calls that wait to be served can pile up, so a lowered process may be
/// infinite where its source is not.
Sample checkCore(Compiler &compiler, const Reference &expected,
                 const pi::Module &core) {
  for (View view :
       {expected.view, expected.view.toDepth(expected.view.depth.value_or(3))})
    if (auto actual = compiler.tryExplore(core, view, /*maxStates=*/1000)) {
      EXPECT_TRUE(
          agree(Equivalence::DivergencePreserving, expected.lts, *actual, view))
          << print(core);
      return std::min(expected.worth(),
                      view.depth ? Sample::Bounded : Sample::Complete);
    }
  return Sample::Skipped;
}

Sample processMatchesItsCore(const std::string &source) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  pi::Module core = lower(compiler, process);
  std::optional<Reference> orbits = reference({process}, View::orbits());
  if (!orbits)
    return Sample::Skipped;
  // Which pool names can be extruded depends on names that are held but never
  // used, and equivalent processes may differ in those.
  if (auto pooled = reference({process}, View::pool(2));
      pooled && !hasBoundOutput(pooled->lts))
    checkCore(compiler, *pooled, core);
  return checkCore(compiler, *orbits, core);
}

TEST(LowerToCore, PreservesProcesses) {
  checkProperty({100, 55}, randomLowerableProcess, processMatchesItsCore);
}

/// Reads `a(w)` as `a` and `a<^w>` as `a<>`.
lts::Lts withoutDummyNames(const lts::Lts &system) {
  lts::Lts result;
  result.stateCount = system.stateCount;
  for (auto [from, label, to] : system.transitions) {
    StringRef text = system.labels[label];
    std::string plain = text.str();
    if (text.consume_front("recv("))
      plain = text.split(',').first.str();
    else if (text.consume_back(", fresh(other))"))
      plain = text.str() + ")";
    result.transitions.push_back({from, result.labels.intern(plain), to});
  }
  return result;
}

Sample machineMatchesItsCore(const std::string &source) {
  Compiler compiler;
  rtm::Machine machine = compiler.readMachine(source);
  pi::Module core = lower(compiler, compiler.toProcess(machine));
  std::optional<Reference> expected = tapeReference(machine, /*effort=*/100);
  if (!expected)
    return Sample::Skipped;
  View view{std::nullopt, expected->view.depth};
  EXPECT_TRUE(agree(Equivalence::DivergencePreserving, expected->lts,
                    withoutDummyNames(compiler.explore(core, view, 1'000'000)),
                    view));
  return expected->worth();
}

TEST(LowerToCore, PreservesTermsOfMachines) {
  checkProperty({60, 15, 5}, randomLowerableMachine, machineMatchesItsCore);
}

Sample processMatchesItsMachine(const std::string &source) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(source);
  if (!naive::stateSpace({process}, View::orbits()))
    return Sample::Skipped;
  rtm::Machine machine = compiler.toDirectMachine(process);
  SCOPED_TRACE("compiled to\n" + print(machine));
  for (pi::NameId constant : process.constants())
    EXPECT_TRUE(machine.constants.find(process[constant].spelling).isValid());
  Sample worth = Sample::Skipped;
  for (View view : {View::pool(1), View::pool(3), View::orbits()})
    if (std::optional<Reference> expected = reference({process}, view)) {
      EXPECT_TRUE(agree(Equivalence::Strong, expected->lts,
                        compiler.explore(machine, expected->view),
                        expected->view));
      worth = expected->worth();
    }
  return worth;
}

TEST(Direct, IsStronglyBisimilar) {
  checkProperty({100, 55}, randomProcess, processMatchesItsMachine);
}

} // namespace
} // namespace rtmpi::test
