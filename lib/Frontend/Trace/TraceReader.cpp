#include "Frontend/Trace/TraceReader.h"

#include "IR/Spelling.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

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

/// The label that `text` is, if all its names are words.
std::optional<lts::Label> parseLabel(StringRef text) {
  lts::Label label = lts::Label::parse(text);
  if (!llvm::all_of(label.names(), isPlainWord))
    return std::nullopt;
  return label;
}

StringRef leadingComment(StringRef text) {
  text = text.ltrim(" \t");
  return text.consume_front("//") ? text.split('\n').first.trim() : "";
}

class TraceReader {
public:
  TraceReader(StringRef text, Diagnostics &diagnostics)
      : source(text, traceDialect, diagnostics), diagnostics(diagnostics),
        errorsBefore(diagnostics.errorCount()) {}

  std::optional<std::vector<trace::Readings>>
  readActions(const char *end, std::vector<StringRef> *comments) {
    std::vector<trace::Readings> actions;
    while (isGood() && !atEnd()) {
      source.loop.readOne([&] {
        const RtmParser::EventContext &event = *source.parser.event();
        actions.push_back(read(event));
        const char *next = textOf(event.stop).end();
        if (comments)
          comments->push_back(leadingComment(StringRef(next, end - next)));
      });
      source.loop.forgetStatement();
    }
    return isGood() ? std::optional(std::move(actions)) : std::nullopt;
  }

  std::optional<std::vector<std::string>> readList() {
    std::vector<std::string> names;
    source.loop.readOne([&] {
      for (const auto *name : source.parser.words()->items)
        names.push_back(read(*name));
    });
    if (StringRef next = textOf(source.tokens.LT(1)); isGood() && !atEnd())
      diagnostics.error(
          startOf(next),
          (names.empty() ? "expected a name, found " : "expected ',', found ") +
              quoteExcerpt(next));
    return isGood() ? std::optional(std::move(names)) : std::nullopt;
  }

private:
  bool isGood() const { return diagnostics.errorCount() == errorsBefore; }
  bool atEnd() { return source.tokens.LA(1) == antlr4::Token::EOF; }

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
    trace::Readings readings{
        readAction(event),
        parseLabel(event.start == event.stop ? unquote(first) : text),
        startOf(first)};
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

  StatementParser<grammar::RtmLexer, RtmParser> source;
  Diagnostics &diagnostics;
  unsigned errorsBefore;
};

} // namespace

std::optional<std::vector<trace::Readings>>
rtmpi::readTrace(StringRef text, Diagnostics &diagnostics,
                 std::vector<StringRef> *comments) {
  return TraceReader(text, diagnostics).readActions(text.end(), comments);
}

std::optional<std::vector<std::string>>
rtmpi::readNames(StringRef text, Diagnostics &diagnostics) {
  return TraceReader(text, diagnostics).readList();
}
