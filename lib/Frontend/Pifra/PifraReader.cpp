// Reads pifra's dialect into the process IR, and words its syntax errors.

#include "Frontend/Expansion/Expander.h"

#include "Frontend/Antlr/StatementParser.h"

#include "PifraLexer.h"
#include "PifraParser.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using grammar::PifraParser;

namespace {

constexpr Phrase phrases[] = {
    {"process", "a process"}, {"NAME", "a name"}, {"APOSTROPHE", "\"'\""}};

bool startsStatement(StringRef text, bool isFirstOnLine) {
  return isFirstOnLine && startsDefinition(text);
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (auto explanation =
          explainForeignSyntax(error, "'$x.P'", "the definition 'Q = P | Q'"))
    return explanation;
  if (error.found == "#")
    return explainBadToken(error.found, error.rest);
  if (auto explanation = error.sayFirst(
          {{error.before() == "new" && isWord(error.found),
            "pifra writes a restriction as '$x.P'"},
           {error.found == ";", "pifra's statements do not end in ';'"},
           {error.found == "!" && error.expects("a process"),
            "pifra has no '!'; write 'P = Q | P' to replicate Q"},
           {(error.found == "." && error.accepted.empty()) ||
                (error.found == "," && error.expects("'>'")),
            "pifra's prefixes carry exactly one name: 'a(x).P' or 'a<x>.P'"}}))
    return explanation;
  if (error.before() == ">" && !error.isBadToken)
    return Explanation{error.before().take_back(0),
                       "expected '.' after the output; pifra needs a final "
                       "'.0'"};
  return std::nullopt;
}

bool isNeverPifra(StringRef previous, StringRef token, StringRef next) {
  if (token == "!")
    return next != "=";
  if (token == ">")
    return next != ".";
  if (token == "new")
    return isWord(next);
  if (isWord(token) && next == ".")
    return previous != "$";
  return token == ";" || token.front() == '"';
}

/// Whether this is typical of a table or a list of settings.
bool isUnlikeProcess(StringRef previous, StringRef token, StringRef next) {
  if (!isWord(token))
    return !StringRef("=()|+,[]!#.<>").contains(token) ||
           (token == "[" && next == "]");
  return isWord(previous) && isWord(next) &&
         span(previous, next).find_first_of("\r\n") == StringRef::npos;
}

const Dialect pifraDialect{pifraLanguage, phrases, explain, startsStatement};

/// Only pifra has `$x.` and `a'<`. Any other process passes for pifra's if it
/// has nothing that pifra lacks; without a prefix, it must look the part too.
/// As pifra has no keywords, the signs of every other language count for more.
Resemblance resemblesPifra(StringRef text) {
  bool isProcess = false, isRuledOut = false, hasPrefix = false, isOdd = false;
  StringRef previous, token = takeRoughToken(text);
  while (!token.empty()) {
    StringRef next = takeRoughToken(text), rest = text;
    if ((token == "$" && isWord(next) && takeRoughToken(rest) == ".") ||
        (token == "'" && next == "<"))
      return Resemblance::Weak;
    isProcess |= token == "=" || token == "." || token == "0";
    isRuledOut |= isNeverPifra(previous, token, next);
    hasPrefix |= (token == ")" || token == ">") && next == ".";
    isOdd |= isUnlikeProcess(previous, token, next);
    previous = token;
    token = next;
  }
  return isProcess && !isRuledOut && (hasPrefix || !isOdd) ? Resemblance::Weak
                                                           : Resemblance::None;
}

using Parser = StatementParser<grammar::PifraLexer, PifraParser>;

/// Builds the syntax tree of a process.
struct ProcessReader {
  /// A match takes in all that follows it, so the tree grows from the right.
  NodeId read(const PifraParser::ProcessContext &process) {
    warnIfPifraDiffers(process);
    SmallVector<NodeId> atoms;
    for (const auto *sum : process.components)
      for (const auto *chain : sum->summands)
        atoms.push_back(read(*chain->end));
    SmallVector<NodeId> components, summands;
    auto take = [&](Kind kind, SmallVector<NodeId> &lastFirst) {
      std::reverse(lastFirst.begin(), lastFirst.end());
      return addGroup(kind, std::exchange(lastFirst, {}), tree);
    };
    for (const auto *sum : llvm::reverse(process.components)) {
      for (const auto *chain : llvm::reverse(sum->summands)) {
        summands.push_back(atoms.pop_back_val());
        for (const auto *link : llvm::reverse(chain->links)) {
          if (link->left) {
            components.push_back(take(Kind::Sum, summands));
            summands.push_back(take(Kind::Parallel, components));
          }
          summands.back() = read(*link, summands.back());
        }
      }
      components.push_back(take(Kind::Sum, summands));
    }
    return take(Kind::Parallel, components);
  }

