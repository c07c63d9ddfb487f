#include "Frontend/TraceReader.h"

#include "Support/Excerpt.h"

#include "llvm/ADT/StringSet.h"

#include "Frontend/Antlr/StatementParser.h"

#include "ANTLRErrorStrategy.h"
#include "RtmLexer.h"
#include "RtmParser.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using grammar::RtmParser;

namespace {

constexpr Phrase phrases[] = {{"label", "an action"}, {"name", "a name"}};

std::optional<Explanation> explain(const SyntaxError &error) {
  constexpr StringRef keywords[] = {"initial", "names", "if",
                                    "fresh",   "tau",   "_"};
  if (llvm::is_contained(keywords, error.found) &&
      (error.expects("a name") || error.expects("an action")))
    return explainKeyword(error.found);
  if (error.found == "^")
    return Explanation{
        error.found,
        "'^' stands only before a name that is sent, as in 'a<^z>'"};
  if (error.accepted.empty() &&
      (error.found == "," || error.found == "." || error.found == ";"))
    return Explanation{error.found, "only spaces stand between actions"};
  return std::nullopt;
}

const Dialect traceDialect{Language::Rtm, phrases,
                           [](StringRef, bool) { return false; }, explain};

class TraceReader {
public:
  TraceReader(StringRef text, Diagnostics &diagnostics)
      : source(text, traceDialect, diagnostics), diagnostics(diagnostics),
        errorsBefore(diagnostics.errorCount()) {}

  std::optional<trace::Trace> readActions() {
    trace::Trace actions;
    while (isGood() && !atEnd()) {
      source.loop.readOne(
          [&] { actions.push_back(read(*source.parser.label())); });
      source.parser.getTreeTracker().reset();
      source.parser.getErrorHandler()->reset(&source.parser);
      source.tokens.dropConsumed();
    }
    return isGood() ? std::optional(std::move(actions)) : std::nullopt;
  }

  std::optional<std::vector<std::string>> readList() {
    std::vector<std::string> names;
    source.loop.readOne([&] {
      for (const auto *name : source.parser.list()->items)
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

  std::string read(const RtmParser::NameContext &name) {
    StringRef text = textOf(&name);
    if (text.front() == '$')
      diagnostics.error(startOf(text), "expected a name, but " +
                                           quoteExcerpt(text) +
                                           " is a variable");
    return unquote(text);
  }

  trace::Action read(const RtmParser::LabelContext &label) {
    trace::Action action{.loc = startOf(textOf(&label))};
    if (!label.channel)
      return action;
    action.kind = label.send ? ActionKind::Output : ActionKind::Input;
    action.channel = read(*label.channel);
    if (label.received)
      for (const auto *name : label.received->items)
        action.objects.push_back({read(*name)});
    llvm::StringSet<> seen{action.channel};
    for (const auto *object : label.sent) {
      action.objects.push_back(
          {read(*object->value), object->extruded != nullptr});
      if (!seen.insert(action.objects.back().name).second && object->extruded)
        diagnostics.error(startOf(textOf(object)),
                          "'^' belongs only on the first occurrence of " +
                              quoteExcerpt(textOf(object->value)));
    }
    return action;
  }

  StatementParser<grammar::RtmLexer, RtmParser> source;
  Diagnostics &diagnostics;
  unsigned errorsBefore;
};

} // namespace

std::optional<trace::Trace> rtmpi::readTrace(StringRef text,
                                             Diagnostics &diagnostics) {
  return TraceReader(text, diagnostics).readActions();
}

std::optional<std::vector<std::string>>
rtmpi::readNames(StringRef text, Diagnostics &diagnostics) {
  return TraceReader(text, diagnostics).readList();
}
