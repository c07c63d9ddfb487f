// Actions with their names spelled out, as people type and read them.

#pragma once

#include "IR/ActionKind.h"
#include "Support/LLVM.h"

#include <optional>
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

// A run with every step, and who took it.

/// Tells one step apart from the others with its action.
struct Deed {
  /// Words such as "Client sends x to Server on c".
  std::string text;
  /// How many steps with those words come before it in its state.
  unsigned way = 0;
};

struct Story {
  struct Line {
    Event action;
    bool isHidden = false;
    /// Its text is empty where only the action is known.
    Deed deed = {};
    /// Who takes the step and with whom, as positions in `lifelines`.
    uint32_t actor = model, partner = environment;
    /// What a silent step hands to its partner, such as `c<x>`.
    std::string message = {};
  };
  static constexpr uint32_t environment = 0, model = 1;

  std::vector<Line> lines;
  /// The lines from here on can be repeated for ever.
  std::optional<size_t> loopStart = {};
  /// The components follow, each by the name under which it first acts. One
  /// that never acts has no name.
  std::vector<std::string> lifelines = {"environment", "model"};
  /// Set if a limit left the silent steps out, from this line on.
  std::optional<size_t> gapStart = {};
};

} // namespace rtmpi::trace
