// Actions with their names spelled out, as people type and read them.

#pragma once

#include "IR/ActionKind.h"
#include "Support/LLVM.h"

#include <string>
#include <vector>

namespace rtmpi::trace {

struct Object {
  std::string name;
  /// Set on the first occurrence of a name that an output extrudes.
  bool isExtruded = false;

  bool operator==(const Object &) const = default;
};

struct Action {
  ActionKind kind = ActionKind::Tau;
  /// Empty for `tau`.
  std::string channel = {};
  std::vector<Object> objects = {};
  SMLoc loc = {};

  bool isSilent() const { return kind == ActionKind::Tau; }
};

using Trace = std::vector<Action>;

/// As a label of a machine's table. The objects at `gaps` show as `?`.
std::string spell(const Action &action, ArrayRef<size_t> gaps = {});

} // namespace rtmpi::trace
