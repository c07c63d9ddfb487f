// Reads a table into the machine IR, and words its syntax errors. Tags and
// names are numbered in the order of the text.

#include "Frontend/Expansion/Expander.h"

#include "Frontend/Antlr/StatementParser.h"

#include "RtmLexer.h"
#include "RtmParser.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::rtm;
using grammar::RtmParser;

namespace {

constexpr Phrase phrases[] = {{"statement", "a rule, 'initial' or 'names'"},
                              {"symbol", "a tape symbol"},
                              {"label", "a label"},
                              {"guard", "a guard"},
                              {"name", "a name"},
                              {"term", "a state"},
                              {"VARIABLE", "a variable"},
                              {"ARROW", "'->'"},
                              {"UNEQUAL", "'!='"}};
constexpr StringRef keywords[] = {"initial", "names", "if", "fresh",
                                  "tau",     "τ",     "_"};

/// Whether `text` starts with a state and an arrow.
bool startsRule(StringRef text) {
  StringRef token = takeRoughToken(text);
  if (!isWord(token) && token.take_front() != "\"")
    return false;
  for (token = takeRoughToken(text); token == "'";)
    token = takeRoughToken(text);
  if (token == "(") {
    do
      token = takeRoughToken(text);
    while (token != ")" && token != "(" && !token.empty());
    token = takeRoughToken(text);
  }
  return startsArrow(token, text);
}

bool startsStatement(StringRef text, bool isFirstOnLine) {
  return opensStatement(text, "initial") || opensStatement(text, "names") ||
         (isFirstOnLine && startsRule(text));
}

std::optional<Explanation> explainKeywordUse(const SyntaxError &error) {
  // A quoted word would do for a rule, as opposed to a token.
  auto isExpectedRule = [&](const Phrase &phrase) {
    return phrase.symbol.front() >= 'a' && error.expects(phrase.words);
  };
  if (llvm::is_contained(keywords, error.found) &&
      llvm::any_of(phrases, isExpectedRule))
    return explainKeyword(error.found);
  StringRef previous = error.before(), rest = error.found;
  StringRef first = takeRoughToken(rest);
  if (llvm::is_contained(keywords, previous) &&
      (error.found == "(" || error.found == "<" || startsArrow(first, rest)))
    return explainKeyword(previous);
  if (error.accepted.size() == 1 && isWord(error.found) &&
      (previous == "init" || previous == "start" ||
       isTypoFor(previous, "initial")) &&
      previous != "initial")
    return Explanation{previous, "unknown statement " + quoteExcerpt(previous) +
                                     "; did you mean 'initial'?"};
  return std::nullopt;
}

std::optional<Explanation> explain(const SyntaxError &error) {
  if (error.isCutShort)
    return std::nullopt;
  if (auto explanation = explainSign(error))
    return explanation;
  StringRef found = error.found;
  if (auto explanation = error.sayFirst(
          {{found == "/" && error.rest.take_front() == "*",
            "a table has only '//' comments"},
           {found == "*",
            "'*' stands only for a whole tape symbol, as in '[*/*]'"},
           {found == "^",
            "'^' stands only before a name that is sent, as in 'a<^$z>'"},
           {found == "$", "expected a word directly after '$'"},
           {error.before() == "fresh" && isWord(found),
            "'fresh' takes a variable, such as '$z'"},
           {found.take_front() == "$" && !error.isBadToken &&
                (error.accepted.empty() || error.expects("a tape symbol") ||
                 error.expects("a state")),
            "a variable is no state or symbol; attach it to a tag, as in "
            "'n($x)'"}}))
    return explanation;
  return explainKeywordUse(error);
}

const Dialect rtmDialect{rtmLanguage, phrases, explain, startsStatement};

bool isVariable(StringRef name) { return name.front() == '$'; }

template <typename Id>
Id intern(StringTable<Id> &table, StringRef word) {
  return word.front() == '"' ? table.intern(unquote(word)) : table.intern(word);
}

struct TableReader {
  void read(const RtmParser::StatementContext &statement) {
    if (statement.initial)
      return readInitial(statement);
    if (!statement.constants)
      return readRule(statement);
    refuseVariables(itemsOf(statement.constants), "'names'");
    for (const auto *name : statement.constants->items)
      read(textOf(name));
  }

