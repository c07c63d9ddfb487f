// What following a single run needs of a system, beyond what a search needs.
// The defaults are those of a process, which has no tape.

#pragma once

#include "Semantics/Machine/SilentRun.h"
#include "Semantics/NameChoice.h"
#include "Semantics/Process/Display/StuckTerm.h"
#include "Semantics/System.h"

namespace rtmpi::sem {

struct Program;

/// Takes the number of a tape, the tag of a cell, which a blank lacks, and its
/// names. Only a classical original can have more than tape 0.
using CellVisitor = llvm::function_ref<void(size_t, std::optional<StringRef>,
                                            ArrayRef<std::string>)>;

class Runnable : public System {
public:
  /// What a state is to the classical machine, if any, that was lowered.
  enum class Role : uint8_t { Own, Added, Halted };

  using System::System;

  virtual void setPicker(NamePicker picker) = 0;
  /// The text and the picture of a configuration.
  virtual StuckTerm portray(StringRef /*state*/, NameSpeller) { return {}; }
  /// The code from which a `Narrator` retells a run. A machine has none.
  virtual const Program *narratedCode() const = 0;

  /// Where lone silent steps lead from `state`, in about `mostWork` steps at
  /// most. The target is set if there are any, and valid until the next call.
  /// A run that is proved never to end counts as a cycle.
  virtual std::pair<SilentRun, Target> runSilently(StringRef /*state*/,
                                                   uint64_t /*mostWork*/,
                                                   bool /*provesRunaways*/) {
    return {};
  }
  /// Goes from the first cell that is not blank to the last, on each tape.
  /// Returns the number of tapes.
  virtual size_t forEachCell(StringRef /*state*/, NameSpeller, CellVisitor) {
    return 0;
  }
  virtual Role roleOf(StringRef /*state*/) { return Role::Own; }
};

} // namespace rtmpi::sem
