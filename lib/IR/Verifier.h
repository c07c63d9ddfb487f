// The rules that every IR obeys, whether a frontend or a pass built it.

#pragma once

#include "IR/Lts/Lts.h"
#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"
#include "Support/Diagnostics.h"

namespace rtmpi {

namespace lts {
class PackedTransitions;
} // namespace lts

/// How deep parentheses may nest in π source. It bounds the readers' stack, and
/// every module obeys it so that its text can be read back.
constexpr unsigned maxNesting = 2000;

/// Terms form well-shaped trees; a binder is bound once and used only in its
/// scope; calls fit their definitions; recursion passes through a prefix.
bool verify(const pi::Module &module, Diagnostics &diagnostics);
/// Indices are in range, the initial state holds no variable, and labels and
/// guards are such as a table can express.
bool verify(const rtm::Machine &machine, Diagnostics &diagnostics);
/// Indices are in range and no transition occurs twice. If there are `packed`
/// transitions, they stand in for those of `lts`.
bool verify(const lts::Lts &lts, Diagnostics &diagnostics,
            const lts::PackedTransitions *packed = nullptr);

} // namespace rtmpi
