// Reads `--main` for a file in another tool's dialect, whose user may write the
// process in that dialect or in our syntax.

#include "Frontend/Expansion/Expander.h"
#include "Frontend/Pi/PiReader.h"
#include "IR/Pi/PiText.h"

#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::frontend;

namespace {

/// How well a text reads in one syntax, from worst to best.
enum class Fit : uint8_t { SyntaxError, OtherError, Warning, Clean };

struct Reading {
  Fit fit;
  /// The process in our syntax, if it has no error.
  std::string text;
};

/// A trial needs the definitions only to check calls, so they get no bodies.
void copySignatures(const pi::Module &module, ModuleBuilder &trial) {
  for (const pi::Definition &definition : module.definitions) {
    pi::Definition &copy =
        trial.module.definitions[trial.declare(definition.name, SMLoc())];
    for (pi::NameId parameter : definition.parameters)
      copy.parameters.push_back(
          trial.module.binder(module[parameter].spelling));
    copy.body = trial.module.nil();
  }
}

Reading tryReading(llvm::function_ref<void(ModuleBuilder &)> read,
                   const pi::Module &module) {
  std::string messages;
  llvm::raw_string_ostream log(messages);
  Diagnostics unseen(log);
  ModuleBuilder trial(/*hasMain=*/true, unseen);
  copySignatures(module, trial);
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

void frontend::readMainInEitherSyntax(
    StringRef main, ModuleBuilder &builder, ProcessParser parseInDialect,
    llvm::function_ref<bool(StringRef)> isProcess) {
  auto readOurs = [&](ModuleBuilder &to) { readMain(main, to, isProcess); };
  auto readTheirs = [&](ModuleBuilder &to) {
    Expander expander(to);
    StringRef text = to.diagnostics.addSource("<--main>", main);
    if (syntax::NodeId body =
            parseInDialect(text, expander.tree, to.diagnostics);
        body.isValid())
      expander.addMain(expander.tree.add(syntax::Kind::Init, text, {}, body),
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
