// Reads π source into syntax trees, follows its imports, and has it expanded.
// Files of other languages hold such source too, in `--main` and in assertions.

#include "Frontend/Expansion/Expander.h"
#include "IR/Pi/PiText.h"

#include "Frontend/Pi/StatementBuilder.h"

#include "PiLexer.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using grammar::PiParser;

namespace {

using Parser = StatementParser<grammar::PiLexer, PiParser>;

/// Parses texts into one tree.
struct TreeReader {
  struct Statement {
    NodeId id;
    bool isPlain;
  };

  /// Gives false if the text was given up. `take` says whether to keep the
  /// statement in the tree.
  bool readStatements(Parser &source,
                      llvm::function_ref<bool(Statement)> take) {
    NodeId first;
    Statement latest;
    auto build = [&] {
      first = tree.nextId();
      StatementBuilder builder{{tree, diagnostics}};
      NodeId id = builder.build(*source.parser.statement());
      latest = {builder.isTooDeep ? NodeId() : id, builder.isPlain};
      if (builder.isTooDeep)
        source.loop.markSkipped();
    };
    return source.loop.readAll(build, [&] {
      if (latest.id.isValid() && tree[latest.id].kind == Kind::Declare)
        latest.id = applyOverride(latest.id);
      if (!latest.id.isValid() || !take(latest))
        tree.truncate(first);
    });
  }

  /// Builds the one piece of `text` that `parse` gives, unless it is faulty.
  template <typename Parse>
  std::optional<Statement> readPiece(StringRef text, Parse parse) {
    Parser source(text, piDialect, diagnostics);
    StatementBuilder builder{{tree, diagnostics}};
    NodeId id;
    source.loop.readOne([&] { id = builder.build(*parse(source.parser)); });
    if (!id.isValid() || builder.isTooDeep)
      return std::nullopt;
    return Statement{id, builder.isPlain};
  }

  /// Gives the text of `--main` as an `Init`, or nothing after a syntax error.
  std::optional<Statement> readMain(StringRef main) {
    StringRef text = diagnostics.addSource("<--main>", main);
    auto read =
        readPiece(text, [](PiParser &parser) { return parser.lone()->body; });
    if (read)
      read->id = tree.add(Kind::Init, text, {}, read->id);
    return read;
  }

  /// Puts the text of `--assert` in the place of `claims`.
  bool readClaim(StringRef claim, std::vector<NodeId> &claims) {
    auto read =
        readPiece(diagnostics.addSource("<--assert>", claim),
                  [](PiParser &parser) { return parser.loneClaim()->claimed; });
    if (read)
      claims = {read->id};
    return read.has_value();
  }

  NodeId applyOverride(NodeId declaration) {
    NodeId name = tree.operands(declaration).front();
    std::optional<StringRef> value =
        surroundings ? surroundings->overrideOf(tree[name].token)
                     : std::nullopt;
    if (!value)
      return declaration;
    // The language has no minus sign, but a command line is expected to.
    std::string text = (value->take_front() == "-" ? "0" : "") + value->str();
    auto read = readPiece(
        diagnostics.addSource(("<-D" + tree[name].token + ">").str(), text),
        [](PiParser &parser) { return parser.loneValue()->content; });
    StringRef keyword = tree[declaration].token;
    return read ? tree.add(Kind::Declare, keyword, {name, read->id})
                : declaration;
  }

  syntax::Tree &tree;
  Surroundings *surroundings;
  Diagnostics &diagnostics;
};

struct SourceReader {
  std::optional<pi::Module> run(StringRef text) {
    Parser source(text, piDialect, diagnostics);
    read(source, /*isImported=*/false);
    if (!isWhole)
      return std::nullopt;
    if (options.main)
      if (auto main = reader.readMain(*options.main))
        expander.addMain(main->id, main->isPlain);
    if (!expander.expand())
      return std::nullopt;
    builder.resolveCalls();
    bool hasClaims = options.assertions && (options.claim || !claims.empty());
    // The assertions go on from here, and leave the file's own module as it is.
    pi::Module open = hasClaims ? builder.module : pi::Module();
    expander.sortDefinitions();
    // A file of families or constants alone is a library too.
    bool isLibrary = options.acceptsLibrary && builder.module.differsFromSource;
    if (builder.lacksInitial(options.acceptsLibrary) && !isLibrary &&
        source.loop.skipped().empty())
      diagnostics.error(source.loop.end(),
                        "no initial process; add 'init P;' or pass --main");
    builder.module.differsFromSource |= builder.lacksInitial();
    warnOfSlips(builder);
    std::optional<pi::Module> model = builder.finish();
    if (!model || !hasClaims)
      return model;
    builder.module = std::move(open);
    if ((options.claim && !reader.readClaim(*options.claim, claims)) ||
        !expander.expandClaims(claims, *options.assertions))
      return std::nullopt;
    return model;
  }

