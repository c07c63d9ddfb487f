// Reads the dialect of ABC and the Mobility Workbench into the process IR.

#include "Frontend/Agent/AgentStatements.h"
#include "Frontend/Dialect.h"
#include "Frontend/Expansion/Expander.h"
#include "Frontend/Pi/PiReader.h"
#include "Support/Excerpt.h"

#include <functional>

#include "Frontend/Agent/AgentProcess.h"

#include "AgentLexer.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using grammar::AgentParser;

namespace {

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

bool checkComments(const AgentSplitter &splitter, Diagnostics &diagnostics) {
  if (!splitter.firstFlatComment.empty())
    diagnostics.note(
        startOf(splitter.firstFlatComment),
        "this comment would never end if comments nested; from here on each "
        "ends at its first '*)', as in the Mobility Workbench");
  if (!splitter.unclosedComment.empty())
    diagnostics.error(startOf(splitter.unclosedComment),
                      "unterminated comment: its '*)' is missing");
  else if (!splitter.strayEnd.empty())
    diagnostics.error(startOf(splitter.strayEnd), "this '*)' ends no comment");
  else if (!splitter.deepComment.empty())
    diagnostics.error(startOf(splitter.deepComment),
                      "comments are nested more than " +
                          Twine(AgentSplitter::maxCommentNesting) +
                          " levels deep");
  else
    return true;
  return false;
}

class FileReader {
public:
  FileReader(const ProcessReadOptions &options, Diagnostics &diagnostics)
      : options(options), diagnostics(diagnostics) {}

  /// Such a file has no initial process, so `options` must name one.
  std::optional<pi::Module> run(StringRef text) {
    if (!readStatements(text))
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

private:
  /// Gives false if the text was given up.
  bool readStatements(StringRef text) {
    AgentSplitter splitter(text);
    std::optional<AgentStatement> statement = splitter.next();
    if (statement && statement->kind == AgentStatement::Kind::Unknown &&
        reportOtherLanguage(text, startOf(statement->head), agentDialect,
                            diagnostics))
      return false;
    for (; statement; statement = splitter.next()) {
      unsigned errorsBefore = diagnostics.errorCount();
      if (!read(*statement) ||
          (diagnostics.errorCount() != errorsBefore &&
           diagnostics.hasTooManyErrors(startOf(statement->head))))
        return false;
    }
    return checkComments(splitter, diagnostics);
  }

  syntax::NodeId parseMain(StringRef main, syntax::Tree &tree,
                           Diagnostics &messages) const {
    // The lexer relies on the splitter to bound the nesting of comments.
    AgentSplitter splitter(main);
    while (splitter.next())
      continue;
    syntax::NodeId body;
    Parser source(main, agentDialect, messages);
    if (checkComments(splitter, messages))
      source.loop.readOne([&] {
        body = readAgent(*source.parser.lone()->body, pushed, tree, messages);
      });
    return body;
  }

  /// Gives false if the statements that follow cannot be understood.
  bool read(const AgentStatement &statement) {
    using Kind = AgentStatement::Kind;
    SMLoc loc = startOf(statement.head);
    StringRef operands = statement.text.drop_front(statement.head.size());
    switch (statement.kind) {
    case Kind::Definition:
      if (!parse(statement, &AgentParser::definition))
        builder.excuse(takeRoughToken(operands));
      return true;
    case Kind::Push:
      return parse(statement, &AgentParser::push);
    case Kind::Pop:
      return parse(statement, &AgentParser::pop);
    case Kind::Clear:
      return parse(statement, &AgentParser::clear);
    case Kind::Reset:
      pushed.pop(pushed.size());
      return clearAll(statement.head);
    case Kind::Load:
      diagnostics.error(loc, quoteExcerpt(statement.head) +
                                 " is not supported; put the other file's "
                                 "definitions in its place");
      return false;
    case Kind::Query:
      if (continuesAsProcess(operands))
        diagnostics.error(loc, quoteExcerpt(statement.head) +
                                   " starts a command here; if it is a name, "
                                   "an operator is missing before it");
      else
        noteNotRun(statement.head,
                   suggestCommand(statement, diagnostics.sources()));
      return true;
    case Kind::Unknown:
      break;
    }
    diagnostics.error(loc,
                      statement.head == "*"
                          ? "a comment that starts with '*' is the Concurrency "
                            "Workbench's syntax; write '(* ... *)'"
                          : "expected 'agent' or a command, found " +
                                quoteExcerpt(statement.head));
    return true;
  }

  template <typename Context>
  bool parse(const AgentStatement &statement, Context *(AgentParser::*rule)()) {
    Parser source(statement.text, agentDialect, diagnostics);
    return source.loop.readOne([&] { read(*(source.parser.*rule)()); });
  }

  void read(const AgentParser::DefinitionContext &definition) {
    pushed.define(textOf(definition.defined));
    expander.addPlain(
        readAgent(definition, pushed, expander.tree, diagnostics));
  }

  void read(const AgentParser::PushContext &push) {
    for (const auto *name : push.items)
      pushed.push(textOf(name));
  }

  void read(const AgentParser::PopContext &pop) {
    size_t count = 1;
    bool overflows = pop.count && textOf(pop.count).getAsInteger(10, count);
    if (overflows || count > pushed.size()) {
      diagnostics.warning(startOf(textOf(&pop)),
                          "this pops more names than the " +
                              Twine(pushed.size()) + " pushed");
      count = pushed.size();
    }
    pushed.pop(count);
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
    if (builder.module.definitions.empty())
      return true;
    diagnostics.error(startOf(head), quoteExcerpt(head) +
                                         " after a definition is not "
                                         "supported; split the file here");
    return false;
  }

  void noteNotRun(StringRef head, StringRef advice = {}) {
    diagnostics.repeatedNote(startOf(head), "the command " +
                                                quoteExcerpt(head) +
                                                " is not run" + advice);
  }

  const ProcessReadOptions &options;
  Diagnostics &diagnostics;
  ModuleBuilder builder{options.main.has_value(), diagnostics};
  PushedNames pushed;
  Expander expander{builder};
};

std::optional<pi::Module> readAgents(StringRef text,
                                     const ProcessReadOptions &options,
                                     Diagnostics &diagnostics) {
  return FileReader(options, diagnostics).run(text);
}

Comments readAgentComments(StringRef text) {
  CommentCollector collector(text);
  grammar::AgentLexer lexer(nullptr);
  AgentSplitter splitter(text);
  while (std::optional<AgentStatement> statement = splitter.next()) {
    if (statement->kind != AgentStatement::Kind::Definition) {
      collector.addCommand(statement->text);
      continue;
    }
    TokenWindow window(lexer, statement->text);
    while (window.LA(1) != antlr4::Token::EOF)
      window.consume();
    collector.addStatement(window.consumed());
  }
  return collector.finish();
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