  void readInitial(const RtmParser::StatementContext &statement) {
    SMLoc loc = startOf(textOf(&statement));
    if (machine.initialLoc.isValid()) {
      diagnostics.error(loc, "duplicate initial state");
      diagnostics.note(machine.initialLoc, "the first one is here");
    } else {
      machine.initialLoc = loc;
    }
    refuseVariables(itemsOf(statement.initial), "the initial state");
    machine.initial = read(*statement.initial);
  }

  void refuseVariables(ArrayRef<StringRef> names, StringRef place) {
    for (StringRef name : names)
      if (isVariable(name))
        diagnostics.error(startOf(name), place + " takes only constants, but " +
                                             quoteExcerpt(name) +
                                             " is a variable");
  }

  void readRule(const RtmParser::StatementContext &statement) {
    Rule &rule = machine.rules.emplace_back();
    rule.loc = startOf(textOf(&statement));
    rule.labelLoc = startOf(textOf(statement.action));
    rule.source = read(*statement.source);
    rule.target = read(*statement.target);
    rule.label = read(*statement.action);
    rule.read = read(*statement.read);
    rule.write = read(*statement.write);
    rule.move = textOf(statement.move) == "L" ? Move::Left : Move::Right;
    for (const auto *guard : statement.guards)
      rule.guards.push_back(read(*guard));
  }

  Name read(StringRef name) {
    if (isVariable(name))
      return intern(machine.variables, name.drop_front());
    return intern(machine.constants, name);
  }

  Term read(const RtmParser::TermContext &syntax) {
    Term term{intern(machine.tags, textOf(&syntax)), {}};
    for (const auto *name : syntax.items)
      term.names.push_back(read(textOf(name)));
    return term;
  }

  Symbol read(const RtmParser::SymbolContext &symbol) {
    if (symbol.content)
      return Symbol::of(read(*symbol.content));
    return symbol.any ? Symbol::any() : Symbol::blank();
  }

  Guard read(const RtmParser::GuardContext &guard) {
    if (guard.chosen)
      return {Guard::Kind::Fresh, read(textOf(guard.chosen)), {}};
    return {guard.equal ? Guard::Kind::Equal : Guard::Kind::Unequal,
            read(textOf(guard.left)), read(textOf(guard.right))};
  }

  Label read(const RtmParser::LabelContext &syntax) {
    if (!syntax.channel)
      return {};
    Label label{syntax.send ? ActionKind::Output : ActionKind::Input,
                read(textOf(syntax.channel)),
                {}};
    if (syntax.received)
      for (const auto *name : syntax.received->items)
        label.objects.push_back({read(textOf(name))});
    for (const auto *object : syntax.sent)
      label.objects.push_back(
          {read(textOf(object->value)), object->extruded != nullptr});
    if (llvm::any_of(label.objects, std::mem_fn(&Object::isExtruded)))
      checkExtrusions(syntax, label);
    return label;
  }

  void checkExtrusions(const RtmParser::LabelContext &syntax,
                       const Label &label) {
    llvm::SmallDenseMap<uint32_t, SMLoc> firstPlaces;
    for (auto [object, text] : llvm::zip(label.objects, syntax.sent)) {
      SMLoc loc = startOf(textOf(text));
      SMLoc first =
          firstPlaces.try_emplace(object.name.key(), loc).first->second;
      std::string name = quoteExcerpt(textOf(text->value));
      if (!object.isExtruded)
        continue;
      if (first != loc) {
        diagnostics.error(loc, "'^' belongs only on the first occurrence of " +
                                   name);
        diagnostics.note(first, "the first occurrence is here");
      } else if (!object.name.isVariable()) {
        diagnostics.warning(loc,
                            "this rule can never fire: " + name +
                                " is a constant, so it cannot be extruded");
      } else if (object.name == label.channel) {
        diagnostics.warning(loc, "this rule extrudes its own channel " + name +
                                     ", which no process can do");
      }
    }
  }

