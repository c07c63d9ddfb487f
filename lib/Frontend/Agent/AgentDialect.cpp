#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

constexpr Phrase phrases[] = {
    {"process", "a process"}, {"name", "a name"},
    {"NAME", "a name"},       {"PROCESS", "an agent's name"},
    {"NUMBER", "a number"},   {"APOSTROPHE", "\"'\""}};

/// The Concurrency Workbench has CCS, whose definitions also start with
/// `agent`.
std::optional<Explanation> explainCcs(const SyntaxError &error) {
  auto say = [&](const char *construct, const char *advice) {
    return error.say(Twine(construct) +
                     " is the Concurrency Workbench's syntax; " + advice);
  };
  if (error.found == ";")
    return say("a final ';'", "leave it out, as in 'agent A = a.A'");
  if (error.found == "\\" && error.expects("'+'"))
    return say("the restriction 'P\\{a,b}'", "write '(^a,b)P'");
  if (error.found == "[" && error.expects("'+'") &&
      error.rest.split(']').first.contains('/'))
    return say("the relabelling 'P[b/a]'",
               "make 'a' a parameter of P, and write 'P(b)'");
  if (error.found == "*" && error.expects("'+'") &&
      error.rest.take_front() != ")")
    return say("a comment that starts with '*'", "write '(* ... *)'");
  return std::nullopt;
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (std::optional<Explanation> explanation = explainCcs(error))
    return explanation;
  if (error.found == "!" && error.expects("a process"))
    return error.say("this dialect has no '!'; use a recursive agent");
  if (error.found == "t" && error.expects("a name"))
    return error.say("'t' is the silent step, and cannot be a name");
  if (error.found == "<" && error.expects("'+'") && error.before() != "t" &&
      isWord(error.before()))
    return error.say("an output starts with an apostrophe: 'a<x>");
  if (error.expects("'#'") && (error.found == "!" || error.found == "≠"))
    return error.say("this dialect writes a mismatch as '[x#y]'");
  if (error.found.take_back(2) == "//")
    return error.say(
        "a name cannot hold '//'; if that starts a comment, put a space "
        "before it");
  if (error.found == "/" && error.rest.take_front() == "*")
    return error.say("unterminated comment: its '*/' is missing");
  if (error.found == "#" || error.found == "%" ||
      (error.found == "-" && error.rest.take_front() == "-"))
    return error.say("a comment stands between '(*' and '*)'");
  if (error.accepted.size() == 1 && error.before() == "agent" &&
      isWord(error.found))
    return error.say("an agent's name starts with a capital from A to Z");
  if (error.expects("'+'") && !error.expects("')'") && !error.found.empty() &&
      llvm::isPrint(error.found.front()))
    return error.say(
        "expected an operator or the end of the definition, found " +
        quoteExcerpt(error.found));
  return std::nullopt;
}

} // namespace

const Dialect frontend::agentDialect{agentLanguage, phrases, explain};
