#include "Frontend/Agent/AgentStatements.h"

#include "Frontend/Dialect.h"
#include "Frontend/TokenText.h"
#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using Kind = AgentStatement::Kind;

static constexpr StringRef queries[] = {
    "?",     "check",  "deadlocks", "env",         "eq",           "eqd",
    "exit",  "help",   "latex",     "lt",          "ltd",          "implicit",
    "n",     "no",     "print",     "prove",       "quit",         "rate",
    "scale", "set",    "show",      "size",        "sort",         "step",
    "time",  "traces", "value",     "weq",         "weqd",         "wlt",
    "wltd",  "y",      "yes",       "transitions", "wtransitions", "ztep"};

/// ABC has no primes, so there `step'a` is a command and its operand.
static StringRef headOf(StringRef token) {
  return token.take_front(token.find_first_of("'$/", 1));
}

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

static bool continuesWord(StringRef text) {
  if (text.consume_front("/") && text.take_front() == "/")
    return true;
  return text.take_front() == "'" || text.take_front() == "$" ||
         (isWord(text) && !firstCharacter(text).isStrayByte());
}

/// Removes a word or one character. The result is empty for a space.
static StringRef takeToken(StringRef &text) {
  StringRef start = text;
  StringRef first = takeCharacter(text);
  if (!isWord(first) && first != "~")
    return takeRoughToken(first);
  while (continuesWord(text))
    if (!text.consume_front("//"))
      takeCharacter(text);
  return start.drop_back(text.size());
}

static bool needsMore(StringRef token) {
  return !token.empty() && StringRef("=#.+|,(^'<[]").contains(token.front());
}

static bool startsAgentName(StringRef token) {
  return !token.empty() && token.front() >= 'A' && token.front() <= 'Z';
}

static int parenthesesOpenedBy(StringRef token) {
  if (token == "(")
    return 1;
  return token == ")" ? -1 : 0;
}

void AgentSplitter::skipComment() {
  StringRef comment = rest;
  if (firstFlatComment.empty()) {
    if (consumeNestedComment(rest, maxCommentNesting))
      return;
    deepComment = std::exchange(rest, {}).take_front(2);
    if (!deepComment.empty())
      return;
  }
  size_t end = comment.find("*)", 2);
  if (end == StringRef::npos) {
    unclosedComment = comment.take_front(2);
    rest = {};
    return;
  }
  if (firstFlatComment.empty())
    firstFlatComment = comment.take_front(2);
  rest = comment.drop_front(end + 2);
}

/// Neither tool has the comments of C, but people write them.
bool AgentSplitter::skipCComment() {
  if (isInQuery && !isFirstOnLine)
    return false;
  if (rest.consume_front("//")) {
    takeLine(rest);
    return true;
  }
  if (rest.take_front(2) != "/*" || !mayCloseCComment)
    return false;
  size_t end = rest.find("*/", 2);
  mayCloseCComment = end != StringRef::npos;
  if (mayCloseCComment)
    rest = rest.drop_front(end + 2);
  return mayCloseCComment;
}

void AgentSplitter::advance() {
  previous = std::exchange(token, {});
  isFirstOnLine = false;
  while (token.empty() && !rest.empty()) {
    if (!firstFlatComment.empty() && strayEnd.empty() && !isInQuery &&
        rest.take_front(2) == "*)")
      strayEnd = rest.take_front(2);
    if (rest.take_front(2) == "(*")
      skipComment();
    else if (consumeLineEnd(rest))
      isFirstOnLine = true;
    else if (!consumeContinuation(rest) && !skipCComment())
      token = takeToken(rest);
  }
}

StringRef AgentSplitter::peek() const {
  AgentSplitter ahead = *this;
  ahead.advance();
  return ahead.token;
}

/// The Workbench also allows `agent` as a name, and has `help agent`.
bool AgentSplitter::isAtDefinition() const {
  if (token != "agent")
    return false;
  // `looksLikeAgents` needs to see pifra's definition of a process `agent`.
  if (previous != "[" && previous != "," &&
      frontend::startsDefinition({token.begin(), token.size() + rest.size()}))
    return true;
  StringRef next = peek();
  return startsAgentName(next) ||
         (isFirstOnLine && (isWord(next) || !needsMore(previous)));
}

/// Whether the line that starts here ends a definition that could go on.
bool AgentSplitter::isAtCommand() const {
  StringRef head = headOf(token);
  // ABC lacks these two commands, so its files may start a line with the name.
  if (head == "traces" || head == "ztep")
    return startsAgentName(peek());
  return kindOf(head) != Kind::Unknown;
}

/// Whether the `open` parentheses are closed before the next definition. If
/// they are not, they must not hide the commands that follow.
bool AgentSplitter::areParenthesesClosed(int open) {
  if (rest.size() >= searchedTo)
    return foundClosing;
  AgentSplitter ahead = *this;
  for (; !ahead.token.empty() && !ahead.isAtDefinition(); ahead.advance()) {
    open += parenthesesOpenedBy(ahead.token);
    if (open == 0)
      break;
  }
  searchedTo = ahead.rest.size();
  foundClosing = open == 0;
  return foundClosing;
}

bool AgentSplitter::continues(Kind kind, int openParentheses) {
  if (token.empty() || isAtDefinition())
    return false;
  return !isFirstOnLine ||
         (kind == Kind::Definition &&
          (needsMore(previous) || !isAtCommand())) ||
         (openParentheses > 0 && areParenthesesClosed(openParentheses));
}

std::optional<AgentStatement> AgentSplitter::next() {
  if (token.empty())
    return std::nullopt;
  StringRef head = headOf(token);
  Kind kind = kindOf(head);
  isInQuery = kind == Kind::Query;
  int openParentheses = 0;
  do {
    openParentheses += parenthesesOpenedBy(token);
    advance();
  } while (continues(kind, openParentheses));
  if (!unclosedComment.empty() || !deepComment.empty())
    return std::nullopt;
  return AgentStatement{kind, head,
                        StringRef(head.begin(), previous.end() - head.begin())};
}

/// Whether `text` starts with `agent` and a word.
static bool opensDefinition(StringRef text) {
  return takeRoughToken(text) == "agent" && isWord(takeRoughToken(text));
}

/// Whether `text` has a definition with only commands before it, and cannot be
/// a valid file of another language.
static bool looksLikeAgents(StringRef text) {
  // No other language can start with such a comment.
  if (text.ltrim().take_front(2) == "(*")
    return true;
  AgentSplitter splitter(text);
  std::optional<AgentStatement> statement = splitter.next();
  for (; statement && statement->kind != Kind::Definition;
       statement = splitter.next())
    // Another language may have the word in a comment or between quotes.
    if ((statement->kind == Kind::Unknown && statement->head != "*") ||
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

Resemblance frontend::resemblesAgents(StringRef text) {
  return looksLikeAgents(text) ? Resemblance::Certain : Resemblance::None;
}