  Machine &machine;
  Diagnostics &diagnostics;
};

/// Such a machine does nothing, so a verdict on it would mislead. A table with
/// no rules at all means just that.
void warnOfIdleStart(const Machine &machine, Diagnostics &diagnostics) {
  const auto &[tag, names] = machine.initial;
  auto fits = [](Name given, Name wanted) {
    return wanted.isVariable() || wanted == given;
  };
  std::vector<std::string> others;
  for (const Rule &rule : machine.rules)
    if (rule.source.tag != tag)
      others.push_back(machine.tags[rule.source.tag].str());
    else if (std::equal(names.begin(), names.end(), rule.source.names.begin(),
                        rule.source.names.end(), fits))
      return;
  if (!machine.rules.empty())
    diagnostics.warning(
        machine.initialLoc,
        "the initial state " + quoteExcerpt(machine.tags[tag]) +
            " has no rules" +
            (others.size() < machine.rules.size()
                 ? names.empty() ? " without names" : " for these names"
                 : didYouMean(findNearest(machine.tags[tag], others))));
}

} // namespace

/// The signs of a table are `initial s`, and a `/` somewhere after an arrow.
Resemblance frontend::resemblesRtm(StringRef text) {
  bool hasArrow = false;
  while (!text.empty()) {
    StringRef token = takeRoughToken(text);
    hasArrow |= startsArrow(token, text);
    if ((hasArrow && token == "/") ||
        (token == "initial" && precedesWordOnItsLine(token, text)))
      return Resemblance::Strong;
  }
  return Resemblance::None;
}

using Parser = StatementParser<grammar::RtmLexer, RtmParser>;

/// Gives all the statements to `read`, but for the assertions.
static bool
readTable(Parser &source, std::vector<StringRef> &assertions,
          llvm::function_ref<void(const RtmParser::StatementContext &)> read) {
  return source.loop.readAll([&] {
    const RtmParser::StatementContext &statement = *source.parser.statement();
    if (!statement.asserted)
      return read(statement);
    assertions.push_back(span(textOf(&statement), textOf(statement.stop)));
  });
}

static syntax::File readSyntax(StringRef text, const ProcessReadOptions &,
                               Diagnostics &diagnostics) {
  std::vector<StringRef> assertions;
  if (text.contains("assert") || text.contains("refute")) {
    Parser source(text, rtmDialect, diagnostics);
    readTable(source, assertions, [](const auto &) {});
  }
  return readAssertions(assertions, diagnostics);
}

std::optional<Machine> rtmpi::readRtm(StringRef text,
                                      Diagnostics &diagnostics) {
  unsigned errorsBefore = diagnostics.errorCount();
  Machine machine;
  // A large table must not be held twice while it grows.
  machine.rules.reserve(
      std::min(text.count(';'), text.size() / strlen("s->t:a[_/_]R;")));
  TableReader reader{machine, diagnostics};
  Parser source(text, rtmDialect, diagnostics);
  std::vector<StringRef> assertions;
  if (!readTable(source, assertions,
                 [&](const auto &statement) { reader.read(statement); }))
    return std::nullopt;
  readAssertions(assertions, diagnostics);
  if (!machine.initialLoc.isValid() && source.loop.skipped().empty())
    diagnostics.error(source.loop.end(), "no initial state; add 'initial s;'");
  if (diagnostics.errorCount() != errorsBefore || !verify(machine, diagnostics))
    return std::nullopt;
  warnOfIdleStart(machine, diagnostics);
  return machine;
}

const Language frontend::rtmLanguage{
    .name = "rtm",
    .extension = ".rtm",
    .summary = "the table of a reactive Turing machine",
    .noun = "a machine table",
    .resembles = resemblesRtm,
    .readMachine = readRtm,
    .readComments = readComments<grammar::RtmLexer, RtmParser, rtmDialect>,
    .readSyntax = readSyntax};
