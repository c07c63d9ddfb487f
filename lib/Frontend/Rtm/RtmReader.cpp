// Reads a table into the machine IR. Tags and names are numbered in the order
// of the text.

#include "Frontend/Dialect.h"
#include "Frontend/Pi/PiReader.h"
#include "IR/Verifier.h"
#include "Support/Excerpt.h"
#include "Support/Typos.h"

#include "Frontend/Antlr/StatementParser.h"

#include "RtmLexer.h"
#include "RtmParser.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::rtm;
using grammar::RtmParser;

namespace {

bool isVariable(StringRef name) { return name.front() == '$'; }

template <typename Id>
Id intern(StringTable<Id> &table, StringRef word) {
  return word.front() == '"' ? table.intern(unquote(word)) : table.intern(word);
}

class TableReader {
public:
  TableReader(Machine &machine, Diagnostics &diagnostics)
      : machine(machine), diagnostics(diagnostics) {}

  void read(const RtmParser::StatementContext &statement) {
    if (statement.initial)
      readInitial(statement);
    else if (statement.constants)
      readConstants(*statement.constants);
    else
      readRule(statement);
  }

private:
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

  void readConstants(const RtmParser::ListContext &list) {
    refuseVariables(itemsOf(&list), "'names'");
    for (const auto *name : list.items)
      read(*name);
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

  Name read(const RtmParser::NameContext &name) {
    return readName(textOf(&name));
  }

  Name readName(StringRef name) {
    if (isVariable(name))
      return intern(machine.variables, name.drop_front());
    return intern(machine.constants, name);
  }

  Term read(const RtmParser::TermContext &syntax) {
    Term term{intern(machine.tags, textOf(&syntax)), {}};
    for (const auto *name : syntax.items)
      term.names.push_back(read(*name));
    return term;
  }

  Symbol read(const RtmParser::SymbolContext &symbol) {
    if (symbol.content)
      return Symbol::of(read(*symbol.content));
    return symbol.any ? Symbol::any() : Symbol::blank();
  }

  Guard read(const RtmParser::GuardContext &guard) {
    if (guard.chosen)
      return {Guard::Kind::Fresh, readName(textOf(guard.chosen)), {}};
    return {guard.equal ? Guard::Kind::Equal : Guard::Kind::Unequal,
            read(*guard.left), read(*guard.right)};
  }

  Label read(const RtmParser::LabelContext &syntax) {
    if (!syntax.channel)
      return {};
    Label label{syntax.send ? ActionKind::Output : ActionKind::Input,
                read(*syntax.channel),
                {}};
    if (syntax.received)
      for (const auto *name : syntax.received->items)
        label.objects.push_back({read(*name)});
    for (const auto *object : syntax.sent)
      label.objects.push_back(
          {read(*object->value), object->extruded != nullptr});
    if (llvm::any_of(label.objects, std::mem_fn(&Object::isExtruded)))
      checkExtrusions(syntax, label);
    return label;
  }

  void checkExtrusions(const RtmParser::LabelContext &syntax,
                       const Label &label) {
    llvm::SmallDenseMap<uint32_t, SMLoc> firstPlaces;
    for (auto [object, text] : llvm::zip(label.objects, syntax.sent)) {
      SMLoc first =
          firstPlaces.try_emplace(object.name.key(), startOf(textOf(text)))
              .first->second;
      if (object.isExtruded)
        checkExtrusion(*text, first, object.name == label.channel);
    }
  }

  void checkExtrusion(const RtmParser::ObjectContext &object, SMLoc first,
                      bool isChannel) {
    SMLoc loc = startOf(textOf(&object));
    StringRef name = textOf(object.value);
    if (first != loc) {
      diagnostics.error(loc, "'^' belongs only on the first occurrence of " +
                                 quoteExcerpt(name));
      diagnostics.note(first, "the first occurrence is here");
    } else if (!isVariable(name) || isChannel) {
      diagnostics.warning(
          loc, isVariable(name)
                   ? "this rule extrudes its own channel " +
                         quoteExcerpt(name) + ", which no process can do"
                   : "this rule can never fire: " + quoteExcerpt(name) +
                         " is a constant, so it cannot be extruded");
    }
  }

  Machine &machine;
  Diagnostics &diagnostics;
};

/// Room is reserved for the rules, so that a large table is not held twice
/// while it grows.
size_t estimateRuleCount(StringRef text) {
  return std::min(text.count(';'), text.size() / strlen("s->t:a[_/_]R;"));
}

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

using Parser = StatementParser<grammar::RtmLexer, RtmParser>;

/// Gives all the statements to `read`, but for the assertions.
static bool
readTable(Parser &source, std::vector<StringRef> &assertions,
          llvm::function_ref<void(const RtmParser::StatementContext &)> read) {
  return source.loop.readAll([&] {
    const RtmParser::StatementContext &statement = *source.parser.statement();
    if (!statement.asserted)
      return read(statement);
    const char *start = textOf(&statement).begin();
    assertions.emplace_back(start, textOf(statement.stop).end() - start);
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
  machine.rules.reserve(estimateRuleCount(text));
  TableReader reader(machine, diagnostics);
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
