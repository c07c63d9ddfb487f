// Says why a machine has no process, with a name that shows the problem.

#pragma once

#include "Passes/RtmToPi/Table.h"

#include "llvm/ADT/SmallPtrSet.h"

namespace rtmpi::rtm2pi {

class Refusals {
public:
  Refusals(const Table &table, Diagnostics &diagnostics)
      : table(table), diagnostics(diagnostics) {}

  /// Refuses the rules that choose a name, or extrude one that may be in use.
  /// Returns false if there is one.
  bool checkClauses();
  /// Refuses the first rule that writes a symbol, and returns false if any
  /// does.
  bool checkBlankTape();

  /// `step` receives some tuple, but no rule receives the one that `missed`
  /// describes. `isAlone` says that no other rule can receive on the channel.
  void refusePartialInput(const State &state, const Step &step,
                          const Facts &missed, bool isAlone);
  void refuseIntricateInput(const Step &step);

  /// Says how many refusals were not shown. Returns false if there was any.
  bool finish();

private:
  bool isShown(const Clause &clause);
  void offerChannels(const Clause &clause);
  std::string spell(rtm::Name name) const;

  const Table &table;
  Diagnostics &diagnostics;
  llvm::SmallPtrSet<const Clause *, 8> refused;
};

} // namespace rtmpi::rtm2pi
