// Names the states of a direct machine after the definitions of its source.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "Semantics/Process/ProcessSystem.h"

namespace rtmpi {

class StateNamer {
public:
  StateNamer(const pi::Module &process, sem::ProcessSystem &system,
             StringTable<rtm::TagId> &tags)
      : process(process), system(system), tags(tags) {}

  /// A tag that no other state has: `Cell` for the first state that is just a
  /// call of `Cell`, and `Cell_1`, `Cell_Sink_1`, … for the others.
  rtm::TagId nameState(StringRef state);

private:
  const pi::Module &process;
  sem::ProcessSystem &system;
  StringTable<rtm::TagId> &tags;
  llvm::StringMap<unsigned> lastNumberOfStem;
};

} // namespace rtmpi
