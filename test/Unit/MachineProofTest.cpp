// The prover alone proves what the translations emit, once that is printed and
// parsed back.

#include "Equivalence/Proof/Provers.h"
#include "Passes/LowerToCore/LowerToCore.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

Sample expectProof(const rtm::Machine &machine, const pi::Module &process) {
  equiv::ProofAttempt attempt = equiv::proveMachine(machine, process, {});
  EXPECT_EQ(attempt.outcome, equiv::ProofAttempt::Proved)
      << attempt.text << '\n'
      << print(process);
  return Sample::Complete;
}

bool hasTape(const pi::Module &process) {
  return llvm::any_of(process.definitions, [](const pi::Definition &each) {
    return each.name == "Tape";
  });
}

Sample provesProcess(const std::string &source) {
  Compiler compiler;
  rtm::Machine machine = compiler.readMachine(source);
  std::optional<pi::Module> process = compiler.tryToProcess(machine);
  if (!process || !hasTape(*process))
    return Sample::Skipped;
  return expectProof(machine, *process);
}

TEST(MachineProof, ProvesFiniteMachines) {
  checkProperty({200, 100}, randomFiniteMachine, provesProcess);
}

TEST(MachineProof, ProvesMachinesWithNames) {
  checkProperty({400, 40}, randomTranslatableMachine, provesProcess);
  checkProperty({200, 30}, randomNearlyTranslatableMachine, provesProcess);
  checkProperty({200, 15}, randomOrbitFiniteMachine, provesProcess);
}

TEST(MachineProof, ProvesTheCoreCalculus) {
  checkProperty(
      {100, 100}, randomLowerableMachine, [](const std::string &text) {
        Compiler compiler;
        rtm::Machine machine = compiler.readMachine(text);
        return expectProof(abbreviateEmptyTuples(machine),
                           compiler.toCore(compiler.toProcess(machine)));
      });
}

TEST(MachineProof, ProvesMachinesWithoutTape) {
  checkProperty({100, 10}, randomTranslatableMachine,
                [](const std::string &text) {
                  Compiler compiler;
                  rtm::Machine machine = compiler.readMachine(text);
                  pi::Module process = compiler.toProcess(machine);
                  return hasTape(process) ? Sample::Skipped
                                          : expectProof(machine, process);
                });
}

} // namespace
} // namespace rtmpi::test
