// Collects the statements of a process file, in any dialect, and checks calls
// against definitions.

#pragma once

#include "Frontend/Process/TermBuilder.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

#include <optional>

namespace rtmpi::frontend {

/// After an error the module stays well-formed, so that later checks can run.
class ModuleBuilder {
public:
  using Body = llvm::function_ref<pi::TermId(TermBuilder &)>;

  /// With `hasMain`, the file's initial process is checked and then dropped.
  ModuleBuilder(bool hasMain, Diagnostics &diagnostics);

  void declareConstants(ArrayRef<StringRef> names);
  void define(StringRef name, ArrayRef<StringRef> parameters, Body body);
  /// These are the two halves of `define`. The body binds the parameters.
  pi::DefinitionId declare(StringRef name, SMLoc loc);
  void fill(pi::DefinitionId id, Body body);
  void setInitial(SMLoc loc, Body body);
  void setMain(Body body);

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
  std::vector<PendingCall> calls;
  /// For each definition that is made on demand: its first caller, and where.
  llvm::DenseMap<pi::DefinitionId, std::pair<pi::DefinitionId, SMLoc>>
      firstCalls;

private:
  pi::TermId build(Body body, pi::DefinitionId owner);
  pi::DefinitionId resolve(const PendingCall &call);

  Diagnostics &diagnostics;
  unsigned errorsBefore;
  llvm::StringMap<pi::DefinitionId> definitions;
  llvm::StringSet<> excused;
  std::vector<StringRef> announced;
  llvm::DenseSet<const char *> miscounted;
  SMLoc initialLoc;
};

} // namespace rtmpi::frontend
