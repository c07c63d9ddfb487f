// One step of a system: an action, and the state that it leads to.

#pragma once

#include "Semantics/Name.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::sem {

struct Object {
  Name name;
  /// Set on the first occurrence of a name that an output extrudes.
  bool isExtruded = false;

  bool operator==(const Object &) const = default;
};

/// An action shows fixed and free names, and never a private one.
struct Action {
  ActionKind kind = ActionKind::Tau;
  /// A silent action has no channel, and leaves this unset.
  Name channel;
  ArrayRef<Object> objects;

  bool isSilent() const { return kind == ActionKind::Tau; }
  bool extrudes() const {
    return llvm::any_of(objects, [](Object each) { return each.isExtruded; });
  }

  template <typename Visit>
  void forEachName(Visit visit) const {
    if (!isSilent())
      visit(channel);
    for (Object object : objects)
      visit(object.name);
  }
};

/// A state in canonical form, and what its free names stand for.
struct Target {
  StringRef state;
  /// The step's own name for each free name of `state`.
  ArrayRef<Name> names;
};

struct Step {
  Action action;
  Target target;
  /// The prefix or rule that fired, for `System::locate`.
  uint32_t origin = 0;
  /// An input whose target is the same whichever names it receives.
  bool ignoresObjects = false;
};

} // namespace rtmpi::sem
