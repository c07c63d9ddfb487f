#include "Frontend/Trace/TraceReader.h"

#include "IR/Spelling.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

#include "Frontend/Antlr/StatementParser.h"

#include "RtmLexer.h"
#include "RtmParser.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using grammar::RtmParser;

namespace {

constexpr Phrase phrases[] = {{"event", "an action"}, {"word", "a name"}};

std::optional<Explanation> explain(const SyntaxError &error) {
  if (error.found == "tau" && error.expects("a name"))
    return explainKeyword(error.found);
  if (error.found == "^")
    return error.say(
        "'^' stands only before a name that is sent, as in 'a<^z>'");
  if (error.accepted.empty() &&
      (error.found == "," || error.found == "." || error.found == ";"))
    return error.say("only spaces stand between actions");
  return std::nullopt;
}

const Dialect traceDialect{rtmLanguage, phrases, explain};

StringRef leadingComment(StringRef text) {
  text = text.ltrim(" \t");
  return text.consume_front("//") ? text.split('\n').first.trim() : "";
}

struct TraceReader {
  bool isGood() const { return diagnostics.errorCount() == errorsBefore; }
  bool hasMore() {
    return isGood() && source.tokens.LA(1) != antlr4::Token::EOF;
  }

  std::string read(const RtmParser::WordContext &name) {
    StringRef text = textOf(&name);
    if (text.front() == '$')
      diagnostics.error(startOf(text), "expected a name, but " +
                                           quoteExcerpt(text) +
                                           " is a variable");
    return unquote(text);
  }

  trace::Readings read(const RtmParser::EventContext &event) {
    StringRef first = textOf(&event);
    std::string text(first.begin(), textOf(event.stop).end());
    llvm::erase_if(text, llvm::isSpace);
    // A label may keep the quotes that it has in an `.aut` file.
    lts::Label label =
        lts::Label::parse(event.start == event.stop ? unquote(first) : text);
    trace::Readings readings{readAction(event), {}, startOf(first)};
    if (llvm::all_of(label.names(), isPlainWord))
      readings.label = std::move(label);
    if (!readings.action && !readings.label)
      diagnostics.error(readings.loc,
                        "'fresh(...)' stands only in a label, as in 'send(a, "
                        "fresh(z))', which is 'a<^z>'");
    return readings;
  }

  /// Returns nothing if the event holds a `fresh(z)`, which only labels do.
  std::optional<trace::Event> readAction(const RtmParser::EventContext &event) {
    trace::Event action{.loc = startOf(textOf(&event))};
    if (!event.channel)
      return action;
    action.kind = event.send ? ActionKind::Output : ActionKind::Input;
    action.channel = read(*event.channel);
    for (const auto *argument : event.received) {
      if (!argument->value)
        return std::nullopt;
      action.objects.push_back({read(*argument->value)});
    }
    // A machine can extrude a name that stands earlier in the action too.
    for (const auto *object : event.sent)
      action.objects.push_back(
          {read(*object->value), object->extruded != nullptr});
    return action;
  }

  StringRef whole;
  Diagnostics &diagnostics;
  StatementParser<grammar::RtmLexer, RtmParser> source{whole, traceDialect,
                                                       diagnostics};
  unsigned errorsBefore = diagnostics.errorCount();
};

} // namespace

std::optional<std::vector<trace::Readings>>
rtmpi::readTrace(StringRef text, Diagnostics &diagnostics,
                 std::vector<StringRef> *comments) {
  TraceReader reader{text, diagnostics};
  std::vector<trace::Readings> actions;
  while (reader.hasMore()) {
    reader.source.loop.readOne([&] {
      const RtmParser::EventContext &event = *reader.source.parser.event();
      actions.push_back(reader.read(event));
      const char *next = textOf(event.stop).end();
      if (comments)
        comments->push_back(leadingComment(StringRef(next, text.end() - next)));
    });
    reader.source.loop.forgetStatement();
  }
  return reader.isGood() ? std::optional(std::move(actions)) : std::nullopt;
}

