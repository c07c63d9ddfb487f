// The rules of Luttik and Yang's Table 1, as routines that Check runs.
//
// A routine is a list of instructions. They copy parts of one inference into a
// scratch area, set signs between them, and test what results. A term is always
// copied as a unit, with the brackets that it needs as an operand.

#pragma once

#include "Passes/PiToRtm/Guess/Signs.h"

namespace rtmpi::guess {

enum class Instruction : uint8_t {
  // These append a sign.
  Bar,
  LeftParen,
  RightParen,
  Tau,
  Dot,
  Plus,
  Par,
  Nu,
  Bang,
  Separator,

  // These work with a pointer into the inference.
  Home,      // to the conclusion
  Process,   // to the term at the start of the tape
  Back,      // to the premise before; fails if there is none
  Alone,     // fails if there is one, and takes the pointer away
  Skip,      // from the source to the action, or from that to the target
  Operator,  // to the outermost + or |; fails if there is none
  NextName,  // fails if there is none in this part
  Copy,      // appends up to the outermost + or |, or else the end of the part
  More,      // if it is on that operator, appends the rest
  Release,   // takes the pointer away
  CopyName,  // appends the name, and takes the pointer away
  BoundName, // the same for the name that the action binds, if any

  // These work on the scratch area, where each name stands twice.
  Zip,     // pairs up the names of two strings; fails if they differ otherwise
  Resolve, // takes out bound names, which must pair up as their binders do
  Loosen,  // keeps the first binder from being resolved
  Substitute, // takes out its occurrences, which must pair up with its partner
  Equal,      // fails unless each pair that is left agrees; clears the area
  Absent,     // fails if the first name occurs again; clears the area
};

constexpr StringRef instructionTags[] = {
    "bar",    "lp",         "rp",    "silent",   "dot",  "plus",
    "par",    "nu",         "bang",  "sep",      "home", "process",
    "back",   "alone",      "skip",  "operator", "next", "copy",
    "more",   "release",    "name",  "bound",    "zip",  "resolve",
    "loosen", "substitute", "equal", "absent"};

struct Routine {
  /// As in the table's states, and as in the paper.
  StringRef tag, title;
  std::vector<Instruction> code;
};

/// An inference is valid if one of these runs to its end.
std::vector<Routine> inferenceRoutines();
/// Runs to its end if the source of the conclusion is the term on the tape.
Routine rootRoutine();

} // namespace rtmpi::guess
