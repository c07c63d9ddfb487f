// Reads a program of Morphett's Turing machine simulator. What a program means
// follows jsturing.js in github.com/awmorp/turing, with its default options:
// the machine is deterministic, and starts in state 0.

#include "Frontend/Refusal.h"
#include "Support/Utf8.h"

#include "Frontend/Antlr/StatementParser.h"

#include "MorphettLexer.h"
#include "MorphettParser.h"

using namespace rtmpi;
using namespace rtmpi::classical;
using namespace rtmpi::frontend;
using grammar::MorphettParser;

namespace {

constexpr Phrase phrases[] = {{"field", "a state"},
                              {"symbol", "a symbol of one character"},
                              {"MOVE", "a direction ('l', 'r' or '*')"},
                              {"BREAKPOINT", "'!'"},
                              {"END", "the end of the line"}};
constexpr size_t fieldsOfRule = 5;

/// Reading resumes at the end of a faulty line, which is an empty statement.
bool startsStatement(StringRef text, bool /*isFirstOnLine*/) {
  return StringRef(";\r\n").contains(text.front());
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (error.isBadToken)
    return std::nullopt;
  StringRef first = error.accepted.empty() ? "" : error.accepted.front();
  for (StringRef field : {first, error.found})
    if (field.take_front(2) == "//" || field.take_front() == "#")
      return Explanation{field, "a comment starts with ';'"};
  if (first.take_back() == ",")
    return Explanation{first.take_back(),
                       "the fields of a rule are separated by spaces alone"};
  return std::nullopt;
}

/// Returns the first fields of a line, and one too many if it has that many.
SmallVector<StringRef> splitFields(StringRef line) {
  SmallVector<StringRef> fields;
  line = line.split(';').first;
  while (!line.empty() && fields.size() <= fieldsOfRule + 1) {
    StringRef start = line;
    size_t size = 0;
    while (!line.empty() && !isSpace(firstCharacter(takeCharacter(line)).code))
      size = start.size() - line.size();
    if (size != 0)
      fields.push_back(start.take_front(size));
  }
  if (fields.size() == fieldsOfRule + 1 && fields.back() == "!")
    fields.pop_back();
  return fields;
}

/// Such a line has a word after `l`, `r` or `*`. Outside comments and quotes,
/// only an agent's arguments and a table's `R if` look like that.
bool isPlainRule(ArrayRef<StringRef> fields) {
  auto isState = [](StringRef field) { return isWord(field) || field == "*"; };
  return fields.size() == fieldsOfRule && isState(fields[0]) &&
         isOneCharacter(fields[1]) && isOneCharacter(fields[2]) &&
         isOneCharacter(fields[3]) && StringRef("lLrR*").contains(fields[3]) &&
         isState(fields[4]) && fields[4] != "if";
}

/// Whether, in another language, what follows may be quoted or a comment.
bool mayHideRule(StringRef line) {
  if (line.ltrim().take_front(2) == "//")
    return false;
  return line.contains('"') || line.contains("/*") || line.contains("//");
}

/// The order in which the simulator looks for a rule.
enum Rank : uint8_t { Exact, AnySymbol, AnyState, AnyStateAndSymbol, NoRule };

Move readMove(StringRef field) {
  if (field == "*")
    return Move::Stay;
  return field.equals_insensitive("l") ? Move::Left : Move::Right;
}

struct ProgramReader {
  Machine read(StringRef text) {
    lastLineEnd = text.rtrim().end();
    machine.initial = machine.states.intern("0");
    machine.initialLoc = startOf(text);
    machine.headMark = '*';
    machine.isSpaceBlank = true;
    if (!attempt(diagnostics, [&] { readLines(text); }))
      throw Refusal();
    if (machine.rules.empty())
      refuse(
          diagnostics, startOf(text),
          "the program has no rules; a rule is a line such as '0 a b r halt'");
    machine.word = machine.parseWord(word);
    warnIfNothingStarts();
    // Where no rule fits, the simulator takes one more step, to `halt`.
    if (!ruleIndices.count({"*", "*"}))
      machine.rules.push_back({.target = readState("halt"),
                               .rank = NoRule,
                               .loc = machine.initialLoc});
    for (StateId state : machine.states.ids())
      if (machine.states[state].take_front(4).equals_insensitive("halt"))
        machine.finalStates.push_back(state);
    return std::move(machine);
  }

  void readLines(StringRef text) {
    StatementParser<grammar::MorphettLexer, MorphettParser> source(
        text, morphettDialect, diagnostics);
    source.loop.readAll([&] {
      const auto &statement = *source.parser.statement();
      if (statement.source)
        readRule(statement);
      if (statement.end)
        readComment(textOf(statement.end));
    });
  }