  void read(Parser &source, bool isImported) {
    isWhole &= reader.readStatements(source, [&](TreeReader::Statement each) {
      bool isKept = isImported ? expander.addImported(each.id, each.isPlain)
                               : expander.addOwn(each.id, each.isPlain);
      if (expander.tree[each.id].kind == Kind::Import)
        follow(each.id);
      else if (isKept && expander.tree[each.id].kind == Kind::Assertion)
        claims.push_back(each.id);
      return isKept;
    });
    for (ArrayRef<StringRef> head : source.loop.skipped()) {
      isWhole &= head[0] != "import";
      if (head[0] != "init")
        for (StringRef word : head)
          builder.excuse(capitalise(word));
    }
  }

  void follow(NodeId import) {
    syntax::Node file = expander.tree[expander.tree.operands(import).front()];
    std::string name = unquote(file.token);
    bool isRead = false;
    if (!options.surroundings) {
      diagnostics.error(file.loc(), "no file can be imported here");
    } else if (expander.tree[import].operandCount == 1) {
      isRead = options.surroundings->readSource(
          name, file.loc(), importedFiles, [&](StringRef text) {
            Parser source(text, piDialect, diagnostics);
            read(source, /*isImported=*/true);
          });
    } else if (auto model = options.surroundings->readModel(name, file.loc())) {
      expander.addModel(import, std::move(*model));
      isRead = true;
    }
    isWhole &= isRead;
  }

  const ProcessReadOptions &options;
  Diagnostics &diagnostics;
  ModuleBuilder builder{options.main.has_value(), diagnostics};
  Expander expander{builder};
  TreeReader reader{expander.tree, options.surroundings, diagnostics};
  llvm::StringSet<> importedFiles = {};
  std::vector<NodeId> claims = {};
  /// Without all its files, nearly every call of a model would be an error.
  bool isWhole = true;
};

/// How well a text reads in one syntax, from worst to best.
enum class Fit : uint8_t { SyntaxError, OtherError, Warning, Clean };

struct Reading {
  Fit fit;
  /// The process in our syntax, if it has no error.
  std::string text;
};

Reading tryReading(llvm::function_ref<void(ModuleBuilder &)> read,
                   const pi::Module &module) {
  std::string messages;
  llvm::raw_string_ostream log(messages);
  Diagnostics unseen(log);
  ModuleBuilder trial(/*hasMain=*/true, unseen);
  // A trial needs the definitions only to check calls, so they get no bodies.
  for (const pi::Definition &definition : module.definitions) {
    pi::Definition &copy =
        trial.module.definitions[trial.declare(definition.name, SMLoc())];
    for (pi::NameId parameter : definition.parameters)
      copy.parameters.push_back(
          trial.module.binder(module[parameter].spelling));
    copy.body = trial.module.nil();
  }
  unsigned errorsBefore = unseen.errorCount();
  messages.clear();
  read(trial);
  if (!trial.module.init.isValid())
    return {Fit::SyntaxError, {}};
  Fit fit = messages.empty() ? Fit::Clean : Fit::Warning;
  trial.resolveCalls();
  if (unseen.errorCount() != errorsBefore)
    return {Fit::OtherError, {}};
  return {fit, pi::toText(trial.module, trial.module.init)};
}

} // namespace

std::optional<pi::Module> rtmpi::readPi(StringRef text,
                                        const ProcessReadOptions &options,
                                        Diagnostics &diagnostics) {
  return SourceReader{options, diagnostics}.run(text);
}

