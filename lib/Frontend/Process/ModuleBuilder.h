// Collects the statements of a process file, in any dialect, and checks calls
// against definitions.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"
#include "Support/Places.h"

#include "llvm/ADT/StringSet.h"

#include <optional>

namespace rtmpi::frontend {

/// A call whose definition may still be to come.
struct PendingCall {
  StringRef callee;
  uint32_t argumentCount;
  /// This is invalid in an initial process that `--main` replaces.
  pi::TermId term;
  /// The first is set if the callee is not to be found by its token. The second
  /// is invalid in the initial process.
  pi::DefinitionId instance, caller;
};

/// After an error the module stays well-formed, so that later checks can run.
class ModuleBuilder {
public:
  /// With `hasMain`, the file's initial process is checked and then dropped.
  ModuleBuilder(bool hasMain, Diagnostics &diagnostics)
      : hasMain(hasMain), diagnostics(diagnostics),
        errorsBefore(diagnostics.errorCount()) {}

  pi::DefinitionId declare(StringRef name, SMLoc loc);
  /// Starts from a module that is finished.
  void adopt(const pi::Module &finished) {
    module = finished;
    for (pi::DefinitionId id : module.definitions.ids())
      definitions[module[id].name] = id;
  }
  void declareInitial(SMLoc loc);

  pi::DefinitionId find(StringRef name) const {
    return definitions.lookup(name);
  }
  bool isDefined(StringRef name) const { return find(name).isValid(); }
  /// Lets messages suggest a definition that is made only if it is called.
  void announce(StringRef token) { announced.push_back(token); }
  /// With `acceptsLibrary`, a definition will do in its place.
  bool lacksInitial(bool acceptsLibrary = false) const {
    return !hasMain && !initialLoc.isValid() &&
           (!acceptsLibrary || definitions.empty());
  }
  /// Calls of `name` go unchecked, as its definition could not be read.
  void excuse(StringRef name) { excused.insert(name); }
  bool isExcused(StringRef name) const { return excused.contains(name); }

  void reportDuplicate(StringRef name, SMLoc again, SMLoc first);
  void reportUnknown(StringRef callee, size_t argumentCount);
  void reportArgumentCount(StringRef name, SMLoc call, size_t given,
                           size_t wanted, SMLoc defined);
  /// Adds notes to the latest error, for the calls that led to a definition.
  void noteCallsLeadingTo(pi::DefinitionId id);

  /// Links each call to its definition.
  void resolveCalls();
  /// Reads `P = Q | P` as `P = !Q`. Gives the module if it then verifies and no
  /// error was reported since the start.
  std::optional<pi::Module> finish();

  pi::Module module;
  const bool hasMain;
  Diagnostics &diagnostics;
  std::vector<PendingCall> calls;
  /// For each definition that is made on demand: its first caller, and where.
  llvm::DenseMap<pi::DefinitionId, std::pair<pi::DefinitionId, SMLoc>>
      firstCalls;

private:
  unsigned errorsBefore;
  llvm::StringMap<pi::DefinitionId> definitions;
  llvm::StringSet<> excused;
  std::vector<StringRef> announced;
  SeenPlaces miscounted;
  SMLoc initialLoc;
};

// Warnings for processes that are valid, but are likely not what was meant.

/// Warns of each binder over a call that leads to a constant of the same
/// spelling, as in `def Send = a<b>; init new a.Send;`. Also warns of a `new`
/// whose neighbour uses such a constant, as in `new c.P(c) | Q(c)`. `module`
/// must verify.
void warnOfMissedBinders(const pi::Module &module, Diagnostics &diagnostics);

/// Warns of a constant that occurs only in one match, and is close to another.
void warnOfLoneConstants(const pi::Module &module, Diagnostics &diagnostics);

/// Warns of π source that seems written with another syntax in mind. Nearly any
/// word is an input, so such slips are no errors. The calls must be resolved.
void warnOfSlips(const ModuleBuilder &builder);

} // namespace rtmpi::frontend
