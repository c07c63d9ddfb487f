// Closed processes as nets, against the stepper.

#include "Semantics/Process/ProcessSystem.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/NaiveEquivalence.h"
#include "Unit/Support/Property.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using namespace sem;

/// Components that keep their channels, and now and then pass one on, make one,
/// leave a message behind, or are twins.
std::string randomClosedSystem(Random &random) {
  auto prefix = [&] {
    return random.pick<std::string>({"tau.", "x.", "x<>.", "y.", "y<>.", "x.",
                                     "y<>.", "a.", "a<>.", "b<c>.", "x<c>.",
                                     "y(v).b<>.", "x<y>.", "y(v).v<>."});
  };
  std::string text, components = "0";
  for (int i = 0; i < 4; ++i) {
    std::string self = "P" + std::to_string(i), call = self + "(x, y)";
    auto branch = [&] {
      std::string body = prefix() + (random.percent(50) ? prefix() : "");
      return body +
             random.pick<std::string>({call, call, call, call, self + "(y, x)",
                                       "0", "(x<> | y." + call + ")",
                                       "new z.(z<> | z." + call + ")",
                                       "new z.x<z>.z." + call});
    };
    text += "def " + call + " = " + branch() +
            (random.percent(40) ? " + " + branch() : "") + ";\n";
    components += " | " + (random.percent(10) ? "P0" : self) +
                  random.pick<std::string>({"(p, q)", "(q, r)", "(r, p)"});
  }
  return text + "init new p, q, r.(" + components +
         random.pick<std::string>({"", "", " | p<>", " | !q.r<>", " | !p(v)"}) +
         ");\n";
}

struct Explored {
  lts::Lts space;
  /// The states unpacked, and the origin and target length of each step.
  std::vector<std::string> states;
  std::vector<size_t> details;
  size_t markingCount = 0;
};

std::optional<Explored> explore(ProcessSystem &system, size_t mostStates) {
  Explored result;
  StateStore states;
  states.intern(orThrow(system.initialState()));
  StepList steps;
  for (uint32_t id = 0; id < states.size(); ++id) {
    if (states.size() > mostStates)
      return std::nullopt;
    result.states.push_back(system.unpack(states[id]).str());
    result.markingCount += !states[id].empty() && states[id].front() != 0;
    llvm::cantFail(system.findSteps(states[id], steps));
    for (size_t i = 0; i < steps.size(); ++i) {
      Step step = steps[i];
      std::string label = step.action.kind == ActionKind::Input ? "?" : "!";
      step.action.forEachName(
          [&](Name name) { label += std::to_string(name.bits()) + ","; });
      result.space.transitions.push_back(
          {lts::StateId(id),
           step.action.isSilent() ? lts::Lts::tau
                                  : result.space.labels.intern(label),
           lts::StateId(states.intern(step.target.state).first)});
      result.details.push_back(2 * step.origin + step.ignoresObjects);
      result.details.push_back(steps.targetLength(i));
    }
  }
  result.space.stateCount = states.size();
  return result;
}

/// A round is complete if several of its states are markings.
template <typename Check>
void checkNets(Rounds rounds, InertSteps inertSteps, Garbage garbage,
               Check check) {
  checkProperty(rounds, randomClosedSystem, [&](const std::string &text) {
    Compiler compiler;
    pi::Module process = compiler.readProcess(text);
    Universe universe{ModelRef(process)};
    auto plain = orThrow(ProcessSystem::create(process, universe, {},
                                               InertSteps::Keep, garbage));
    auto packed = orThrow(
        ProcessSystem::create(process, universe, {}, inertSteps, garbage));
    orThrow(packed->initialState());
    if (!packed->packAsMarkings(StateStore()))
      return Sample::Skipped;
    std::optional<Explored> expected = explore(*plain, 100);
    if (!expected)
      return Sample::Skipped;
    std::optional<Explored> actual = explore(*packed, 5000);
    EXPECT_TRUE(actual.has_value());
    if (!actual)
      return Sample::Skipped;
    check(*expected, *actual);
    return actual->markingCount > 3 ? Sample::Complete : Sample::Trivial;
  });
}

TEST(Net, KeepsEveryStateAndTheOrderOfSteps) {
  checkNets({2000, 40}, InertSteps::Keep, Garbage::Keep,
            [](const Explored &expected, const Explored &actual) {
              EXPECT_EQ(actual.states, expected.states);
              EXPECT_EQ(actual.details, expected.details);
              EXPECT_TRUE(actual.space.transitions ==
                          expected.space.transitions);
            });
}

TEST(Net, SkipsOnlyInertStepsAndGarbage) {
  checkNets({2000, 25}, InertSteps::SkipFreely, Garbage::Drop,
            [](const Explored &expected, const Explored &actual) {
              EXPECT_TRUE(
                  naive::equivalent(naive::Equivalence::DivergencePreserving,
                                    expected.space, actual.space));
            });
}

} // namespace
} // namespace rtmpi::test
