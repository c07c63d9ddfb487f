#include "Frontend/Agent/AgentStatements.h"

#include "Support/Utf8.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using Kind = AgentStatement::Kind;

namespace {

constexpr unsigned maxCommentNesting = 100;
constexpr StringRef commands[] = {"push",  "pop",  "clear",
                                  "reset", "load", "input"};
constexpr StringRef queries[] = {
    "?",     "check",  "deadlocks", "env",         "eq",           "eqd",
    "exit",  "help",   "latex",     "lt",          "ltd",          "implicit",
    "n",     "no",     "print",     "prove",       "quit",         "rate",
    "scale", "set",    "show",      "size",        "sort",         "step",
    "time",  "traces", "value",     "weq",         "weqd",         "wlt",
    "wltd",  "y",      "yes",       "transitions", "wtransitions", "ztep"};

/// ABC has no primes, so there `step'a` is a command and its operand.
StringRef headOf(StringRef token) {
  return token.take_front(token.find_first_of("'$/", 1));
}

Kind kindOf(StringRef head) {
  if (head == "agent" || llvm::is_contained(commands, head))
    return head == "agent" ? Kind::Definition : Kind::Command;
  return llvm::is_contained(queries, head) ? Kind::Query : Kind::Unknown;
}

bool consumeContinuation(StringRef &text) {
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

bool continuesWord(StringRef text) {
  if (text.consume_front("/") && text.take_front() == "/")
    return true;
  return text.take_front() == "'" || text.take_front() == "$" ||
         (isWord(text) && !firstCharacter(text).isStrayByte());
}

/// Removes a word or one character. The result is empty for a space.
StringRef takeToken(StringRef &text) {
  StringRef start = text;
  StringRef first = takeCharacter(text);
  if (!isWord(first) && first != "~")
    return takeRoughToken(first);
  while (continuesWord(text))
    if (!text.consume_front("//"))
      takeCharacter(text);
  return start.drop_back(text.size());
}

bool needsMore(StringRef token) {
  return !token.empty() && StringRef("=#.+|,(^'<[]").contains(token.front());
}

bool startsAgentName(StringRef token) {
  return !token.empty() && token.front() >= 'A' && token.front() <= 'Z';
}

int parenthesesOpenedBy(StringRef token) {
  return int(token == "(") - int(token == ")");
}

/// A command ends with its line, unless a backslash or an open parenthesis
/// continues that. A definition runs on to the next one, or to a line that
/// starts a command.
class AgentSplitter {
public:
  explicit AgentSplitter(StringRef text) : rest(text) { advance(); }

  /// Gives nothing at the end of the text, or once a comment is faulty.
  std::optional<AgentStatement> next() {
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
    if (!faultyComment.empty())
      return std::nullopt;
    return AgentStatement{kind, head, span(head, previous)};
  }

  /// The `(*` that is never closed, or else is nested too deep.
  StringRef faultyComment;
  bool isInOpenComment = false;
  /// Comments nest up to the first that would then never end, which is this.
  StringRef firstFlatComment;
  /// A later `*)` outside all comments, which the lexer might pair up wrongly.
  StringRef strayEnd;

private:
  void skipComment() {
    StringRef comment = rest;
    if (firstFlatComment.empty()) {
      if (consumeNestedComment(rest, maxCommentNesting))
        return;
      faultyComment = std::exchange(rest, {}).take_front(2);
      if (!faultyComment.empty())
        return;
    }
    size_t end = comment.find("*)", 2);
    isInOpenComment = end == StringRef::npos;
    rest = isInOpenComment ? "" : comment.drop_front(end + 2);
    if (isInOpenComment)
      faultyComment = comment.take_front(2);
    else if (firstFlatComment.empty())
      firstFlatComment = comment.take_front(2);
  }

  /// Neither tool has the comments of C, but people write them.
  bool skipCComment() {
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

  void advance() {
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

  StringRef peek() const {
    AgentSplitter ahead = *this;
    ahead.advance();
    return ahead.token;
  }

  /// The Workbench also allows `agent` as a name, and has `help agent`.
  bool isAtDefinition() const {
    if (token != "agent")
      return false;
    // `resemblesAgents` needs to see pifra's definition of a process `agent`.
    if (previous != "[" && previous != "," &&
        startsDefinition(span(token, rest)))
      return true;
    StringRef next = peek();
    return startsAgentName(next) ||
           (isFirstOnLine && (isWord(next) || !needsMore(previous)));
  }

  /// Whether the line that starts here ends a definition that could go on.
  bool isAtCommand() const {
    StringRef head = headOf(token);
    // ABC lacks these two commands, so its files may start a line with the
    // name.
    if (head == "traces" || head == "ztep")
      return startsAgentName(peek());
    return kindOf(head) != Kind::Unknown;
  }

  /// Whether the `open` parentheses are closed before the next definition. If
  /// they are not, they must not hide the commands that follow.
  bool areParenthesesClosed(int open) {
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

  bool continues(Kind kind, int openParentheses) {
    if (token.empty() || isAtDefinition())
      return false;
    return !isFirstOnLine ||
           (kind == Kind::Definition &&
            (needsMore(previous) || !isAtCommand())) ||
           (openParentheses > 0 && areParenthesesClosed(openParentheses));
  }

  /// The next token, which is empty at the end, the one before it, and the text
  /// after it.
  StringRef token, previous, rest;
  bool isFirstOnLine = false;
  /// A command's operands are not checked, so `/*` may be among them.
  bool isInQuery = false;
  /// Where the last search for closing parentheses ended, counted from the end
  /// of the text, and what it found.
  size_t searchedTo = SIZE_MAX;
  bool foundClosing = false;
  /// Cleared once a search for `*/` has failed, so that none is repeated.
  bool mayCloseCComment = true;
};

} // namespace

bool frontend::splitAgents(
    StringRef text, Diagnostics &diagnostics,
    llvm::function_ref<bool(const AgentStatement &)> read) {
  AgentSplitter splitter(text);
  while (std::optional<AgentStatement> statement = splitter.next())
    if (!read(*statement))
      return false;
  if (!splitter.firstFlatComment.empty())
    diagnostics.note(
        startOf(splitter.firstFlatComment),
        "this comment would never end if comments nested; from here on each "
        "ends at its first '*)', as in the Mobility Workbench");
  SMLoc loc = startOf(splitter.faultyComment);
  if (splitter.isInOpenComment)
    diagnostics.error(loc, "unterminated comment: its '*)' is missing");
  else if (!splitter.strayEnd.empty())
    diagnostics.error(startOf(splitter.strayEnd), "this '*)' ends no comment");
  else if (!splitter.faultyComment.empty())
    diagnostics.error(loc, "comments are nested more than " +
                               Twine(maxCommentNesting) + " levels deep");
  return splitter.faultyComment.empty() && splitter.strayEnd.empty();
}

/// Whether `text` starts with `agent` and a word.
static bool opensDefinition(StringRef text) {
  return takeRoughToken(text) == "agent" && isWord(takeRoughToken(text));
}

/// Whether `text` has a definition with only commands before it, and cannot be
/// a valid file of another language.
Resemblance frontend::resemblesAgents(StringRef text) {
  using enum Resemblance;
  // No other language can start with such a comment.
  if (text.ltrim().take_front(2) == "(*")
    return Certain;
  AgentSplitter splitter(text);
  std::optional<AgentStatement> statement = splitter.next();
  for (; statement && statement->kind != Kind::Definition;
       statement = splitter.next())
    // Another language may have the word in a comment or between quotes.
    if ((statement->kind == Kind::Unknown && statement->head != "*") ||
        (statement->head != "load" && statement->head != "input" &&
         statement->text.find_first_of("/\"") != StringRef::npos))
      return None;
  if (!statement)
    return splitter.isInOpenComment && opensDefinition(text) ? Certain : None;
  if (!opensDefinition(statement->text))
    return None;
  // In pifra, `agent A = 0` calls a process `agent`, if there is one.
  while ((statement = splitter.next()))
    if (statement->kind == Kind::Definition &&
        startsDefinition(statement->text))
      return None;
  return Certain;
}