  void readRule(const MorphettParser::StatementContext &statement) {
    StringRef source = textOf(statement.source), read = textOf(statement.read);
    Rule rule{.source = readState(source),
              .target = readState(textOf(statement.target)),
              .read = readSymbol(read),
              .write = readSymbol(textOf(statement.write)),
              .move = readMove(textOf(statement.move)),
              .loc = startOf(source)};
    rule.rank = rule.source ? (rule.read ? Exact : AnySymbol)
                            : (rule.read ? AnyState : AnyStateAndSymbol);
    auto [entry, isNew] =
        ruleIndices.try_emplace({source, read}, machine.rules.size());
    if (isNew)
      return machine.rules.push_back(rule);
    diagnostics.warning(rule.loc,
                        "this rule replaces an earlier one for state " +
                            quoteExcerpt(source) + " and symbol " +
                            quoteExcerpt(read));
    diagnostics.note(machine.rules[entry->second].loc,
                     "the earlier one is here");
    machine.rules[entry->second] = rule;
  }

  std::optional<StateId> readState(StringRef name) {
    return name == "*" ? std::nullopt
                       : std::optional(machine.states.intern(name));
  }

  std::optional<SymbolId> readSymbol(StringRef text) {
    return text == "*" ? std::nullopt : std::optional(machine.symbolOf(text));
  }

  /// The last comment that gives a word counts. The simulator needs no colon,
  /// but looks only at the last line, so elsewhere the marker may be prose.
  void readComment(StringRef comment) {
    constexpr StringRef marker = "$INITIAL_TAPE";
    size_t start = comment.rfind(marker);
    if (start == StringRef::npos) {
      if (StringRef first =
              comment.ltrim("; \t$").take_front(marker.size() - 1);
          first.equals_insensitive(marker.drop_front()))
        diagnostics.warning(startOf(first),
                            "this comment gives no word; did you mean '" +
                                marker + ":'?");
      return;
    }
    StringRef rest = comment.substr(start + marker.size());
    if (rest.consume_front(":") ||
        comment.take_front(start).ltrim("; \t").empty() ||
        comment.end() >= lastLineEnd) {
      word = rest.trim(" \t");
      checkWord();
    }
  }

  void checkWord() {
    for (StringRef rest = word; !rest.empty();) {
      StringRef text = takeCharacter(rest);
      Character character = firstCharacter(text);
      if (character.isStrayByte())
        return diagnostics.error(startOf(text),
                                 explainBadToken(text, rest)->message);
      if (text != " " && isSpace(character.code))
        return diagnostics.warning(
            startOf(text), character.notation() +
                               " is a symbol of the word, as in the simulator; "
                               "only a plain space is a blank");
    }
  }

  /// The simulator's page can start in another state, but no file says so.
  void warnIfNothingStarts() {
    if (llvm::any_of(machine.rules, [&](const Rule &rule) {
          return !rule.source || rule.source == machine.initial;
        }))
      return;
    const Rule &first = machine.rules.front();
    diagnostics.warning(
        first.loc,
        "the machine starts in state '0', which has no rule; to start here, "
        "add the rule " +
            quoteExcerpt(("0 * * * " + machine.states[*first.source]).str()));
  }

  Diagnostics &diagnostics;
  Machine machine{"_"};
  const char *lastLineEnd = nullptr;
  /// The keys are a rule's first two fields.
  llvm::DenseMap<std::pair<StringRef, StringRef>, size_t> ruleIndices{};
  StringRef word{};
};

} // namespace

const Dialect frontend::morphettDialect{morphettLanguage, phrases, explain,
                                        startsStatement};

/// The sign is a rule among the first lines. A comment after `;` may hold the
/// signs of any other language, so this one must count for more than those.
Resemblance frontend::resemblesMorphett(StringRef text) {
  constexpr unsigned mostOtherLines = 10;
  // No other language can start with `;`.
  bool startsWithComment = text.ltrim().take_front() == ";";
  StringRef rest = text;
  for (unsigned others = 0; !rest.empty() && others <= mostOtherLines;) {
    StringRef line = takeLine(rest);
    consumeLineEnd(rest);
    SmallVector<StringRef> fields = splitFields(line);
    bool isRule = isPlainRule(fields);
    if (!startsWithComment &&
        mayHideRule(isRule ? line.split(';').first : line))
      break;
    if (isRule)
      return resemblesAgents(text) == Resemblance::None ? Resemblance::Certain
                                                        : Resemblance::None;
    others += !fields.empty();
  }
  return Resemblance::None;
}

const Language frontend::morphettLanguage{
    .name = "morphett",
    .extension = "",
    .summary = "a program of Morphett's simulator",
    .noun = "a program of Morphett's simulator",
    .resembles = resemblesMorphett,
    .readClassical = readClassical<ProgramReader>,
    .mayHaveOneWayTape = true};
