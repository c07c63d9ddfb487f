// Claims that random input seldom gives, and those that are too large to check.

#include "Unit/Support/Compiler.h"
#include "Unit/Support/NaiveStory.h"
#include "Unit/Support/RandomFormula.h"

#include <gtest/gtest.h>

namespace rtmpi::test {
namespace {

using claim::Item;
using claim::Kind;
using claim::NodeId;
using logic::Verdict;

/// Each `up` allows one more `down`. Three of those allow `boom`.
const std::string counter = "init new c.(!up.down.c<> | c.c.c.boom);";

struct LogicExamples : testing::Test {
  NodeId add(Kind kind, ArrayRef<NodeId> operands = {},
             std::vector<Item> items = {}) {
    return formula.root = formula.nodes.add(
               {kind, {operands.begin(), operands.end()}, std::move(items)});
  }
  NodeId signal(const std::string &channel) {
    return add(Kind::Receives, {}, {{Item::Constant, {channel}}});
  }
  logic::Outcome check(const std::string &text, logic::Scope scope = {}) {
    pi::Module process = compiler.readProcess(text);
    return logic::Checker(process, formula.constants(), limits)
        .check(formula, scope);
  }
  void expectUndecided(const std::string &text) {
    logic::Outcome outcome = check(text);
    EXPECT_EQ(outcome.verdict, Verdict::Undecided);
    EXPECT_TRUE(StringRef(outcome.obstacle).contains("--max-"))
        << outcome.obstacle;
  }