void frontend::readMainInEitherSyntax(
    StringRef main, ModuleBuilder &builder, ProcessParser parseInDialect,
    llvm::function_ref<bool(StringRef)> isProcess) {
  auto readOurs = [&](ModuleBuilder &to) {
    Expander expander(to);
    if (auto read =
            TreeReader{expander.tree, nullptr, to.diagnostics}.readMain(main)) {
      expander.isProcess = read->isPlain ? isProcess : nullptr;
      expander.addMain(read->id, read->isPlain);
      expander.expand();
    }
  };
  auto readTheirs = [&](ModuleBuilder &to) {
    Expander expander(to);
    StringRef text = to.diagnostics.addSource("<--main>", main);
    NodeId body = parseInDialect(text, expander.tree, to.diagnostics);
    if (body.isValid())
      expander.addMain(expander.tree.add(Kind::Init, text, {}, body),
                       /*isPlain=*/true);
  };
  Reading ours = tryReading(readOurs, builder.module);
  Reading theirs = tryReading(readTheirs, builder.module);
  if (ours.fit <= Fit::OtherError && theirs.fit > ours.fit)
    return readTheirs(builder);
  readOurs(builder);
  // A reading that the dialect itself warns of is hardly the one that is meant.
  if (theirs.fit == Fit::Clean && theirs.text != ours.text)
    builder.diagnostics.warning(
        builder.module[builder.module.init].loc,
        "--main is read in rtmpi's syntax, as '" + ours.text +
            "'; for its meaning in the file's dialect, write '" + theirs.text +
            "'");
}

syntax::File frontend::readAssertions(ArrayRef<StringRef> texts,
                                      Diagnostics &diagnostics) {
  ModuleBuilder nothing(/*hasMain=*/true, diagnostics);
  Expander expander(nothing);
  expander.isInTable = true;
  std::vector<NodeId> statements;
  TreeReader reader{expander.tree, nullptr, diagnostics};
  for (StringRef text : texts)
    if (auto read = reader.readPiece(text, std::mem_fn(&PiParser::statement)))
      expander.addOwn(statements.emplace_back(read->id), /*isPlain=*/false);
  expander.expand();
  return {std::move(expander.tree), std::move(statements)};
}

bool frontend::expandClaims(syntax::File assertions, const pi::Module *process,
                            const ProcessReadOptions &options,
                            Diagnostics &diagnostics) {
  ModuleBuilder builder(/*hasMain=*/true, diagnostics);
  if (process)
    builder.adopt(*process);
  Expander expander(builder);
  expander.isInTable = true;
  expander.tree = std::move(assertions.tree);
  auto isProcess = [&](StringRef name) { return builder.isDefined(name); };
  expander.isProcess = isProcess;
  TreeReader reader{expander.tree, nullptr, diagnostics};
  return (!options.claim ||
          reader.readClaim(*options.claim, assertions.statements)) &&
         expander.expandClaims(assertions.statements, *options.assertions);
}

static syntax::File readSyntax(StringRef text,
                               const ProcessReadOptions &options,
                               Diagnostics &diagnostics) {
  syntax::File file;
  TreeReader reader{file.tree, options.surroundings, diagnostics};
  std::optional<TreeReader::Statement> main =
      options.main ? reader.readMain(*options.main) : std::nullopt;
  Parser source(text, piDialect, diagnostics);
  reader.readStatements(source, [&](TreeReader::Statement each) {
    // The keyword stays, so that the statement keeps its comments.
    if (main && file.tree[each.id].kind == Kind::Init) {
      NodeId body = file.tree.bodies(std::exchange(main, {})->id).front();
      each.id = file.tree.add(Kind::Init, file.tree[each.id].token, {}, body);
    }
    file.statements.push_back(each.id);
    return true;
  });
  if (main)
    file.statements.push_back(main->id);
  return file;
}

const Language frontend::piLanguage{
    .name = "pi",
    .extension = ".pi",
    .summary = "a pi-calculus process",
    .noun = "π source",
    .resembles = resemblesPi,
    .readProcess = readPi,
    .readComments = readComments<grammar::PiLexer, PiParser, piDialect>,
    .readSyntax = readSyntax};
