// The text of a story must replay to the state that the story is about.

#include "Semantics/Story/Story.h"
#include "Driver/Outputs.h"
#include "Frontend/Trace/TraceReader.h"
#include "Logic/Checker.h"
#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/Process/Display/Narrator.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"
#include "Unit/Support/RandomFormula.h"

#include <gtest/gtest.h>

namespace rtmpi::test {
namespace {

const Limits limits{.maxStates = 3000, .maxMemoryMiB = 16};

/// Writes the story, reads it back, and gives the state after its last line.
std::string replay(ModelRef model, const trace::Story &story) {
  std::string text;
  llvm::raw_string_ostream out(text);
  driver::writeStory(story, out);
  SCOPED_TRACE(text);
  Diagnostics diagnostics(llvm::errs());
  WrittenTrace written =
      readTraceOrReport(diagnostics.addSource("story", text), diagnostics)
          .value();
  auto simulator = orThrow(sem::Simulator::create(model, limits));
  auto retakeAll = [&](auto retake) {
    for (auto [readings, comment] :
         llvm::zip(written.actions, written.comments))
      EXPECT_TRUE(retake(*readings.action, driver::readDeed(comment)));
  };
  if (model.machine()) {
    sem::Situation end = simulator->start();
    retakeAll([&](const trace::Event &action, const trace::Deed &deed) {
      return sem::retake(*simulator, end, action, deed);
    });
    return simulator->system().describe(end.state, [](auto) { return "x"; });
  }
  sem::Narrator narrator(*simulator->system().narratedCode(),
                         simulator->system().universe);
  sem::NamedState end = narrator.start(/*keepsCopies=*/true);
  retakeAll([&](const trace::Event &action, const trace::Deed &deed) {
    return narrator.retake(end, action, deed);
  });
  return narrator.portray(end).describe(SIZE_MAX).front();
}

/// The process `text`, with `term` as its initial state.
pi::Module restart(Compiler &compiler, std::string text, StringRef term) {
  text.replace(text.rfind("init "), 5, "def Former = ");
  return compiler.readProcess(text + "\ninit " + term.str() + ";");
}

std::optional<sem::Deadlock> findDeadlock(ModelRef model) {
  auto found = sem::findDeadlock(model, {.limits = limits, .wantsStory = true});
  return llvm::errorToBool(found.takeError()) ? std::nullopt : *found;
}

Sample classify(const trace::Story &story) {
  return llvm::any_of(story.lines,
                      [](auto &line) { return line.action.isSilent(); })
             ? Sample::Complete
             : Sample::Trivial;
}

Sample endsStuck(const std::string &text) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(text);
  std::optional<sem::Deadlock> deadlock = findDeadlock(process);
  if (!deadlock)
    return Sample::Skipped;
  EXPECT_FALSE(deadlock->story.gapStart);
  pi::Module end = restart(compiler, text, replay(process, deadlock->story));
  auto simulator = orThrow(sem::Simulator::create(end, limits));
  sem::StepList steps;
  llvm::cantFail(simulator->findSteps(simulator->start(), steps));
  EXPECT_TRUE(steps.empty());
  return classify(deadlock->story);
}

Sample endsHalted(const std::string &text) {
  Compiler compiler;
  rtm::Machine machine = compiler.readMachine(text);
  std::optional<sem::Deadlock> deadlock = findDeadlock(machine);
  if (!deadlock)
    return Sample::Skipped;
  EXPECT_FALSE(deadlock->story.gapStart);
  // Names may be spelled otherwise, so only the control states are compared.
  auto tagOf = [](StringRef line) {
    return line.take_front(line.find_first_of("( ")).str();
  };
  EXPECT_EQ(tagOf(replay(machine, deadlock->story)),
            tagOf(deadlock->state->lines.front()));
  return classify(deadlock->story);
}

Sample endsAsReasonSays(const std::string &text) {
  Compiler compiler;
  pi::Module process = compiler.readProcess(text);
  Vocabulary vocabulary{{"absent"}, {}};
  for (pi::NameId id : process.constants()) {
    vocabulary.constants.push_back(process[id].spelling);
    for (ActionKind kind : {ActionKind::Input, ActionKind::Output})
      for (size_t length : {0, 1})
        vocabulary.actions.push_back(
            {kind, process[id].spelling, std::vector<trace::Object>(length)});
  }
  Random random(text.size());
  logic::Checker checker(process, vocabulary.constants, limits);
  Sample best = Sample::Skipped;
  for (unsigned round = 0; round < 8; ++round) {
    // Under `always`, the reason is mostly about the end of a run.
    claim::Formula formula =
        randomFormula(random, vocabulary, claim::Kind::Always);
    logic::Outcome outcome = checker.check(formula);
    if (!outcome.story || outcome.story->gapStart)
      continue;
    std::string term = replay(process, *outcome.story);
    if (!outcome.reason->isAboutEnd || !formula.variables.empty())
      continue;
    formula.root = outcome.reason->part;
    pi::Module end = restart(compiler, text, term);
    logic::Verdict verdict = logic::Checker(end, vocabulary.constants, limits)
                                 .check(formula)
                                 .verdict;
    if (verdict == logic::Verdict::Undecided)
      continue;
    EXPECT_EQ(verdict == logic::Verdict::Holds, outcome.reason->holds)
        << outline(formula, formula.root) << " in " << term;
    best = std::max(best, classify(*outcome.story));
  }
  return best;
}

TEST(Story, DeadlocksOfProcesses) {
  checkProperty({400, 20}, randomProcess, endsStuck);
  checkProperty({400, 10}, randomProcessWithLeftovers, endsStuck);
}

TEST(Story, DeadlocksOfMachines) {
  checkProperty({200, 3}, randomOrbitFiniteMachine, endsHalted);
}

TEST(Story, Formulas) {
  checkProperty({150, 1}, randomProcess, endsAsReasonSays);
  checkProperty({150, 1}, randomProcessWithLeftovers, endsAsReasonSays);
}

} // namespace
} // namespace rtmpi::test
