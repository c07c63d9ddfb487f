#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

StringRef nextToken(const SyntaxError &error) {
  StringRef rest = error.rest;
  return takeRoughToken(rest);
}

bool isNew(StringRef token) { return token == "new" || token == "ν"; }

/// The token before the list of names that ends at the error, if there is one.
StringRef beforeNames(const SyntaxError &error) {
  size_t distance = 1;
  while (isWord(error.before(distance)) && error.before(distance + 1) == ",")
    distance += 2;
  return isWord(error.before(distance)) ? error.before(distance + 1)
                                        : StringRef();
}

/// The form of the foreign restriction at the error, or nothing.
StringRef foreignRestriction(const SyntaxError &error) {
  StringRef found = error.found;
  if (isNew(error.before()) && found == "(")
    return "new(x) P";
  if (isNew(beforeNames(error))) {
    if (found == "in")
      return "new x in P";
    if (found == ";")
      return "new x; P";
    if (found == ":")
      return "new x: T";
    if (found == "(" || isCapitalised(found))
      return "new x P";
  }
  if (error.before() == "(" && found == "^")
    return "(^x)P";
  if (error.before() == "nu" && isWord(found))
    return "(nu x)P";
  if (found == "\\" && error.expects("'+'"))
    return "P \\ {x}";
  return {};
}

/// The message for the error, if it stands at a foreign prefix or operator.
StringRef describeOperator(const SyntaxError &error) {
  StringRef found = error.found, before = error.before();
  bool followsChannel = isWord(before) && error.expects("'<'");
  if (found == "?" || (followsChannel && found == "!"))
    return "prefixes with '?' and '!' are the syntax of CSP and Pict; write "
           "'a(x).P' to receive and 'a<x>.P' to send";
  if (followsChannel && found == "[")
    return "'a[x]' is an output in another syntax; write 'a<x>.P'";
  if (error.expects("'+'") && startsArrow(found, error.rest))
    return "'a -> P' is a prefix in the syntax of CSP; write '.' for the arrow";
  if (before == "|" && found == "|")
    return "'P || Q' is a parallel composition in another syntax; write "
           "'P | Q'";
  if (before == "if" && isWord(found) && nextToken(error) != ".")
    return "'if' is a test in another syntax; write '([x = y]P) + ([x != y]Q)'";
  if (error.expects("'='") && found == ":" && nextToken(error) == "=")
    return "':=' belongs to another syntax; write '='";
  return {};
}

} // namespace

std::optional<Explanation>
frontend::explainForeignSyntax(const SyntaxError &error, StringRef restriction,
                               StringRef replication) {
  if (StringRef form = foreignRestriction(error); !form.empty())
    return error.say("'" + form +
                     "' is a restriction in another syntax; write " +
                     restriction);
  if (error.found == "*" && error.expects("a process"))
    return error.say("'*P' is a replication in another syntax; write " +
                     replication);
  if (StringRef message = describeOperator(error); !message.empty())
    return error.say(message);
  return std::nullopt;
}
