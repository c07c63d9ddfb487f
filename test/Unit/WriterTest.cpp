// What the writers do with IR that a pass may build but no source file can.

#include "Unit/Support/Compiler.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using pi::NameId;
using pi::TermId;

TermId send(pi::Module &module, NameId channel, ArrayRef<NameId> objects) {
  return module.output(channel, objects, module.nil());
}

TEST(PiWriter, RenamesOnlyBindersThatWouldCapture) {
  pi::Module module;
  NameId x = module.constant("x");
  NameId x1 = module.constant("x1");
  auto receive = [&](NameId object) {
    NameId binder = module.binder("x");
    return module.input(x, binder, send(module, binder, object));
  };
  module.init = module.sum({receive(x), receive(x1), receive(x)});
  EXPECT_EQ(print(module), "init x(x2).x2<x> + x(x).x<x1> + x(x2).x2<x>;\n");
}

TEST(PiWriter, KeepsTheBindersOfOneListApart) {
  pi::Module module;
  pi::DefinitionId id = module.declare("P");
  module.definitions[id].parameters = {module.binder("a"), module.binder("a")};
  module.definitions[id].body = module.restrict(
      {module.binder("tau"), module.binder("tau")}, module.nil());
  module.init = module.nil();
  EXPECT_EQ(print(module), "def P(a, a1) = new \"tau\", tau1.0;\ninit 0;\n");
}

TEST(PiWriter, MendsTheNamesOfDefinitions) {
  pi::Module module;
  for (StringRef name : {"a b", "A_b", "A_b", "", "7"}) {
    TermId body = module.nil();
    module.definitions[module.declare(name)].body = body;
  }
  module.init = module.call(pi::DefinitionId(0), {});
  EXPECT_EQ(print(module), "def A_b1 = 0;\ndef A_b = 0;\ndef A_b2 = 0;\n"
                           "def P_ = 0;\ndef P7 = 0;\ninit A_b1;\n");
}

TEST(PiWriter, KeepsCommentsInsideShortCommentLines) {
  pi::Module module;
  module.init = module.nil();
  std::string word(95, 'w');
  module.comment = "one\rinit a;\n\ntwo " + word;
  module.initComment = word + "é";
  EXPECT_EQ(print(module), "// one init a;\n//\n// two\n// " + word +
                               "\n\n// " + word + "\n// é\ninit 0;\n");
}

TEST(PiWriter, NestsFarDeeperThanTheStackInLinearSpace) {
  constexpr size_t depth = 50'000;
  pi::Module module;
  NameId a = module.constant("a");
  module.init = module.nil();
  for (size_t i = 0; i < depth; ++i)
    module.init = module.tau(module.sum({send(module, a, {}), module.init}));
  std::string text = print(module);
  EXPECT_EQ(size_t(llvm::count(text, ')')), depth);
  EXPECT_LT(text.size(), 120 * depth);
}

TEST(RtmWriter, AlignsEachBlockByItself) {
  rtm::Machine machine = Compiler().readMachine(
      "initial s; s -> t : a [_/_] R; tt -> t : a [_/_] R;"
      "longer -> s : b [_/_] L;");
  machine.comment = "Top.";
  machine.headings = {{0, "First."}, {2, "Second,\nin two lines."}};
  EXPECT_EQ(print(machine), "// Top.\n\ninitial s;\n\n"
                            "// First.\n"
                            "s  -> t : a [_/_] R;\n"
                            "tt -> t : a [_/_] R;\n\n"
                            "// Second,\n// in two lines.\n"
                            "longer -> s : b [_/_] L;\n");
}

TEST(RtmWriter, MendsVariablesWithoutMergingThem) {
  rtm::Machine machine;
  machine.initial.tag = machine.tags.intern("s");
  rtm::Rule &rule = machine.rules.emplace_back();
  rule.source = rule.target = machine.initial;
  for (StringRef spelling : {"a b", "é", "a_b"})
    rule.target.names.push_back(machine.variables.intern(spelling));
  EXPECT_EQ(print(machine),
            "initial s;\ns -> s($a_b1, $_, $a_b) : tau [_/_] R;\n");
}

} // namespace
} // namespace rtmpi::test
