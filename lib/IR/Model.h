// The IR library holds the three forms that rtmpi works on: processes (Pi.h),
// machines (Rtm.h) and labelled transition systems (Lts.h). Each is plain data,
// and Verifier.h states the rules that it obeys. Spelling.h and Label.h say how
// names and actions are written. Start with Pi.h and Rtm.h.
//
// A model is whatever has a behaviour over names: a process or a machine.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"

namespace rtmpi {

/// Refers to a model without owning it.
class ModelRef {
public:
  ModelRef(const pi::Module &process) : asProcess(&process) {}
  ModelRef(const rtm::Machine &machine) : asMachine(&machine) {}

  /// Each returns null if the model is of the other kind.
  const pi::Module *process() const { return asProcess; }
  const rtm::Machine *machine() const { return asMachine; }

private:
  const pi::Module *asProcess = nullptr;
  const rtm::Machine *asMachine = nullptr;
};

} // namespace rtmpi
