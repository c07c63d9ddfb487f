#include "Frontend/AgentStatements.h"

#include "Frontend/Language.h"
#include "Frontend/TokenText.h"
#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using Kind = AgentStatement::Kind;

static constexpr StringRef queries[] = {
    "check", "deadlocks", "env",  "eq",          "eqd",         "exit", "help",
    "latex", "lt",        "ltd",  "implicit",    "n",           "no",   "print",
    "prove", "quit",      "rate", "scale",       "set",         "show", "size",
    "sort",  "step",      "time", "value",       "weq",         "weqd", "wlt",
    "wltd",  "y",         "yes",  "transitions", "wtransitions"};

static Kind kindOf(StringRef head) {
  return llvm::StringSwitch<Kind>(head)
      .Case("agent", Kind::Definition)
      .Case("push", Kind::Push)
      .Case("pop", Kind::Pop)
      .Case("clear", Kind::Clear)
      .Case("reset", Kind::Reset)
      .Cases("load", "input", Kind::Load)
      .Default(llvm::is_contained(queries, head) ? Kind::Query : Kind::Unknown);
}

static bool consumeLineEnd(StringRef &text) {
  return text.consume_front("\r\n") || text.consume_front("\n") ||
         text.consume_front("\r");
}

static bool consumeContinuation(StringRef &text) {
  StringRef after = text;
  if (!after.consume_front("\\"))
    return false;
  while (after.consume_front(" ") || after.consume_front("\t") ||
         after.consume_front("\u00A0"))
    continue;
  if (!after.empty() && !consumeLineEnd(after))
    return false;
  text = after;
  return true;
}

/// A word or one character; empty for a space.
static StringRef takeToken(StringRef &text) {
  StringRef start = text;
  StringRef first = takeCharacter(text);
  if (!isWord(first))
    return takeRoughToken(first);
  while (isWord(text) && !firstCharacter(text).isStrayByte())
    takeCharacter(text);
  return start.drop_back(text.size());
}

void AgentSplitter::skipComment() {
  StringRef opening = rest.take_front(2);
  unsigned depth = 0;
  while (!rest.empty()) {
    if (rest.consume_front("(*")) {
      if (++depth > maxCommentNesting) {
        deepComment = StringRef(rest.begin() - 2, 2);
        rest = {};
        return;
      }
    } else if (!rest.consume_front("*)")) {
      rest = rest.drop_front();
    } else if (--depth == 0) {
      return;
    }
  }
  unclosedComment = opening;
}

void AgentSplitter::advance() {
  token = {};
  isFirstOnLine = false;
  while (token.empty() && !rest.empty()) {
    if (rest.take_front(2) == "(*")
      skipComment();
    else if (consumeLineEnd(rest))
      isFirstOnLine = true;
    else if (!consumeContinuation(rest))
      token = takeToken(rest);
  }
}

bool AgentSplitter::continues(Kind kind, StringRef previous) const {
  if (token.empty() || token == "agent")
    return false;
  if (!isFirstOnLine)
    return true;
  bool needsMore = StringRef("=.+|,(^'<[]").contains(previous.front());
  return kind == Kind::Definition &&
         (needsMore || kindOf(token) == Kind::Unknown);
}

std::optional<AgentStatement> AgentSplitter::next() {
  if (token.empty())
    return std::nullopt;
  StringRef head = token, last;
  Kind kind = kindOf(head);
  do {
    last = token;
    advance();
  } while (continues(kind, last));
  if (!unclosedComment.empty() || !deepComment.empty())
    return std::nullopt;
  return AgentStatement{kind, head,
                        StringRef(head.begin(), last.end() - head.begin())};
}

/// Whether `text` starts with `agent` and a word.
static bool opensDefinition(StringRef text) {
  return takeRoughToken(text) == "agent" && isWord(takeRoughToken(text));
}

bool frontend::looksLikeAgents(StringRef text) {
  // No other language can start with such a comment.
  if (text.ltrim().take_front(2) == "(*")
    return true;
  AgentSplitter splitter(text);
  std::optional<AgentStatement> statement = splitter.next();
  for (; statement && statement->kind != Kind::Definition;
       statement = splitter.next())
    // Another language may have the word in a comment or between quotes.
    if (statement->kind == Kind::Unknown ||
        (statement->kind != Kind::Load &&
         statement->text.find_first_of("/\"") != StringRef::npos))
      return false;
  if (!statement)
    return !splitter.unclosedComment.empty() && opensDefinition(text);
  if (!opensDefinition(statement->text))
    return false;
  // In pifra, `agent A = 0` calls a process `agent`, if there is one.
  while ((statement = splitter.next()))
    if (statement->kind == Kind::Definition &&
        startsDefinition(statement->text))
      return false;
  return true;
}
