// Each verifier refuses the faults that only a pass, and no reader, can make.

#include "IR/Verifier.h"
#include "IR/Lts/PackedTransitions.h"

#include "llvm/Support/raw_ostream.h"

#include <gtest/gtest.h>

using namespace rtmpi;

namespace {

/// What the verifier says, without the program's name; empty if it accepts.
template <typename Ir, typename... More>
std::string faultOf(const Ir &ir, More... more) {
  std::string text;
  llvm::raw_string_ostream out(text);
  Diagnostics diagnostics(out);
  bool isValid = verify(ir, diagnostics, more...);
  EXPECT_EQ(isValid, diagnostics.errorCount() == 0);
  return StringRef(out.str()).rsplit(": ").second.rtrim().str();
}

/// `init a(x).x<a>;`
struct PiVerifier : testing::Test {
  PiVerifier() { module.init = module.input(a, x, send); }

  pi::Module module;
  pi::NameId a = module.constant("a"), x = module.binder("x");
  pi::TermId send = module.output(x, a, module.nil());
};

TEST_F(PiVerifier, AcceptsUnreachedTerms) {
  module.tau(send);
  EXPECT_EQ(faultOf(module), "");
}

TEST_F(PiVerifier, RefusesMissingParts) {
  module.terms[send].channel = {};
  EXPECT_EQ(faultOf(module), "a name is missing");
  module.init = {};
  EXPECT_EQ(faultOf(module), "a body is missing");
}

TEST_F(PiVerifier, RefusesWhatIsNoTree) {
  pi::TermId nil = module.nil();
  module.init = module.sum({nil, nil});
  EXPECT_EQ(faultOf(module), "a term is used twice");
  module.terms[module.init].children[1] = module.init;
  EXPECT_EQ(faultOf(module), "a term precedes its operand");
  module.terms[module.init].children.pop_back();
  EXPECT_EQ(faultOf(module),
            "a term has the wrong number of names or operands");
}

TEST_F(PiVerifier, RefusesUseAfterScope) {
  module.init = module.sum({module.init, module.output(x, {}, module.nil())});
  EXPECT_EQ(faultOf(module), "'x' is used outside its scope");
}

TEST_F(PiVerifier, RefusesInputThatBindsItsChannel) {
  module.terms[module.init].channel = x;
  EXPECT_EQ(faultOf(module), "'x' is used outside its scope");
}

TEST_F(PiVerifier, RefusesFaultyBinders) {
  module.init = module.restrict(x, module.init);
  EXPECT_EQ(faultOf(module), "'x' is bound twice");
  module.terms[module.init].names = {a};
  EXPECT_EQ(faultOf(module), "'a' is a constant, but is bound");
  module.names.add(module[a]);
  EXPECT_EQ(faultOf(module), "'a' is the spelling of two constants");
}

TEST_F(PiVerifier, RefusesFaultyCalls) {
  module.init = module.call(pi::DefinitionId(0), a);
  EXPECT_EQ(faultOf(module), "a call has no definition");
  module.definitions[module.declare("P")].body = module.nil();
  EXPECT_EQ(faultOf(module), "a call has the wrong number of arguments");
}

/// `initial s; s -> s : a<$z> [_/_] R;`
struct RtmVerifier : testing::Test {
  RtmVerifier() {
    machine.initial.tag = machine.tags.intern("s");
    rule.source = rule.target = machine.initial;
    rule.label = {ActionKind::Output, a, {{z}}};
    EXPECT_EQ(faultOf(machine), "");
  }

  rtm::Machine machine;
  rtm::Rule &rule = machine.rules.emplace_back();
  rtm::Name a = machine.constants.intern("a");
  rtm::Name z = machine.variables.intern("z");
};

TEST_F(RtmVerifier, RefusesFaultyInitialStates) {
  machine.initial.names = {z};
  EXPECT_EQ(faultOf(machine),
            "the initial state holds a name that is no constant");
  machine.initial = {};
  EXPECT_EQ(faultOf(machine), "the initial state is missing");
}

TEST_F(RtmVerifier, RefusesFaultyRules) {
  rule.guards.push_back({rtm::Guard::Kind::Fresh, a, {}});
  EXPECT_EQ(faultOf(machine), "'fresh' is applied to a constant");
  rule.source.names = {rtm::VariableId(1)};
  EXPECT_EQ(faultOf(machine), "a name is missing");
  rule.write.term.names = {a};
  EXPECT_EQ(faultOf(machine), "a symbol does not fit its kind");
  rule.target = {};
  EXPECT_EQ(faultOf(machine), "a state has no tag");
}

TEST_F(RtmVerifier, RefusesFaultyLabels) {
  rule.label.objects.push_back({z, /*isExtruded=*/true});
  EXPECT_EQ(faultOf(machine), "a name is extruded after its first occurrence");
  rule.label.kind = ActionKind::Input;
  EXPECT_EQ(faultOf(machine), "an input extrudes a name");
  rule.label.kind = ActionKind::Tau;
  EXPECT_EQ(faultOf(machine), "'tau' carries names");
}

/// Of two states with silent steps between them.
std::string faultOfSteps(ArrayRef<std::pair<int, int>> steps) {
  lts::Lts lts;
  lts.stateCount = 2;
  for (auto [from, to] : steps)
    lts.transitions.push_back(
        {lts::StateId(from), lts::Lts::tau, lts::StateId(to)});
  return faultOf(lts);
}

TEST(LtsVerifier, FindsDuplicatesInAnyOrder) {
  EXPECT_EQ(faultOfSteps({{0, 1}, {1, 1}, {0, 0}}), "");
  EXPECT_EQ(faultOfSteps({{0, 1}, {0, 0}, {0, 1}, {1, 1}}),
            "a transition occurs twice");
  EXPECT_EQ(faultOfSteps({{0, 1}, {1, 1}, {0, 1}}),
            "a transition occurs twice");
}

TEST(LtsVerifier, ReadsPackedTransitions) {
  lts::Lts lts;
  auto faultOfArcs = [&](ArrayRef<lts::Arc> arcs) {
    lts::PackedTransitions packed;
    packed.addState(arcs);
    return faultOf(lts, &packed);
  };
  lts::Arc loop(lts::Lts::tau, lts.initial);
  EXPECT_EQ(faultOfArcs(loop), "");
  EXPECT_EQ(faultOfArcs({loop, loop}), "a transition occurs twice");
  EXPECT_EQ(faultOfArcs(lts::Arc(lts::Lts::tau, lts::StateId(1))),
            "a transition has a state out of range");
}

TEST(LtsVerifier, RefusesIndicesOutOfRange) {
  EXPECT_EQ(faultOfSteps({{0, 2}}), "a transition has a state out of range");
  lts::Lts lts;
  lts.transitions.push_back({lts.initial, lts::LabelId(2), lts.initial});
  EXPECT_EQ(faultOf(lts), "a transition has no label");
  lts.stateCount = 0;
  EXPECT_EQ(faultOf(lts), "the initial state is missing");
}

} // namespace