std::optional<std::vector<std::string>>
rtmpi::readNames(StringRef text, Diagnostics &diagnostics) {
  TraceReader reader{text, diagnostics};
  std::vector<std::string> names;
  reader.source.loop.readOne([&] {
    for (const auto *name : reader.source.parser.words()->items)
      names.push_back(reader.read(*name));
  });
  if (StringRef next = textOf(reader.source.tokens.LT(1)); reader.hasMore())
    diagnostics.error(startOf(next), (names.empty() ? "expected a name, found "
                                                    : "expected ',', found ") +
                                         quoteExcerpt(next));
  return reader.isGood() ? std::optional(std::move(names)) : std::nullopt;
}

/// Only a quoted name of an action can hold two spaces in a row.
static StringRef withoutPlace(StringRef line) {
  bool isQuoted = false;
  for (size_t i = 0; i + 1 < line.size(); i += line[i] == '\\' ? 2 : 1) {
    isQuoted ^= line[i] == '"';
    if (!isQuoted && line.substr(i, 2) == "  " && llvm::isDigit(line.back()))
      return line.take_front(i);
  }
  return line;
}

static bool readActions(ArrayRef<StringRef> lines, WrittenTrace &trace,
                        Diagnostics &diagnostics) {
  bool areLabels = llvm::all_of(
      lines, [](StringRef line) { return withoutPlace(line) == line; });
  for (StringRef line : lines) {
    if (areLabels) {
      trace.actions.push_back({{}, lts::Label::parse(line), startOf(line)});
      continue;
    }
    auto actions = readTrace(withoutPlace(line), diagnostics);
    if (!actions)
      return false;
    for (trace::Readings &readings : *actions) {
      if (readings.action)
        readings.label.reset();
      trace.actions.push_back(std::move(readings));
    }
  }
  return true;
}

/// Finds the trace in what `compare` prints. Each action is on an indented line
/// of its own. Its place follows it, unless it is the label of a state space.
std::optional<WrittenTrace> rtmpi::readTraceOrReport(StringRef text,
                                                     Diagnostics &diagnostics) {
  auto [verdict, witness] = text.split('\n');
  bool isReport =
      llvm::Regex(
          "^(different|equivalent|violates|refines|undecided|bounded): ")
          .match(verdict);
  if (constexpr StringRef storyHeading = ", step by step:\n";
      !isReport || text.contains(storyHeading)) {
    WrittenTrace trace;
    auto actions = readTrace(isReport ? text.split(storyHeading).second : text,
                             diagnostics, &trace.comments);
    if (!actions)
      return std::nullopt;
    trace.actions = std::move(*actions);
    return trace;
  }
  if (!llvm::Regex("^(after|at the start, )").match(witness)) {
    diagnostics.error(startOf(verdict),
                      witness.consume_front("this holds for ")
                          ? "the witness in this report is a formula, and "
                            "only a trace can be replayed"
                          : "this report holds no trace to replay");
    return std::nullopt;
  }
  std::vector<StringRef> actionLines;
  for (StringRef line : llvm::split(witness, '\n')) {
    if (line.consume_front("  ")) {
      actionLines.push_back(line.rtrim());
      continue;
    }
    bool diverges = line.contains(" can diverge (take silent steps for ever)");
    if (diverges || line.contains(" can come to rest (have no silent step)")) {
      diagnostics.note(
          "the replay checks the actions of the witness, but not the " +
          Twine(diverges ? "divergence" : "refusal") + " that follows them");
      break;
    }
  }
  WrittenTrace trace{{}, verdict.contains(" are not strongly bisimilar")};
  if (StringRef words = verdict.rsplit(" with --hide=").second; !words.empty())
    for (StringRef word : lts::splitOutermost(words.rtrim(), ','))
      trace.hidden.push_back(word.str());
  if (!readActions(actionLines, trace, diagnostics))
    return std::nullopt;
  return trace;
}
