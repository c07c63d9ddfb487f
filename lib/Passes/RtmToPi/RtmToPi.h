// Translates a machine into a process. For a finite machine this is section 3
// of Luttik and Yang. Start at `translateRtmToPi`, which takes these steps:
//
// 1. It turns the variables and guards of each rule into tests (Clause.h), and
//    drops the rules that no run can use (Table.h).
// 2. It refuses the rules that no process can follow.
// 3. It defines the tape, which is a chain of linked cells with a head
//    (Tape.cpp).
// 4. It defines the control, with one definition for each state (Control.cpp).
//    Rules that share an input share a prefix there (Offers.cpp).
// 5. It puts the two in parallel, and restricts the names that they share:
//
//      new states, tags, pad, read, write, left, right.
//        (Tape(blank, pad, read, write, left, right) | control)
//
//    There is no `pad` unless a symbol holds names. A process without a tape is
//    just the call of the initial state.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

enum class TapeUse : uint8_t {
  /// A machine that leaves its tape blank gets none, unless it is one of the
  /// paper's, which are finite and neither receive nor extrude a name.
  Auto,
  /// A machine that writes on its tape is refused.
  Never,
};

/// The process is divergence-preserving branching bisimilar to `machine`.
/// Refuses a machine that chooses a name freely, receives only some tuples on a
/// channel, or may extrude a name that it holds.
std::optional<pi::Module> translateRtmToPi(const rtm::Machine &machine,
                                           Diagnostics &diagnostics,
                                           TapeUse tapeUse = TapeUse::Auto);

} // namespace rtmpi
