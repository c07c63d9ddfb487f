// Actions with their names spelled out, as people type and read them.

#pragma once

#include "IR/ActionKind.h"
#include "Support/LLVM.h"

#include <string>
#include <vector>

namespace rtmpi::trace {

/// Stands for any name that is no constant, and each time for any again. No
/// source can spell it, since it is not UTF-8.
inline constexpr StringRef anyOtherName = "\xFF";

struct Object {
  std::string name;
  /// Set where an output extrudes the name.
  bool isExtruded = false;

  bool operator==(const Object &) const = default;
};

/// One action of a trace. A `sem::Action` has numbers for its names.
struct Event {
  ActionKind kind = ActionKind::Tau;
  /// The channel is empty for `tau`.
  std::string channel = {};
  std::vector<Object> objects = {};
  SMLoc loc = {};

  bool isSilent() const { return kind == ActionKind::Tau; }
};

using Trace = std::vector<Event>;

/// Spells the action as a label of a machine's table. The objects at `gaps`
/// show as `?`.
std::string spell(const Event &action, ArrayRef<size_t> gaps = {});
/// Does the same, with `quote` to say which names need quotes.
std::string spellWith(std::string (*quote)(StringRef), const Event &action,
                      ArrayRef<size_t> gaps = {});

} // namespace rtmpi::trace
