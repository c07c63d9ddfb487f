// Reads the dialect of ABC and the Mobility Workbench into the process IR, and
// words its syntax errors.

#include "Frontend/Agent/AgentStatements.h"
#include "Frontend/Expansion/Expander.h"

#include "llvm/ADT/StringExtras.h"

#include <functional>

#include "Frontend/Agent/AgentProcess.h"

#include "AgentLexer.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using grammar::AgentParser;

namespace {

constexpr Phrase phrases[] = {
    {"process", "a process"}, {"name", "a name"},
    {"NAME", "a name"},       {"PROCESS", "an agent's name"},
    {"NUMBER", "a number"},   {"APOSTROPHE", "\"'\""}};

std::optional<Explanation> explain(const SyntaxError &error) {
  // The Concurrency Workbench has CCS, whose definitions start alike.
  auto ccs = [](const std::string &construct, const char *advice) {
    return construct + " is the Concurrency Workbench's syntax; " + advice;
  };
  StringRef found = error.found, next = error.rest.take_front();
  bool followsProcess = error.expects("'+'");
  return error.sayFirst(
      {{found == ";",
        ccs("a final ';'", "leave it out, as in 'agent A = a.A'")},
       {found == "\\" && followsProcess,
        ccs("the restriction 'P\\{a,b}'", "write '(^a,b)P'")},
       {found == "[" && followsProcess &&
            error.rest.split(']').first.contains('/'),
        ccs("the relabelling 'P[b/a]'",
            "make 'a' a parameter of P, and write 'P(b)'")},
       {found == "*" && followsProcess && next != ")",
        ccs("a comment that starts with '*'", "write '(* ... *)'")},
       {found == "!" && error.expects("a process"),
        "this dialect has no '!'; use a recursive agent"},
       {found == "t" && error.expects("a name"),
        "'t' is the silent step, and cannot be a name"},
       {found == "<" && followsProcess && error.before() != "t" &&
            isWord(error.before()),
        "an output starts with an apostrophe: 'a<x>"},
       {error.expects("'#'") && (found == "!" || found == "≠"),
        "this dialect writes a mismatch as '[x#y]'"},
       {found.take_back(2) == "//",
        "a name cannot hold '//'; if that starts a comment, put a space "
        "before it"},
       {found == "/" && next == "*",
        "unterminated comment: its '*/' is missing"},
       {found == "#" || found == "%" || (found == "-" && next == "-"),
        "a comment stands between '(*' and '*)'"},
       {error.accepted.size() == 1 && error.before() == "agent" &&
            isWord(found),
        "an agent's name starts with a capital from A to Z"},
       {followsProcess && !error.expects("')'") && !found.empty() &&
            llvm::isPrint(found.front()),
        "expected an operator or the end of the definition, found " +
            quoteExcerpt(found)}});
}

const Dialect agentDialect{agentLanguage, phrases, explain};

using Parser = StatementParser<grammar::AgentLexer, AgentParser>;

/// Whether the word before `rest` is used as a prefix, as in `check(x).0`.
bool continuesAsProcess(StringRef rest) {
  if (rest.take_front() == "(")
    rest = rest.split(')').second;
  StringRef next = takeRoughToken(rest);
  return next == "." || next == "+" || next == "|";
}

/// Gives `text` as one word of a shell command, on one line.
std::string quoteForShell(StringRef text) {
  std::string word = "'";
  while (!text.empty()) {
    StringRef line = takeLine(text);
    text = text.ltrim();
    if (!text.empty())
      line = line.rtrim().rtrim('\\');
    for (char c : line)
      word += c == '\'' ? std::string("'\\''") : std::string(1, c);
    word += text.empty() ? "" : " ";
  }
  return word + "'";
}

/// Names the command of rtmpi that answers `query`, if there is one.
std::string suggestCommand(const AgentStatement &query,
                           const llvm::SourceMgr &sources) {
  StringRef agent = query.text.drop_front(query.head.size()).trim();
  if (query.head != "deadlocks" || agent.empty())
    return "";
  StringRef file =
      sources.getMemoryBuffer(sources.FindBufferContainingLoc(startOf(agent)))
          ->getBufferIdentifier();
  return "; use: rtmpi check --deadlocks " +
         quoteForShell(file == "<stdin>" ? "-" : file) +
         " --main=" + quoteForShell(agent);
}

struct FileReader {
  /// Such a file has no initial process, so `options` must name one.
  std::optional<pi::Module> run(StringRef text) {
    bool isFirst = true;
    auto readStatement = [&](const AgentStatement &statement) {
      SMLoc loc = startOf(statement.head);
      if (std::exchange(isFirst, false) &&
          statement.kind == AgentStatement::Unknown &&
          reportOtherLanguage(text, loc, agentDialect, diagnostics))
        return false;
      unsigned errorsBefore = diagnostics.errorCount();
      return read(statement) && (diagnostics.errorCount() == errorsBefore ||
                                 !diagnostics.hasTooManyErrors(loc));
    };
    if (!splitAgents(text, diagnostics, readStatement))
      return std::nullopt;
    if (options.main)
      readMainInEitherSyntax(*options.main, builder,
                             std::bind_front(&FileReader::parseMain, this));
    builder.resolveCalls();
    if (builder.lacksInitial() && !options.acceptsLibrary)
      diagnostics.error(endOf(text.rtrim()),
                        "a file of agents has no initial process; name one "
                        "with --main, as in --main='A(x, y)'");
    return builder.finish();
  }

