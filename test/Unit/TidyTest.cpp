// Tidying through the syntax tree, and words that are keywords only in places.

#include "Backend/Backend.h"
#include "Frontend/Languages.h"
#include "Unit/Support/Compiler.h"
#include "Unit/Support/Generators.h"
#include "Unit/Support/Property.h"

#include <gtest/gtest.h>

namespace rtmpi::test {
namespace {

using frontend::piLanguage;
using syntax::Kind;

/// Reads sources that may import a cell, and a model with the constant `b`.
class Tidier : Surroundings {
public:
  std::string expand(const std::string &source) {
    return print(read(source, {{}, false, this}));
  }

  syntax::File readSyntax(const std::string &source) {
    return piLanguage.readSyntax(diagnostics.addSource("input.pi", source),
                                 {{}, false, this}, diagnostics);
  }

  std::string tidy(const std::string &source) {
    StringRef text = diagnostics.addSource("input.pi", source);
    std::string result;
    llvm::raw_string_ostream out(result);
    writeSyntax(piLanguage.readSyntax(text, {}, diagnostics),
                piLanguage.readComments(text), out);
    return result;
  }

private:
  pi::Module read(const std::string &source,
                  const ProcessReadOptions &options) {
    std::optional<pi::Module> module =
        readPi(diagnostics.addSource("input.pi", source), options, diagnostics);
    if (!module)
      throw std::runtime_error(log);
    return std::move(*module);
  }

  bool readSource(StringRef name, SMLoc, llvm::StringSet<> &,
                  llvm::function_ref<void(StringRef)> readText) override {
    readText(diagnostics.addSource(name, "def Cell(i, o) = i(x).o<x>;"));
    return true;
  }
  std::optional<pi::Module> readModel(StringRef, SMLoc) override {
    return read("init b<>;", {});
  }
  std::optional<StringRef> overrideOf(StringRef) override { return {}; }

  std::string log;
  llvm::raw_string_ostream logStream{log};
  Diagnostics diagnostics{logStream};
};

/// Leaves out what tidying may change: the `0` after a prefix, and the grouping
/// of a sum in a sum, or of a composition in a composition.
std::string dump(const syntax::Tree &tree, syntax::NodeId id, Kind parent) {
  Kind kind = tree[id].kind;
  if (kind == Kind::Nil &&
      (parent == Kind::Tau || parent == Kind::Input || parent == Kind::Output))
    return "";
  std::string text;
  if (kind == Kind::Word || kind == Kind::Const || kind == Kind::Capture ||
      kind == Kind::Assertion)
    text = tree[id].token.str();
  for (ArrayRef<syntax::NodeId> part : {tree.operands(id), tree.bodies(id)})
    for (syntax::NodeId child : part)
      text += dump(tree, child, kind);
  if (kind == parent && (kind == Kind::Sum || kind == Kind::Parallel))
    return text;
  return "(" + std::to_string(static_cast<int>(kind)) + " " + text + ")";
}

std::string dump(const syntax::File &file) {
  std::string text;
  for (syntax::NodeId statement : file.statements)
    text += dump(file.tree, statement, Kind::Init) + "\n";
  return text;
}

TEST(Tidying, KeepsTheTreeAndItsExpansion) {
  checkProperty({300, 100}, randomSource, [](const std::string &source) {
    Tidier tidier;
    std::string expansion = tidier.expand(source);
    std::string tidied = tidier.tidy(source);
    SCOPED_TRACE("tidied to\n" + tidied);
    EXPECT_EQ(tidier.expand(tidied), expansion);
    EXPECT_EQ(dump(tidier.readSyntax(tidied)), dump(tidier.readSyntax(source)));
    EXPECT_EQ(tidier.tidy(tidied), tidied);
    for (StringRef comment : {"// After.", "/* Above. */"})
      EXPECT_EQ(StringRef(tidied).count(comment),
                StringRef(source).count(comment));
    return Sample::Complete;
  });
}

/// Gives a plain term with each name in quotes, and no needless parentheses.
std::string quotedTerm(Random &random, unsigned depth) {
  auto name = [&] {
    return random.pick<std::string>({"\"if\"", "\"sum\"", "\"par\"", "\"else\"",
                                     "\"const\"", "\"then\"", "\"not\"",
                                     "\"import\"", "\"assert\"", "\"1\""});
  };
  auto action = [&] {
    return name().append(random.pick<std::string>(
        {"", "", "(" + name() + ")", concat({"<", name(), ",", name(), ">"})}));
  };
  if (depth-- == 0)
    return random.percent(80) ? action() : "tau.P(" + name() + ")";
  auto term = [&] { return quotedTerm(random, depth); };
  switch (random.below(6)) {
  case 0:
    return concat({term(), random.percent(50) ? " + " : " | ", term()});
  case 1:
    return concat({"!(", term(), " + ", term(), ")"});
  case 2:
    return concat({"new ", name(), ".", term()});
  case 3:
    return concat(
        {"[", name(), random.percent(50) ? "=" : "!=", name(), "]", term()});
  default:
    return concat({action(), ".", term()});
  }
}

TEST(Keywords, AreNamesInAPlainFile) {
  auto generate = [](Random &random) {
    return concat({"def P(\"if\") = ", quotedTerm(random, 3), "; init ",
                   quotedTerm(random, 4), "; names \"const\", \"import\";"});
  };
  checkProperty({300, 100}, generate, [](const std::string &quoted) {
    std::string bare = quoted;
    std::erase(bare, '"');
    Tidier tidier;
    EXPECT_EQ(tidier.expand(bare), tidier.expand(quoted));
    EXPECT_EQ(tidier.expand(tidier.tidy(bare)), tidier.expand(quoted));
    EXPECT_FALSE(Compiler().readProcess(bare).differsFromSource);
    return Sample::Complete;
  });
}

} // namespace
} // namespace rtmpi::test
