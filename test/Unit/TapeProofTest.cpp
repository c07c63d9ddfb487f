// The proof of the tape accepts the emitted tape, and names what is wrong with
// one that was broken on purpose.

#include "Equivalence/Proof/Provers.h"
#include "Unit/Support/Compiler.h"

#include "llvm/Support/Regex.h"

#include "gtest/gtest.h"

namespace rtmpi::test {
namespace {

/// The tape that is emitted for symbols of `length` names, with a public
/// interface and no control.
std::string emittedTape(unsigned length) {
  const std::vector<std::string> rules{"a [_/x]", "a($x) [_/x($x)]",
                                       "a($x, $y) [_/x($x, $y)]"};
  Compiler compiler;
  std::string text = print(compiler.toProcess(compiler.readMachine(
      "initial s; s -> s : " + rules[length - 1] + " R;")));
  return text.substr(0, text.find("def S_")) + "init Tape(blank, " +
         (length > 1 ? "pad, " : "") + "read, write, left, right);";
}

std::string edited(const std::string &text, StringRef pattern,
                   StringRef replacement) {
  std::string result =
      llvm::Regex(pattern, llvm::Regex::Newline).sub(replacement, text);
  EXPECT_NE(result, text) << "nothing matches " << pattern.str();
  return result;
}

/// Gives the obligation that fails, or "proved".
std::string attempt(const std::string &text, unsigned length, bool isLowered,
                    bool abbreviatesTuples) {
  Compiler compiler;
  pi::Module tape = compiler.readProcess(text);
  if (isLowered)
    tape = compiler.toCore(tape);
  equiv::TapeInterface interface {
    tape.constant("read"), tape.constant("write"), tape.constant("left"),
        tape.constant("right"), {tape.constant("blank")}, abbreviatesTuples
  };
  interface.blank.resize(length, tape.constant("pad"));
  return equiv::proveTape(tape, interface, {}).value_or("proved");
}

TEST(TapeProof, ProvesTheEmittedTapeForItsOwnInterfaceOnly) {
  for (unsigned length : {1, 2, 3})
    for (bool isLowered : {false, true}) {
      std::string text = emittedTape(length);
      EXPECT_EQ(attempt(text, length, isLowered, isLowered), "proved");
      EXPECT_NE(attempt(text, length, isLowered, !isLowered), "proved");
      EXPECT_NE(attempt(text, length + 1, isLowered, isLowered), "proved");
    }
}

TEST(TapeProof, ProvesATapeThatWasEditedByHand) {
  std::string text = edited(emittedTape(1), R"(= u<d>\.)", "= tau.");
  text = edited(text, R"(u<e>\.u\(ok\)\.)", "u<e>.");
  // The head offers its moves while the cell can still take a silent step.
  EXPECT_EQ(attempt(text, 1, false, false),
            "a silent step of the tape is not its only step");
  EXPECT_EQ(attempt(edited(text, "= tau.", "= "), 1, false, false), "proved");
}

TEST(TapeProof, NamesTheObligationThatFails) {
  struct Break {
    const char *pattern, *replacement, *failure;
  };
  const Break breaks[] = {
      {R"(Cell\(t, l, r, u, e\))", "Cell(t, l, r, u, d)", "a round does not"},
      {R"(left\.Head\(l)", "left.Head(r", "gives a wrong symbol"},
      {R"(t<l, r, u, blank>)", "t<l, r, u, read>", "gives a wrong symbol"},
      {R"(read<d>\.)", "read<d>.[d != left]", "compares public names"},
      {R"(read<d>\.)", "read<d>.d<>.", "does not just wait for a symbol"},
      {R"(\(left\.)", "(left.0 + left.", "does not offer just two moves"},
      {R"(\(left\.)", "(tau + left.", "is not its only step"},
      {"^init ", "init new l.(l<> | !l.l<>) | ", "is not its only step"},
      {"^init .*", "init !tau;", "do not end soon"},
      {"^init ", "init new l.l<> | ", "no chain of cells"},
      {"^init ", "init new l.!(l<l> | l) | ", "more than prefixes"},
      // Each cell also waits for a neighbour to call on it.
      {R"(= u<d>\.(.*);)", R"(= u<d>.(\1 + l<>);)", "more than its address"},
  };
  std::string text = emittedTape(1);
  for (auto [pattern, replacement, failure] : breaks) {
    std::string result =
        attempt(edited(text, pattern, replacement), 1, false, false);
    EXPECT_TRUE(StringRef(result).contains(failure))
        << replacement << ": " << result;
  }
}

} // namespace
} // namespace rtmpi::test
