// The random inputs exercise what the properties are meant to cover.

#include "IR/Pi/PiText.h"
#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"

#include <map>

namespace rtmpi::test {
namespace {

using pi::TermKind;

/// Counts the samples that show each feature.
class Coverage {
public:
  void note(StringRef feature, bool isPresent = true) {
    std::set<unsigned> &samples = samplesWith[feature.str()];
    if (isPresent)
      samples.insert(sampleCount);
  }

  void finishSample() { ++sampleCount; }

  void expectAllCommon() const {
    if (!hasAllRounds)
      return;
    for (const auto &[feature, samples] : samplesWith)
      EXPECT_GE(samples.size() * 200, sampleCount) << feature << " is rare";
  }

private:
  std::map<std::string, std::set<unsigned>> samplesWith;
  unsigned sampleCount = 0;
};

bool anyWithin(const pi::Module &module, pi::TermId root,
               llvm::function_ref<bool(const pi::Term &)> test) {
  bool found = false;
  pi::walk(module, root, [&](pi::TermId id) {
    found |= test(module[id]);
    return true;
  });
  return found;
}

bool isShadowing(const pi::Module &module, const pi::Term &outer) {
  return outer.bindsNames() && !outer.names.empty() &&
         anyWithin(module, outer.body(), [&](const pi::Term &inner) {
           return inner.bindsNames() && !inner.names.empty() &&
                  module[inner.names[0]].spelling ==
                      module[outer.names[0]].spelling;
         });
}

void noteConstructs(const pi::Module &module, const pi::Term &term,
                    Coverage &coverage) {
  auto nests = [&](TermKind outer, TermKind inner) {
    return term.kind == outer &&
           llvm::any_of(term.children, [&](pi::TermId id) {
             return module[id].kind == inner;
           });
  };
  for (TermKind kind :
       {TermKind::Output, TermKind::Restrict, TermKind::Replicate,
        TermKind::Match, TermKind::Parallel, TermKind::Call}) {
    std::string number = std::to_string(static_cast<int>(kind));
    coverage.note("summand of kind " + number, nests(TermKind::Sum, kind));
    coverage.note("replicated kind " + number,
                  nests(TermKind::Replicate, kind));
  }
  coverage.note("tuple", term.isPrefix() && term.names.size() > 1);
  coverage.note("signal", term.kind == TermKind::Input && term.names.empty());
  coverage.note("shadowing", isShadowing(module, term));
  coverage.note("identical components",
                term.kind == TermKind::Parallel && term.children.size() > 2 &&
                    pi::toText(module, term.children[0]) ==
                        pi::toText(module, term.children[2]));
}

TEST(Generators, ProcessesCoverTheLanguage) {
  Coverage coverage;
  for (StringRef rule :
       {"Tau", "Inp", "Out", "Sum", "Par", "Comm", "Close", "Res", "Open",
        "Rep-act", "Rep-comm", "Rep-close", "Match", "Mismatch", "Call"})
    coverage.note(rule, false);
  checkProperty({1000, 50}, randomProcess, [&](const std::string &source) {
    Compiler compiler;
    pi::Module module = compiler.readProcess(source);
    for (const pi::Term &term : module.terms)
      noteConstructs(module, term, coverage);
    for (pi::DefinitionId id : module.definitions.ids())
      coverage.note("recursion",
                    anyWithin(module, module[id].body, [&](const auto &term) {
                      return term.callee == id;
                    }));
    coverage.note("ring", StringRef(source).contains("ring2"));

    naive::RuleLog rules;
    naive::stateSpace({module, rules}, View::orbits(), /*effort=*/1000);
    for (StringRef rule : rules)
      coverage.note(rule);
    coverage.finishSample();
    // Counts the samples in which components talk to each other.
    return rules.contains("Comm") || rules.contains("Close") ? Sample::Complete
                                                             : Sample::Trivial;
  });
  coverage.expectAllCommon();
}

bool hasSilentLoop(const lts::Lts &system) {
  lts::Lts silent;
  silent.stateCount = system.stateCount;
  for (const lts::Transition &step : system.transitions)
    if (step.label == lts::Lts::tau)
      silent.transitions.push_back(step);
  return !naive::equivalent(naive::Equivalence::DivergencePreserving, silent,
                            lts::Lts());
}

void checkMachines(const Generator &generate,
                   void (*noteFeatures)(const rtm::Machine &, Coverage &)) {
  Coverage coverage;
  checkProperty({500, 30}, generate, [&](const std::string &source) {
    Compiler compiler;
    rtm::Machine machine = compiler.readMachine(source);
    noteFeatures(machine, coverage);
    for (const rtm::Rule &rule : machine.rules) {
      coverage.note("reads *", rule.read == rtm::Symbol::any());
      coverage.note("writes *", rule.write == rtm::Symbol::any());
      coverage.note("tuple", rule.label.objects.size() > 1);
    }
    auto system = naive::stateSpace({machine}, View::orbits(), /*effort=*/3000);
    coverage.note("silent loop", system && hasSilentLoop(*system));
    coverage.finishSample();
    return system ? Reference{std::move(*system), {}}.worth() : Sample::Skipped;
  });
  coverage.expectAllCommon();
}

TEST(Generators, FiniteMachinesHaveHostileNames) {
  checkMachines(randomFiniteMachine, [](const auto &machine, auto &coverage) {
    EXPECT_TRUE(machine.isFinite());
    for (StringRef word : {"read", "tau", "new", "état", "a b", "\""})
      coverage.note("tag and name " + word.str(),
                    machine.tags.find(word).isValid() &&
                        machine.constants.find(word).isValid());
  });
}

bool choosesSilently(const rtm::Rule &rule) {
  return rule.label.kind == ActionKind::Tau &&
         llvm::any_of(rule.target.names, [&](rtm::Name name) {
           return name.isVariable() &&
                  !llvm::is_contained(rule.source.names, name) &&
                  !llvm::is_contained(rule.read.term.names, name);
         });
}

TEST(Generators, OrbitFiniteMachinesUseTheirNames) {
  checkMachines(randomOrbitFiniteMachine, [](const rtm::Machine &machine,
                                             Coverage &coverage) {
    using Kind = rtm::Guard::Kind;
    for (const rtm::Rule &rule : machine.rules) {
      for (Kind kind : {Kind::Equal, Kind::Unequal, Kind::Fresh})
        coverage.note("guard of kind " + std::to_string(static_cast<int>(kind)),
                      !rule.guards.empty() && rule.guards[0].kind == kind);
      coverage.note("name read", !rule.read.term.names.empty());
      coverage.note("name written", !rule.write.term.names.empty());
      coverage.note("silent choice", choosesSilently(rule));
      coverage.note("bound output", !rule.label.objects.empty() &&
                                        rule.label.objects[0].isExtruded);
    }
  });
}

} // namespace
} // namespace rtmpi::test
