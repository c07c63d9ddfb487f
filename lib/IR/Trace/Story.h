// A run with every step, and who took it.

#pragma once

#include "IR/Trace/Trace.h"

#include <optional>

namespace rtmpi::trace {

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
