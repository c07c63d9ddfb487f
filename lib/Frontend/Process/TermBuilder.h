// Builds one process, in any dialect. No other code resolves names.

#pragma once

#include "Frontend/Process/Value.h"
#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"

namespace rtmpi::frontend {

/// A call whose definition may still be to come.
struct PendingCall {
  StringRef callee;
  uint32_t argumentCount;
  pi::TermId term;
  /// The first is set if the callee is not to be found by its token. The second
  /// is invalid in the initial process.
  pi::DefinitionId instance = {}, caller = {};
};

/// What has given a word its meaning. An index variable stands for a value.
enum class Binding : uint8_t { None, Variable, Received, Private, Parameter };

/// An input may have several `_`, as long as nothing uses them.
inline bool mayRepeat(StringRef spelling, Binding binding) {
  return binding == Binding::Received && spelling == "_";
}
void reportBoundTwice(StringRef spelling, Binding binding, SMLoc again,
                      SMLoc first, Diagnostics &diagnostics);

/// Names come into scope from left to right, but a term is built after its
/// body. So a reader *opens* each prefix, restriction, `!` and match as it
/// meets them, and *closes* a run of them around their body, without recursion.
class TermBuilder {
public:
  TermBuilder(pi::Module &module, Diagnostics &diagnostics)
      : module(module), diagnostics(diagnostics) {}

  struct Meaning {
    Binding binding = Binding::None;
    /// The word is one of several `_` in an input.
    bool isAmbiguous = false;
    pi::NameId name = {};
    const Value *value = nullptr;
  };

  /// These take spellings. The functions after them take tokens.
  Meaning lookUp(StringRef spelling, SMLoc use) const;
  pi::NameId resolve(StringRef spelling, SMLoc use);
  /// The names stay in scope until the term that binds them is closed.
  void bringIntoScope(ArrayRef<pi::NameId> names, Binding binding);
  /// Makes an index variable. `value` must last until `popValue`.
  void pushValue(StringRef variable, const Value &value);
  void popValue(StringRef variable) { scopes[variable].pop_back(); }
  pi::Term &open(pi::TermKind kind, SMLoc loc);
  pi::TermId call(StringRef callee, ArrayRef<pi::NameId> arguments,
                  pi::DefinitionId instance);

  SmallVector<pi::NameId> bindParameters(ArrayRef<StringRef> parameters);

  void openTau(SMLoc loc);
  void openInput(StringRef channel, ArrayRef<StringRef> binders);
  void openOutput(StringRef channel, ArrayRef<StringRef> objects);
  void openRestriction(SMLoc loc, ArrayRef<StringRef> binders);
  void openReplication(SMLoc loc);
  void openMatch(SMLoc loc, StringRef left, StringRef right, bool isNegated);

  size_t openCount() const { return opened.size(); }
  /// Closes all but the first `remaining` open terms around `body`.
  pi::TermId close(size_t remaining, pi::TermId body);

  pi::TermId nil(SMLoc loc) { return module.nil(loc); }
  pi::TermId call(StringRef callee, ArrayRef<StringRef> arguments);
  /// These two are located at their first operand.
  pi::TermId sum(ArrayRef<pi::TermId> summands);
  pi::TermId parallel(ArrayRef<pi::TermId> components);

  ArrayRef<PendingCall> calls() const { return pendingCalls; }

  pi::Module &module;

private:
  pi::NameId resolve(StringRef name);
  SmallVector<pi::NameId, 2> resolve(ArrayRef<StringRef> names);
  SmallVector<pi::NameId, 2> bind(ArrayRef<StringRef> names, Binding binding);

  Diagnostics &diagnostics;
  std::vector<pi::Term> opened;
  /// The meanings in scope for each spelling, innermost last.
  llvm::StringMap<SmallVector<Meaning, 1>> scopes;
  std::vector<PendingCall> pendingCalls;
};

} // namespace rtmpi::frontend
