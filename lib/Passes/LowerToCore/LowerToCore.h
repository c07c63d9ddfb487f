// Lowers a process to the calculus of Luttik and Yang, in which every prefix
// carries one name, every summand starts with a prefix, and there are no
// definitions or matches. Start at `lowerToCore`, which runs the stages that
// Stages.h declares:
//
// 1. It refuses the constructs that the core calculus lacks.
// 2. It infers the length of the tuples on each channel, and refuses a channel
//    that has two lengths (ChannelSorts.cpp).
// 3. It inlines each call, or turns it into an output to a replicated server
//    (Definitions.cpp).
// 4. It sends each tuple one name at a time, over a private link (Tuples.cpp).

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

#include <optional>

namespace rtmpi {

/// Says what the user wrote, so that a refusal can speak of that.
enum class WrittenAs : uint8_t { Process, Machine };

std::optional<pi::Module> lowerToCore(const pi::Module &process,
                                      Diagnostics &diagnostics,
                                      WrittenAs source = WrittenAs::Process);

/// Returns a prefix whose labels lowering may change, or an invalid index if
/// there is none. `lowerToCore` must accept `process`.
pi::TermId findVisibleTuple(const pi::Module &process);

/// Copies a finite machine with `a($w)` for `a` and `a<^$w>` for `a<>`, which
/// are the labels that lowering gives these actions.
rtm::Machine abbreviateEmptyTuples(const rtm::Machine &machine);

} // namespace rtmpi
