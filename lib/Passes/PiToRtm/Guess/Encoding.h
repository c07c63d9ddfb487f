// Spells a process in the signs of the tape, by the grammar in Signs.h.

#pragma once

#include "IR/Pi/Pi.h"
#include "Passes/PiToRtm/Guess/Signs.h"

namespace rtmpi::guess {

/// The operators of the paper's calculus.
enum class Operator : uint8_t {
  Nil,       // 0
  Tau,       // τ.left
  Input,     // channel(name).left
  Output,    // ‾channel name.left
  Restrict,  // (ν name)left
  Replicate, // !left
  Sum,       // left+right
  Parallel,  // left|right
};

/// Appends the signs of a unit that come before its first operand.
void appendHead(Tokens &out, Operator kind, const std::string &channel = {},
                const std::string &name = {});
/// Turns a unit into a whole term, whose sum or composition has no brackets.
Tokens withoutOuterParens(Tokens unit);

/// `core` is what `lowerToCore` gives, of any depth. Sums and compositions
/// group to the left. Binders are spelled apart from the constants and from
/// each other.
Tokens encode(const pi::Module &core);

} // namespace rtmpi::guess
