// pifra's dialect → IR.

#include "Frontend/Frontend.h"
#include "Frontend/PiReader.h"

#include "llvm/ADT/STLExtras.h"

#include "Frontend/Antlr/StatementParser.h"

#include "PifraLexer.h"
#include "PifraParser.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using grammar::PifraParser;
using pi::TermId;

namespace {

/// Reads one process, up to its closing parenthesis. A match takes in all the
/// rest, so each one starts a level that ends only with the process.
class ProcessReader {
public:
  explicit ProcessReader(TermBuilder &builder) : builder(builder) {}

  TermId read(const PifraParser::ProcessContext &process) {
    levels.push_back({builder.openCount(), {}, {}});
    for (const auto *sum : process.components) {
      endSum();
      for (const auto *chain : sum->summands)
        read(*chain);
    }
    TermId term = endLevel();
    while (!levels.empty()) {
      levels.back().summands.push_back(term);
      term = endLevel();
    }
    return term;
  }

private:
  struct Level {
    /// How many open terms are left when the level has been closed.
    size_t outer;
    SmallVector<TermId, 2> components, summands;
  };

  void read(const PifraParser::ChainContext &chain) {
    size_t outer = builder.openCount();
    for (const auto *link : chain.links) {
      open(*link);
      if (link->left)
        levels.push_back({std::exchange(outer, builder.openCount()), {}, {}});
    }
    levels.back().summands.push_back(builder.close(outer, read(*chain.end)));
  }

  TermId read(const PifraParser::AtomContext &atom) {
    if (atom.inner)
      return ProcessReader(builder).read(*atom.inner);
    if (atom.callee)
      return builder.call(textOf(atom.callee), itemsOf(atom.arguments));
    return builder.nil(startOf(textOf(&atom)));
  }

  void open(const PifraParser::LinkContext &link) {
    SMLoc loc = startOf(textOf(&link));
    if (link.received)
      builder.openInput(textOf(link.channel), textOf(link.received));
    else if (link.sent)
      builder.openOutput(textOf(link.channel), textOf(link.sent));
    else if (link.restricted)
      builder.openRestriction(loc, textOf(link.restricted));
    else
      builder.openMatch(loc, textOf(link.left), textOf(link.right),
                        /*isNegated=*/link.negated != nullptr);
  }

  void endSum() {
    Level &level = levels.back();
    if (!level.summands.empty())
      level.components.push_back(builder.sum(level.summands));
    level.summands.clear();
  }

  TermId endLevel() {
    endSum();
    Level level = levels.pop_back_val();
    return builder.close(level.outer, builder.parallel(level.components));
  }

  TermBuilder &builder;
  SmallVector<Level, 1> levels;
};

/// A faulty definition can read as several bare processes, so those are held
/// against the file only while it has no syntax error.
struct StatementReader {
  void read(const PifraParser::StatementContext &statement) {
    auto body = [&](TermBuilder &terms) {
      return ProcessReader(terms).read(*statement.body);
    };
    if (statement.defined)
      builder.define(textOf(statement.defined), itemsOf(statement.parameters),
                     body);
    else if (loop.skipped().empty())
      builder.setInitial(startOf(textOf(&statement)), body);
  }

  ModuleBuilder &builder;
  const StatementLoop &loop;
};

/// Rewrites `P(x) = Q | P(x)` to `P(x) = !Q`.
void recogniseReplication(pi::Module &module, pi::DefinitionId id) {
  pi::Definition &definition = module.definitions[id];
  SmallVector<TermId> others;
  bool callsItself = false;
  pi::walk(module, definition.body, [&](TermId component) {
    const pi::Term &term = module[component];
    if (term.kind == pi::TermKind::Parallel)
      return true;
    if (term.callee == id && term.names == definition.parameters)
      callsItself = true;
    else
      others.push_back(component);
    return false;
  });
  SMLoc loc = module[definition.body].loc;
  if (callsItself && !others.empty())
    definition.body = module.replicate(module.parallel(others, loc), loc);
}

/// `--main` is in our syntax, where `p(a)` is an input. In a file that has such
/// process names it is taken for a call, so that a slip does not go unnoticed.
void readPifraMain(StringRef main, ModuleBuilder &builder,
                   Diagnostics &diagnostics) {
  bool hasLowerCase = llvm::any_of(builder.module.definitions,
                                   [](const pi::Definition &definition) {
                                     return !isCapitalised(definition.name);
                                   });
  readMain(main, builder, diagnostics, [&](StringRef name) {
    return hasLowerCase || builder.isDefined(name);
  });
}

} // namespace

std::optional<pi::Module> rtmpi::readPifra(StringRef text,
                                           const ProcessReadOptions &options,
                                           Diagnostics &diagnostics) {
  ModuleBuilder builder(options.main.has_value(), diagnostics);
  StatementParser<grammar::PifraLexer, PifraParser> source(text, pifraDialect,
                                                           diagnostics);
  StatementReader reader{builder, source.loop};
  if (!source.readInto(reader))
    return std::nullopt;
  if (!source.loop.skipped().empty()) {
    diagnostics.note("the file was read as a pifra model; for π source, pass "
                     "--from=pi");
    return std::nullopt;
  }
  if (options.main)
    readPifraMain(*options.main, builder, diagnostics);
  builder.resolveCalls();
  if (builder.lacksInitial())
    diagnostics.error(source.loop.end(),
                      "no initial process; add one after the definitions or "
                      "pass --main");
  for (pi::DefinitionId id : builder.module.definitions.ids())
    recogniseReplication(builder.module, id);
  return builder.finish();
}
