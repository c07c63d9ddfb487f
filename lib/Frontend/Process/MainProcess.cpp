#include "Frontend/Process/MainProcess.h"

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

using Attempt = llvm::function_ref<void(ModuleBuilder &, Diagnostics &)>;

/// A trial needs the definitions only to check calls, so they get no bodies.
void copySignatures(const pi::Module &module, ModuleBuilder &trial) {
  for (const pi::Definition &definition : module.definitions) {
    SmallVector<StringRef> parameters;
    for (pi::NameId parameter : definition.parameters)
      parameters.push_back(module[parameter].spelling);
    trial.define(definition.name, parameters,
                 [](TermBuilder &terms) { return terms.nil(SMLoc()); });
  }
}

Reading tryReading(Attempt read, const pi::Module &module) {
  std::string messages;
  llvm::raw_string_ostream log(messages);
  Diagnostics unseen(log);
  ModuleBuilder trial(/*hasMain=*/true, unseen);
  copySignatures(module, trial);
  unsigned errorsBefore = unseen.errorCount();
  messages.clear();
  read(trial, unseen);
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
    StringRef main, MainReader readInDialect, ModuleBuilder &builder,
    Diagnostics &diagnostics, llvm::function_ref<bool(StringRef)> isProcess) {
  auto readOurs = [&](ModuleBuilder &target, Diagnostics &messages) {
    readMain(main, target, messages, isProcess);
  };
  auto readTheirs = [&](ModuleBuilder &target, Diagnostics &messages) {
    readInDialect(messages.addSource("<--main>", main), target, messages);
  };
  Reading ours = tryReading(readOurs, builder.module);
  Reading theirs = tryReading(readTheirs, builder.module);
  if (ours.fit <= Fit::OtherError && theirs.fit > ours.fit)
    return readTheirs(builder, diagnostics);
  readOurs(builder, diagnostics);
  // A reading that the dialect itself warns of is hardly the one that is meant.
  if (theirs.fit == Fit::Clean && theirs.text != ours.text)
    diagnostics.warning(
        builder.module[builder.module.init].loc,
        "--main is read in rtmpi's syntax, as '" + ours.text +
            "'; for its meaning in the file's dialect, write '" + theirs.text +
            "'");
}