  /// pifra's parser keeps one list of operands for each operator and pair of
  /// parentheses. If an operator stands both before a match and in its reach,
  /// the operands in reach join the outer list, and only the last is guarded.
  void warnIfPifraDiffers(const PifraParser::ProcessContext &process) {
    StringRef match;
    // Whether a match stands in the right operand of a `+`, or of a `|`.
    bool followsSum = false, followsParallel = false;
    for (const auto *sum : process.components)
      for (const auto *chain : sum->summands) {
        bool isSum = chain != sum->summands.front();
        if (isSum ? followsSum : followsParallel)
          return diagnostics.warning(
              startOf(match),
              Twine("this match takes in all that follows it, but pifra moves "
                    "it past the next '") +
                  (isSum ? "+" : "|") +
                  "'; put parentheses around the match and what it guards");
        for (const auto *link : chain->links)
          if (link->left) {
            match = textOf(link);
            followsSum |= isSum;
            followsParallel |= sum != process.components.front();
          }
      }
  }

  NodeId read(const PifraParser::AtomContext &atom) {
    if (atom.inner)
      return read(*atom.inner);
    if (!atom.callee)
      return tree.add(Kind::Nil, textOf(&atom));
    return tree.add(Kind::Call, textOf(&atom),
                    readHead(atom.callee, atom.arguments));
  }

  SmallVector<NodeId> readHead(const antlr4::Token *name,
                               const PifraParser::ListContext *list) {
    SmallVector<StringRef> words = itemsOf(list);
    words.insert(words.begin(), textOf(name));
    return addWords(words, tree);
  }

  NodeId read(const PifraParser::LinkContext &link, NodeId body) {
    auto add = [&](Kind kind, ArrayRef<StringRef> words) {
      return tree.add(kind, textOf(&link), addWords(words, tree), body);
    };
    if (link.received)
      return add(Kind::Input, {textOf(link.channel), textOf(link.received)});
    if (link.sent)
      return add(Kind::Output, {textOf(link.channel), textOf(link.sent)});
    if (link.restricted)
      return add(Kind::Restrict, textOf(link.restricted));
    return add(link.negated ? Kind::Mismatch : Kind::Match,
               {textOf(link.left), textOf(link.right)});
  }

  NodeId read(const PifraParser::StatementContext &statement) {
    NodeId body = read(*statement.body);
    if (!statement.defined)
      return tree.add(Kind::Init, textOf(&statement), {}, body);
    return tree.add(Kind::Define, textOf(&statement),
                    readHead(statement.defined, statement.parameters), body);
  }

  syntax::Tree &tree;
  Diagnostics &diagnostics;
};

NodeId parseMain(StringRef text, syntax::Tree &tree, Diagnostics &diagnostics) {
  Parser source(text, pifraDialect, diagnostics);
  NodeId body;
  source.loop.readOne([&] {
    body = ProcessReader{tree, diagnostics}.read(*source.parser.lone()->body);
  });
  return body;
}

std::optional<pi::Module> readPifra(StringRef text,
                                    const ProcessReadOptions &options,
                                    Diagnostics &diagnostics) {
  ModuleBuilder builder(options.main.has_value(), diagnostics);
  Expander expander(builder);
  Parser source(text, pifraDialect, diagnostics);
  auto readStatement = [&] {
    const PifraParser::StatementContext &statement = *source.parser.statement();
    // A faulty definition can read as several bare processes, so those are held
    // against the file only while it has no syntax error.
    if (statement.defined || source.loop.skipped().empty())
      expander.addPlain(
          ProcessReader{expander.tree, diagnostics}.read(statement));
  };
  if (!source.loop.readAll(readStatement))
    return std::nullopt;
  if (!source.loop.skipped().empty()) {
    diagnostics.note(
        "the file was read as a pifra model; in π source, each "
        "statement starts with 'def', 'init' or 'names' and ends with ';'");
    return std::nullopt;
  }
  // In our syntax `p(a)` is an input. In a file that has such process names it
  // is taken for a call, so that a slip does not go unnoticed.
  bool hasLowerCase = llvm::any_of(builder.module.definitions, [](auto &each) {
    return !isCapitalised(each.name);
  });
  if (options.main)
    readMainInEitherSyntax(*options.main, builder, parseMain,
                           [&](StringRef name) {
                             return hasLowerCase || builder.isDefined(name);
                           });
  builder.resolveCalls();
  if (builder.lacksInitial(options.acceptsLibrary))
    diagnostics.error(source.loop.end(),
                      "no initial process; add one after the definitions or "
                      "pass --main");
  return builder.finish();
}

} // namespace

const Language frontend::pifraLanguage{
    .name = "pifra",
    .extension = ".pi",
    .summary = "a process in the syntax of pifra",
    .noun = "a pifra model",
    .resembles = resemblesPifra,
    .readProcess = readPifra,
    .readComments =
        readComments<grammar::PifraLexer, PifraParser, pifraDialect>};