  NodeId parseMain(StringRef main, syntax::Tree &tree,
                   Diagnostics &messages) const {
    NodeId body;
    Parser source(main, agentDialect, messages);
    // The lexer relies on the splitter to bound the nesting of comments.
    if (splitAgents(main, messages, [](const auto &) { return true; }))
      source.loop.readOne([&] {
        body = AgentBuilder{pushed, tree, messages}.read(
            *source.parser.lone()->body);
      });
    return body;
  }

  /// Gives false if the statements that follow cannot be understood.
  bool read(const AgentStatement &statement) {
    StringRef head = statement.head;
    StringRef operands = statement.text.drop_front(head.size());
    if (head == "push")
      return parse(statement, &AgentParser::push);
    if (head == "pop")
      return parse(statement, &AgentParser::pop);
    if (head == "clear")
      return parse(statement, &AgentParser::clear);
    if (head == "reset") {
      pushed.names.clear();
      return clearAll(head);
    }
    if (head == "agent") {
      if (!parse(statement, &AgentParser::definition))
        builder.excuse(takeRoughToken(operands));
    } else if (head == "load" || head == "input") {
      reject(head, " is not supported; put the other file's definitions in its "
                   "place");
      return false;
    } else if (statement.kind == AgentStatement::Unknown) {
      diagnostics.error(
          startOf(head),
          head == "*"
              ? "a comment that starts with '*' is the Concurrency "
                "Workbench's syntax; write '(* ... *)'"
              : "expected 'agent' or a command, found " + quoteExcerpt(head));
    } else if (continuesAsProcess(operands)) {
      reject(head, " starts a command here; if it is a name, an operator is "
                   "missing before it");
    } else {
      noteNotRun(head, suggestCommand(statement, diagnostics.sources()));
    }
    return true;
  }

  void reject(StringRef head, const Twine &reason) {
    diagnostics.error(startOf(head), quoteExcerpt(head) + reason);
  }

  template <typename Context>
  bool parse(const AgentStatement &statement, Context *(AgentParser::*rule)()) {
    Parser source(statement.text, agentDialect, diagnostics);
    return source.loop.readOne([&] { read(*(source.parser.*rule)()); });
  }

  void read(const AgentParser::DefinitionContext &definition) {
    StringRef agent = textOf(definition.defined);
    pushed.definitions[agent] = agent.begin();
    expander.addPlain(
        AgentBuilder{pushed, expander.tree, diagnostics}.read(definition));
  }

  void read(const AgentParser::PushContext &push) {
    pushed.names.append(itemsOf(&push));
  }

  void read(const AgentParser::PopContext &pop) {
    size_t count = 1, most = pushed.names.size();
    bool overflows = pop.count && textOf(pop.count).getAsInteger(10, count);
    if (overflows || count > most)
      diagnostics.warning(startOf(textOf(&pop)),
                          "this pops more names than the " + Twine(most) +
                              " pushed");
    pushed.names.pop_back_n(overflows ? most : std::min(count, most));
  }

  void read(const AgentParser::ClearContext &clear) {
    if (clear.cleared.empty()) {
      clearAll(textOf(&clear));
      return;
    }
    for (const antlr4::Token *agent : clear.cleared)
      if (builder.isDefined(textOf(agent)))
        return diagnostics.error(startOf(textOf(agent)),
                                 "clearing " + quoteExcerpt(textOf(agent)) +
                                     " after its definition is not supported");
    noteNotRun(textOf(&clear));
  }

  bool clearAll(StringRef head) {
    if (!builder.module.definitions.empty())
      reject(head, " after a definition is not supported; split the file here");
    return builder.module.definitions.empty();
  }

  void noteNotRun(StringRef head, StringRef advice = {}) {
    diagnostics.repeatedNote(startOf(head), "the command " +
                                                quoteExcerpt(head) +
                                                " is not run" + advice);
  }

  const ProcessReadOptions &options;
  Diagnostics &diagnostics;
  ModuleBuilder builder{options.main.has_value(), diagnostics};
  PushedNames pushed = {};
  Expander expander{builder};
};

std::optional<pi::Module> readAgents(StringRef text,
                                     const ProcessReadOptions &options,
                                     Diagnostics &diagnostics) {
  return FileReader{options, diagnostics}.run(text);
}

Comments readAgentComments(StringRef text) {
  Diagnostics unheard(llvm::nulls());
  grammar::AgentLexer lexer(nullptr);
  return collectComments(text, [&](AddStatement add) {
    splitAgents(text, unheard, [&](const AgentStatement &statement) {
      bool isCommand = statement.kind != AgentStatement::Definition;
      TokenWindow window(lexer, statement.text);
      while (!isCommand && window.LA(1) != antlr4::Token::EOF)
        window.consume();
      add(isCommand ? SmallVector<StringRef>{statement.text}
                    : window.consumed(),
          isCommand);
      return true;
    });
  });
}

} // namespace

const Language frontend::agentLanguage{
    .name = "agent",
    .extension = ".pi",
    .summary = "agents of ABC or the Mobility Workbench",
    .noun = "a file of agents",
    .resembles = resemblesAgents,
    .readProcess = readAgents,
    .readComments = readAgentComments};
