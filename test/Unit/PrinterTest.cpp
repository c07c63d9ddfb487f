// Print, then parse.

#include "Unit/Support/Comparison.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"

namespace rtmpi::test {
namespace {

constexpr size_t maxWidth = 99;

size_t widthOf(StringRef text) {
  SmallVector<StringRef> lines;
  text.split(lines, '\n');
  auto startsCharacter = [](char byte) { return (byte & 0xC0) != 0x80; };
  size_t width = 0;
  for (StringRef line : lines)
    width = std::max<size_t>(width, llvm::count_if(line, startsCharacter));
  return width;
}

std::set<std::string> constantsOf(const naive::Model &model) {
  return {model.constants.spellings.begin(), model.constants.spellings.end()};
}

template <typename Ir>
using Reader = Ir (Compiler::*)(const std::string &);

template <typename Ir>
Sample survivesPrinting(Reader<Ir> read, const std::string &source) {
  Compiler compiler;
  Ir original = (compiler.*read)(source);
  std::string printed = print(original);
  SCOPED_TRACE("printed as\n" + printed);
  Ir reread = (compiler.*read)(printed);
  EXPECT_EQ(print(reread), printed);
  // A rule stays on one line, so it need only fit if it does without padding.
  if (std::is_same_v<Ir, pi::Module> || widthOf(source) <= maxWidth) {
    EXPECT_LE(widthOf(printed), maxWidth);
  }
  EXPECT_EQ(constantsOf({reread}), constantsOf({original}));

  std::optional<Reference> expected =
      reference({original}, View::pool(1), naive::defaultEffort / 4);
  if (!expected)
    return Sample::Skipped;
  EXPECT_TRUE(agree(naive::Equivalence::Strong, expected->lts,
                    compiler.explore(reread, expected->view), expected->view));
  return expected->worth();
}

TEST(PrintThenParse, Processes) {
  checkProperty(
      {200, 30}, randomProcess,
      std::bind_front(survivesPrinting<pi::Module>, &Compiler::readProcess));
}

TEST(PrintThenParse, Machines) {
  for (auto generate : {randomFiniteMachine, randomOrbitFiniteMachine})
    checkProperty({200, 30}, generate,
                  std::bind_front(survivesPrinting<rtm::Machine>,
                                  &Compiler::readMachine));
}

TEST(PrintThenParse, LongTermsAreBroken) {
  checkProperty(
      {50, 100}, randomLowerableMachine, [](const std::string &source) {
        Compiler compiler;
        pi::Module process = compiler.toProcess(compiler.readMachine(source));
        for (const std::string &text :
             {print(process), print(compiler.toCore(process))}) {
          EXPECT_LE(widthOf(text), maxWidth) << text;
          EXPECT_EQ(print(compiler.readProcess(text)), text);
        }
        return Sample::Complete;
      });
}

} // namespace
} // namespace rtmpi::test
