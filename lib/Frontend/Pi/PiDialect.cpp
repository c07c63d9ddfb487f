#include "Frontend/Dialect.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

constexpr Phrase phrases[] = {{"process", "a process"},
                              {"claim", "a claim"},
                              {"formula", "a formula"},
                              {"object", "a name"},
                              {"path", "an action"},
                              {"expr", "a name"},
                              {"name", "a name"},
                              {"arithmetic", ""},
                              {"'['", ""},
                              {"'else'", ""},
                              {"NAME", "a word"},
                              {"STRING", "a file name in quotes"},
                              {"PROCESS", "a process name"},
                              {"UNEQUAL", "'!='"}};
constexpr StringRef statementKeywords[] = {"def",    "init",   "names", "const",
                                           "import", "assert", "refute"};
constexpr StringRef otherKeywords[] = {"0", "tau", "τ", "new", "ν"};

bool startsStatement(StringRef text, bool /*isFirstOnLine*/) {
  return llvm::any_of(statementKeywords, [&](StringRef keyword) {
    return opensStatement(text, keyword);
  });
}

/// The word before the error or its list of arguments, unless `def` has it.
StringRef precedingCallee(const SyntaxError &error) {
  size_t distance = 1;
  if (error.before() == ")") {
    do
      ++distance;
    while (error.before(distance) == "," || isWord(error.before(distance)));
    if (error.before(distance++) != "(")
      return {};
  }
  return error.before(distance + 1) == "def" ? "" : error.before(distance);
}

Explanation explainStatementStart(const SyntaxError &error) {
  StringRef rest = error.rest;
  if (startsDefinition(span(error.found, rest)))
    return error.say("a definition starts with 'def'");
  if (isWord(takeRoughToken(rest)))
    for (StringRef keyword : statementKeywords)
      if (isTypoFor(error.found, keyword))
        return error.say("unknown statement " + quoteExcerpt(error.found) +
                         "; did you mean '" + keyword.str() + "'?");
  return error.say("expected a statement such as 'def' or 'init', found " +
                   quoteExcerpt(error.found) +
                   "; the initial process is written 'init P;'");
}

/// Keywords and capitals that stand where they may not.
std::optional<Explanation> explainWord(const SyntaxError &error) {
  StringRef found = error.found;
  bool wantsName = error.expects("a name");
  bool isApplied = found == "(" || found == "<";
  if (llvm::is_contained(statementKeywords, found)
          ? wantsName || error.expects("a process")
          : wantsName && llvm::is_contained(otherKeywords, found))
    return explainKeyword(found);
  if (llvm::is_contained(otherKeywords, error.before()) && isApplied)
    return explainKeyword(error.before());
  if (error.isBadToken)
    return std::nullopt;
  if (error.expects("a process name") && isWord(found))
    return error.say(Twine(error.before() == "const" ? "the name of a 'const'"
                                                     : "a process name") +
                     " starts with a capital letter, unlike " +
                     quoteExcerpt(found));
  StringRef word =
      found == "." || found == "<" ? precedingCallee(error) : found;
  if (!isCapitalised(word) || (word == found && !wantsName))
    return std::nullopt;
  return Explanation{
      word, quoteExcerpt(word) +
                " starts with a capital, so it is a process; a name starts "
                "in lower case or is quoted"};
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (error.isCutShort)
    return std::nullopt;
  // Tests and indices as other languages write them.
  StringRef found = error.found;
  bool isAtWord = isWord(found) && !error.isBadToken;
  if (auto explanation = error.sayFirst(
          {{found == "=" && error.before() == "=" && error.expects("a name"),
            "equality is written with one '='"},
           {error.expects("'and'") && (found == "&" || found == "|") &&
                error.rest.take_front() == found,
            "tests are joined with 'and' and 'or'"},
           {error.expects("'then'") && isAtWord,
            "expected 'then' before " + quoteExcerpt(found)},
           {error.expects("'!='") && !error.expects("'<'") &&
                llvm::is_contained(ArrayRef<StringRef>{"<", "<=", ">", ">="},
                                   found) &&
                llvm::is_contained(error.accepted, "["),
            "a match takes only '=' or '!='; compare integers as in "
            "'if n > 0 then P'"},
           {error.accepted.size() == 3 && error.before(3) == "def" &&
                error.before() == "[" && (found == "0" || isCapitalised(found)),
            "an index is a variable in lower case; treat one value "
            "apart as in 'def P[n] = if n = 0 then ...'"}}))
    return explanation;
  if (auto explanation = explainForeignSyntax(error, "'new x.P'", "'!P'")) {
    if (error.before() == "new")
      explanation->message += ", or \"new\" for a channel of that name";
    return explanation;
  }
  if (auto explanation = explainSign(error))
    return explanation;
  if (error.expects("a process") && error.found == "$")
    return error.say("a restriction is written 'new x.P'");
  if (error.expects("a process") && error.found == "'")
    return error.say("an output is written 'a<x>'");
  if (error.expects("'def'") && isAtWord)
    return explainStatementStart(error);
  if (error.accepted.empty() && (error.found == "%" || error.found == "-"))
    return explainBadToken(error.found, error.rest);
  if (error.expects("a name") && error.found == "-")
    return error.say("a negative number is written as in '0 - 1'");
  if (error.expects("'+'") && isAtWord)
    return error.say("expected an operator before " + quoteExcerpt(found));
  return explainWord(error);
}

} // namespace

const Dialect frontend::piDialect{piLanguage, phrases, explain,
                                  startsStatement};

/// A statement that opens with `def` or `init` is the sign of π source. pifra
/// may call a process `init`, but has no word after that on its line and no
/// `;`. A file may also have only imports and `const`s.
Resemblance frontend::resemblesPi(StringRef text) {
  bool hasKeyword = false;
  while (!text.empty()) {
    StringRef token = takeRoughToken(text);
    bool isKeyword = (token == "def" || token == "init") &&
                     opensStatement(span(token, text), token);
    StringRef rest = text;
    if (token == "import")
      hasKeyword |= takeRoughToken(rest).take_front() == "\"";
    if (token == "const" && isCapitalised(takeRoughToken(rest)))
      hasKeyword |= takeRoughToken(rest) == "=";
    hasKeyword |= isKeyword;
    if ((isKeyword && precedesWordOnItsLine(token, text)) ||
        (hasKeyword && token == ";"))
      return Resemblance::Strong;
  }
  return Resemblance::None;
}
