#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"
#include "Support/Typos.h"

#include "llvm/ADT/STLExtras.h"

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

/// The process that the tokens before the error call, if they end in a call.
StringRef precedingCallee(const SyntaxError &error) {
  size_t distance = 1;
  if (error.before() == ")") {
    do
      ++distance;
    while (error.before(distance) == "," || isWord(error.before(distance)));
    if (error.before(distance++) != "(")
      return {};
  }
  StringRef callee = error.before(distance);
  return isCapitalised(callee) && error.before(distance + 1) != "def"
             ? callee
             : StringRef();
}

Explanation explainCapital(StringRef word) {
  return {word, quoteExcerpt(word) +
                    " starts with a capital, so it is a process; a name starts "
                    "in lower case or is quoted"};
}

Explanation explainStatementStart(const SyntaxError &error) {
  StringRef rest = error.rest;
  if (startsDefinition({error.found.begin(), error.found.size() + rest.size()}))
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

std::optional<Explanation> explainKeywordUse(const SyntaxError &error) {
  bool opensStatements = llvm::is_contained(statementKeywords, error.found);
  if (error.expects("a name") &&
      (opensStatements || llvm::is_contained(otherKeywords, error.found)))
    return explainKeyword(error.found);
  if (error.expects("a process") && opensStatements)
    return explainKeyword(error.found);
  if (llvm::is_contained(otherKeywords, error.before()) &&
      (error.found == "(" || error.found == "<"))
    return explainKeyword(error.before());
  return std::nullopt;
}

std::optional<Explanation> explainLetterCase(const SyntaxError &error) {
  if (error.expects("a process name") && isWord(error.found))
    return error.say(Twine(error.before() == "const" ? "the name of a 'const'"
                                                     : "a process name") +
                     " starts with a capital letter, unlike " +
                     quoteExcerpt(error.found));
  if (error.expects("a name") && isCapitalised(error.found))
    return explainCapital(error.found);
  StringRef callee = precedingCallee(error);
  if (!callee.empty() && (error.found == "." || error.found == "<"))
    return explainCapital(callee);
  return std::nullopt;
}

/// Tests and indices as other languages write them.
std::optional<Explanation> explainHabit(const SyntaxError &error) {
  StringRef found = error.found;
  if (found == "=" && error.before() == "=" && error.expects("a name"))
    return error.say("equality is written with one '='");
  if (error.expects("'and'") && (found == "&" || found == "|") &&
      error.rest.take_front() == found)
    return error.say("tests are joined with 'and' and 'or'");
  if (error.expects("'then'") && isWord(found) && !error.isBadToken)
    return error.say("expected 'then' before " + quoteExcerpt(found));
  if (error.expects("'!='") && !error.expects("'<'") &&
      llvm::is_contained(ArrayRef<StringRef>{"<", "<=", ">", ">="}, found) &&
      llvm::is_contained(error.accepted, "["))
    return error.say("a match takes only '=' or '!='; compare integers as in "
                     "'if n > 0 then P'");
  if (error.accepted.size() == 3 && error.before(3) == "def" &&
      error.before() == "[" && (found == "0" || isCapitalised(found)))
    return error.say("an index is a variable in lower case; treat one value "
                     "apart as in 'def P[n] = if n = 0 then ...'");
  return std::nullopt;
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (error.isCutShort)
    return std::nullopt;
  if (auto explanation = explainHabit(error))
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
  if (error.expects("'def'") && isWord(error.found) && !error.isBadToken)
    return explainStatementStart(error);
  if (error.accepted.empty() && (error.found == "%" || error.found == "-"))
    return explainBadToken(error.found, error.rest);
  if (error.expects("a name") && error.found == "-")
    return error.say("a negative number is written as in '0 - 1'");
  if (error.expects("'+'") && isWord(error.found) && !error.isBadToken)
    return error.say("expected an operator before " +
                     quoteExcerpt(error.found));
  if (auto explanation = explainKeywordUse(error))
    return explanation;
  return error.isBadToken ? std::nullopt : explainLetterCase(error);
}

/// Whether `token` and the text after it start `import "F"` or `const N =`.
bool startsDeclaration(StringRef token, StringRef rest) {
  if (token == "import")
    return takeRoughToken(rest).take_front() == "\"";
  return token == "const" && isCapitalised(takeRoughToken(rest)) &&
         takeRoughToken(rest) == "=";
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
    bool isKeyword =
        (token == "def" || token == "init") &&
        opensStatement({token.begin(), token.size() + text.size()}, token);
    hasKeyword |= isKeyword || startsDeclaration(token, text);
    if ((isKeyword && precedesWordOnItsLine(token, text)) ||
        (hasKeyword && token == ";"))
      return Resemblance::Strong;
  }
  return Resemblance::None;
}
