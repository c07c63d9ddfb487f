// The wording of syntax errors in files of ABC and the Mobility Workbench.

#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

constexpr Phrase phrases[] = {{"process", "a process"},
                              {"NAME", "a name"},
                              {"PROCESS", "an agent's name"},
                              {"NUMBER", "a number"},
                              {"APOSTROPHE", "\"'\""}};

/// The parser is given one statement at a time.
bool startsStatement(StringRef /*text*/, bool /*isFirstOnLine*/) {
  return false;
}

std::optional<Explanation> explain(const SyntaxError &error) {
  auto at = [&](const char *message) {
    return Explanation{error.found, message};
  };
  if (error.found == ";")
    return at("this dialect's statements do not end in ';'");
  if (error.found == "!" && error.expects("a process"))
    return at("this dialect has no '!'; use a recursive agent");
  if (error.found == "t" && error.expects("a name"))
    return at("'t' is the silent step, and cannot be a name");
  if (error.found == "<" && error.expects("'+'") && error.before() != "t" &&
      isWord(error.before()))
    return at("an output starts with an apostrophe: 'a<x>");
  if (error.before(2) == "[" && (error.found == "#" || error.found == "!"))
    return at("the only test in this dialect is '[x=y]'");
  if (error.found == "//" || error.found == "#" || error.found == "%" ||
      (error.found == "-" && error.rest.take_front() == "-"))
    return at("a comment stands between '(*' and '*)'");
  if (error.before() == "agent" && isWord(error.found))
    return at("an agent's name starts with a capital from A to Z");
  if (error.expects("'+'") && !error.expects("')'") && !error.found.empty() &&
      llvm::isPrint(error.found.front()))
    return Explanation{
        error.found,
        "expected an operator or the end of the definition, found " +
            quoteExcerpt(error.found)};
  return std::nullopt;
}

} // namespace

const Dialect frontend::agentDialect{Language::Agent, phrases, startsStatement,
                                     explain};
