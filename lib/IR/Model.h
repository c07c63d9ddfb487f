// Whatever has a behaviour over names: a process or a machine.

#pragma once

#include "IR/Pi.h"
#include "IR/Rtm.h"

#include <variant>

namespace rtmpi {

/// Does not own what it refers to.
class ModelRef {
public:
  ModelRef(const pi::Module &process) : model(&process) {}
  ModelRef(const rtm::Machine &machine) : model(&machine) {}

  /// Null if the model is of the other kind.
  const pi::Module *process() const { return get<pi::Module>(); }
  const rtm::Machine *machine() const { return get<rtm::Machine>(); }

private:
  template <typename T>
  const T *get() const {
    const auto *found = std::get_if<const T *>(&model);
    return found ? *found : nullptr;
  }

  std::variant<const pi::Module *, const rtm::Machine *> model;
};

} // namespace rtmpi
