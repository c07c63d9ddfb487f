// Breaks the text of each translation on purpose, for `--verify` to catch.

#include "Driver/Routes.h"
#include "Unit/Support/Cases.h"

#include "llvm/Support/Regex.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

using namespace driver;

class BrokenTranslation : public testing::Test {
protected:
  /// The text that it gives must pass as it is.
  void translate(const std::string &source, StringRef fromName,
                 StringRef toName) {
    const Format &from = *llvm::cantFail(findFormat(fromName, Direction::Read));
    to = llvm::cantFail(findFormat(toName, Direction::Write));
    stages.push_back(llvm::cantFail(from.read(
        diagnostics.addSource("input", source), options, diagnostics)));
    options.verify = true;
    if (options.core)
      options.givenFlags.emplace_back("--core");
    if (options.reduce)
      options.givenFlags.emplace_back("--reduce");
    promise = llvm::cantFail(
        llvm::cantFail(Pipeline::plan(from, *to, options, diagnostics))
            .run(stages, options, diagnostics));
    llvm::raw_string_ostream out(text);
    llvm::cantFail(to->write(stages.back(), options, diagnostics, out));
    ASSERT_EQ(verify(text), ExitCode::Success) << log;
  }

  /// Replaces the first match of `pattern`, and expects a message that matches
  /// `complaint`.
  void expectCaught(StringRef pattern, StringRef replacement,
                    StringRef complaint) {
    std::string broken =
        llvm::Regex(pattern, llvm::Regex::Newline).sub(replacement, text);
    ASSERT_NE(broken, text) << "nothing matches " << pattern.str();
    EXPECT_EQ(verify(broken), ExitCode::Difference) << pattern.str() << '\n'
                                                    << log;
    EXPECT_TRUE(llvm::Regex(complaint).match(log)) << pattern.str() << '\n'
                                                   << log;
  }

  TranslateOptions options;

private:
  ExitCode verify(StringRef candidate) {
    log.clear();
    return report(
        verifyOutput("model", promise, *to, candidate, options, diagnostics),
        diagnostics);
  }

  std::string log, text;
  llvm::raw_string_ostream logStream{log};
  Diagnostics diagnostics{logStream};
  Stages stages;
  Promise promise;
  const Format *to = nullptr;
};

TEST_F(BrokenTranslation, UnrestrictedLink) {
  translate(readCase("shuttle.rtm"), "rtm", "pi");
  expectCaught(R"(new r, u\.t<)", "new u.t<", "the output can do\n  r<");
  expectCaught(R"(new r, u\.t<)", "new r.t<", "the output can do\n  u");
}

TEST_F(BrokenTranslation, WrongMove) {
  translate(readCase("shuttle.rtm"), "rtm", "pi");
  expectCaught(R"(b\.write<blank>\.left)", "b.write<blank>.write",
               "after\n  a .*\n  b .*the input can do\n  c +input:");
  expectCaught(R"(left\.Head\(l)", "left.Head(r", "not divergence-preserving");
}

TEST_F(BrokenTranslation, LostDivergence) {
  translate("initial p; p -> q : a [_/_] R; q -> r : tau [_/_] L;"
            "r -> q : tau [_/_] R;",
            "rtm", "pi");
  expectCaught(R"(tau\.write.*)", "0;", "the input can diverge");
}

TEST_F(BrokenTranslation, WrongSymbolDeepInAnInfiniteMachine) {
  options.exploration.depth = 12;
  translate(readCase("counter.rtm"), "rtm", "pi");
  expectCaught(R"(up\.write<d_one>)", "up.write<d_bottom>", "after\n  up ");
}

TEST_F(BrokenTranslation, MissingAbort) {
  options.strategy = Strategy::Universal;
  translate("init a<b> + c(x);", "pi", "rtm");
  expectCaught(R"(^output_to_call_n_n.*-> abort.*)", "",
               "not branching bisimilar.*this holds for");
  expectCaught(R"(^input3.*-> abort.*)", "",
               "not branching bisimilar.*this holds for");
}

TEST_F(BrokenTranslation, WrongGuessingMachine) {
  options.strategy = Strategy::Guess;
  options.exploration.depth = 1;
  translate("init a<b>;", "pi", "rtm");
  expectCaught(R"(_/n\(b\))", "_/n(a)", "has left .*aa.0 on the tape.*Init");
  expectCaught(R"(^s_out.*-> abrt.*)", "", "not offer just one action");
  expectCaught(R"(\$x<\$y>)", "$y<$x>", "performs b<a>, not a<b>");
  expectCaught(R"(^Ins_Gen.*_/dot.*)", "", "cannot write dot");
  expectCaught(R"(^Ins_Check.*)", "", "has no rule in state Ins_Check");
  expectCaught(R"(^Ins_Check.*)", R"(\0 Ins_Check -> cnt : tau [_/_] R;)",
               "other than one silent step in state Ins_Check");
}

TEST_F(BrokenTranslation, WrongDirectRule) {
  translate(readCase("swap.pi"), "pi", "rtm");
  expectCaught(R"(Swap_13\(\$y1, \$x1\))", "Swap_13($x1, $y1)",
               "after\n  a.n1. .*\n  a.n2. .*can do\n  b<n");
  expectCaught(R"((\$x1<\^\$y1> .*R) if fresh \$y1)", R"(\1 if $y1 = $x1)",
               "not strongly");
  // Only the promise of the universal machine would allow this.
  expectCaught("initial Swap;", "initial s; s -> Swap : tau [_/x] R;",
               "not strongly");
}

TEST_F(BrokenTranslation, WrongCoreTerm) {
  options.core = true;
  translate(readCase("buffer2.pi"), "pi", "pi");
  expectCaught(R"(w<i>\.w<o>)", "w<o>.w<i>", "not divergence-preserving");
  expectCaught(R"(new m\.)", "", "can do\n  m");
}

TEST_F(BrokenTranslation, WrongCoreTermOfAMachine) {
  options.core = true;
  translate("initial p; p -> q : a [_/_] R; q -> p : b<> [_/_] L;", "rtm",
            "pi");
  expectCaught(R"(\.b<w>)", ".b<a>", "up to a.w. for a.*can do\n  b<");
}

TEST_F(BrokenTranslation, WrongTidyText) {
  translate("init a.(b + c);", "pi", "pi");
  expectCaught(R"(\((.*)\))", R"(\1)", "not strongly");
  expectCaught(";", "", "cannot be read back.*<output>:");
}

TEST_F(BrokenTranslation, WrongStateSpace) {
  options.exploration.depth = 2;
  translate("init a.b.c;", "pi", "aut");
  expectCaught("\"b\"", "\"c\"", "after\n  a\n");
  expectCaught("truncated", "tau", "not strongly");
}

TEST_F(BrokenTranslation, WrongQuotient) {
  options.reduce = equiv::Equivalence::DivergencePreserving;
  translate("def Spin = tau.Spin; init a.tau.b.Spin;", "pi", "aut");
  expectCaught(R"("tau",2)", R"("tau",1)", "not divergence-preserving");
}

} // namespace
} // namespace rtmpi::test