  Compiler compiler;
  claim::Formula formula;
  Limits limits{.maxStates = 2'000};
};

TEST_F(LogicExamples, NoKeyIsSentTwice) {
  claim::VariableId key = formula.variables.add("key");
  formula.quantifiedCount = 1;
  std::vector<Item> items = {{}, {Item::Variable, {}, key}};
  add(Kind::Never, add(Kind::Sequence, {add(Kind::Sends, {}, items),
                                        add(Kind::Star, add(Kind::Any)),
                                        add(Kind::Sends, {}, items)}));
  EXPECT_EQ(check("def P = new k.out<k>.P; init P;").verdict, Verdict::Holds);
  EXPECT_EQ(check("init new k.!out<k>;").verdict, Verdict::Fails);
}

/// The formula is `<(a(?x) . b<x>*)* . done> true`.
TEST_F(LogicExamples, OneStepMayCaptureWhatAnotherCompares) {
  claim::VariableId name = formula.variables.add("x");
  NodeId takes = add(Kind::Receives, {},
                     {{Item::Constant, {"a"}}, {Item::Capture, {}, name}});
  NodeId gives = add(Kind::Sends, {},
                     {{Item::Constant, {"b"}}, {Item::Variable, {}, name}});
  NodeId round = add(Kind::Sequence, {takes, add(Kind::Star, gives)});
  NodeId path = add(Kind::Sequence, {add(Kind::Star, round), signal("done")});
  add(Kind::Diamond, {path, add(Kind::True)});
  EXPECT_EQ(check("init a(x).(a(y) + b<x>.done);").verdict, Verdict::Holds);
  EXPECT_EQ(check("init a(x).(a(y) + b<a>.[x != a]done);").verdict,
            Verdict::Fails);
}

TEST_F(LogicExamples, LabelsOfOtherToolsAreInputs) {
  lts::Lts file;
  for (StringRef label : {"a()", "b(c, d(1, 2))"})
    file.transitions.push_back(
        {file.initial, file.labels.intern(label), file.initial});
  NodeId pair = add(Kind::Receives, {},
                    {{Item::Constant, {"b"}}, {Item::Constant, {"c"}}, {}});
  add(Kind::Possibly, add(Kind::Sequence, {signal("a"), pair}));
  EXPECT_EQ(
      logic::Checker(file, formula.constants(), {}).check(formula).verdict,
      Verdict::Holds);
}

TEST_F(LogicExamples, NoOtherNameIsSpelledAsAConstantOfAFile) {
  lts::Lts file;
  file.transitions.push_back(
      {file.initial, file.labels.intern("n1'"), file.initial});
  formula.quantifiedCount = 1;
  add(Kind::Equal, {},
      {{Item::Variable, {}, formula.variables.add("x")},
       {Item::Constant, {"n1"}}});
  logic::Outcome outcome = logic::Checker(file, {"n1"}, {}).check(formula);
  EXPECT_EQ(outcome.reason.value_or(logic::Reason()).values.at(0).second, "n2");
}

TEST_F(LogicExamples, InfiniteModelIsRefutedByAShortestRun) {
  add(Kind::Never, signal("boom"));
  logic::Outcome outcome = check(counter);
  EXPECT_EQ(outcome.verdict, Verdict::Fails);
  EXPECT_EQ(naive::countVisible(outcome.story.value_or(sem::Story())), 7U);
  EXPECT_EQ(check(counter, {.depth = 6}).verdict, Verdict::Holds);
  EXPECT_EQ(check(counter, {.depth = 7}).verdict, Verdict::Fails);
}

TEST_F(LogicExamples, InfiniteModelHasClaimsThatFewStatesProve) {
  add(Kind::Possibly, signal("boom"));
  EXPECT_EQ(check(counter).verdict, Verdict::Holds);
  add(Kind::Box, {signal("down"), add(Kind::False)});
  EXPECT_EQ(check(counter).verdict, Verdict::Holds);
}

TEST_F(LogicExamples, ClaimsThatNeedAllStatesAreUndecided) {
  add(Kind::Never, signal("absent"));
  expectUndecided(counter);
  add(Kind::Possibly, signal("absent"));
  expectUndecided(counter);
  add(Kind::Always, add(Kind::Possibly, signal("up")));
  expectUndecided(counter);
  add(Kind::Forever, signal("up"));
  expectUndecided(counter);
  formula = noDeadlock();
  expectUndecided(counter);
}

TEST_F(LogicExamples, EndlessHiddenRunsLeaveABoundedClaimUndecided) {
  add(Kind::Never, signal("boom"));
  EXPECT_EQ(check(counter, {{"up"}, 3}).verdict, Verdict::Undecided);
  EXPECT_EQ(check(counter, {{"up"}, 4}).verdict, Verdict::Fails);
}

TEST_F(LogicExamples, NoLimitGivesAWrongVerdict) {
  add(Kind::Never, signal("boom"));
  for (limits.maxStates = 0; limits.maxStates < 40; ++limits.maxStates)
    EXPECT_NE(check(counter).verdict, Verdict::Holds);
  limits = {.maxMemoryMiB = 0};
  EXPECT_NE(check(counter).verdict, Verdict::Holds);
  limits = {.maxMemoryMiB = 1};
  add(Kind::Never, signal("absent"));
  expectUndecided("init !a(x).x<x>;");
}

TEST_F(LogicExamples, ManyQuantifiedNames) {
  std::vector<NodeId> inputs(60);
  for (NodeId &each : inputs)
    each = add(Kind::Receives, {},
               {{}, {Item::Variable, {}, formula.variables.add("x")}});
  formula.quantifiedCount = inputs.size();
  add(Kind::Never, add(Kind::Sequence, inputs));
  expectUndecided("init a(x);");
}

TEST_F(LogicExamples, ManyNamesThatOneInputMayBringIn) {
  std::vector<NodeId> inputs(40);
  std::vector<Item> uses = {{}};
  for (NodeId &each : inputs) {
    each = add(Kind::Sends, {},
               {{}, {Item::Capture, {}, formula.variables.add("x")}});
    uses.push_back({Item::Variable, {}, formula[each].items[1].variable});
  }
  inputs.push_back(add(Kind::Sends, {}, uses));
  add(Kind::Never, add(Kind::Sequence, inputs));
  std::string outputs;
  for (size_t count = 1; count < uses.size(); ++count)
    outputs += "new k.a<k>.";
  expectUndecided("init " + outputs + "a(p, q, r, s, t, u);");
}

TEST_F(LogicExamples, HugeFormulas) {
  std::vector<NodeId> parts(100'000);
  for (NodeId &each : parts)
    each = signal("a");
  add(Kind::Never, add(Kind::Sequence, parts));
  EXPECT_EQ(check("init a.a;").verdict, Verdict::Holds);
  for (NodeId &each : parts)
    each = add(Kind::Star, each);
  add(Kind::Never, add(Kind::Sequence, parts));
  expectUndecided("init a.a;");
}

} // namespace
} // namespace rtmpi::test
