// What following a single run needs of a system, beyond what a search needs.
// The defaults are those of a process, which has no tape.

#pragma once

#include "IR/Classical/Classical.h"
#include "IR/Snapshot.h"
#include "Semantics/NameChoice.h"
#include "Semantics/System.h"

namespace rtmpi::sem {

struct Program;

/// How a run of lone silent steps went, and the limits on one.
struct SilentRun {
  enum class End : uint8_t {
    /// The configuration has no lone silent step.
    Stopped,
    /// Lone silent steps lead from the configuration back to it.
    Cycle,
    OutOfWork,
    OutOfTape,
  };

  End end = End::Stopped;
  uint64_t steps = 0;
  /// How many tape cells it visited.
  uint64_t cellCount = 0;
  /// So many of the steps are none of a classical original's.
  uint64_t addedSteps = 0;

  uint64_t countedSteps() const { return steps - addedSteps; }
  bool isUnfinished() const { return end >= End::OutOfWork; }

  /// This many steps take about as long as storing and expanding a state.
  static constexpr uint64_t stepsPerState = 500;

  /// These say how much work and tape `limits` allow for one run.
  static uint64_t mostWork(const Limits &limits);
  static uint64_t mostCells(const Limits &limits);
  /// The `LimitError` for an unfinished run.
  static Error explain(End end, const Limits &limits);
};

/// A prefix that a component offers in vain.
struct Wait {
  SMLoc loc;
  /// The prefix without its continuation, in the names of the term.
  std::string prefix;
  /// The instance of the definition in which it stands, or `init`.
  std::string owner;
};

struct StuckComponent {
  /// A sum or a replication may offer several prefixes.
  std::vector<Wait> waits;
  uint32_t copies;
};

/// Shows a state that has no step: its term, and where each component waits.
struct StuckTerm {
  /// The term. It has no lines if it is too long to help a reader.
  std::vector<std::string> lines;
  /// Missing if there are no lines.
  std::optional<Snapshot> picture;
  /// In the order of the source. A process that has terminated has none.
  std::vector<StuckComponent> components = {};
};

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

/// With an `origin`, which must outlive the system, runs count and states show
/// as in the classical original.
std::unique_ptr<Runnable>
makeMachineSystem(const rtm::Machine &machine, const Universe &universe,
                  const Limits &limits, InertSteps inertSteps,
                  const classical::Origin *origin = nullptr);

} // namespace rtmpi::sem
