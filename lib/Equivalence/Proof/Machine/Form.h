// Removes from rules and processes what is only a matter of writing, so that
// the provers can compare them as lists of numbers.

#pragma once

#include "Equivalence/Proof/Machine/LiveTable.h"
#include "IR/Pi/Pi.h"

namespace rtmpi::equiv::control {

/// Returns what `row` does with names at `symbol`, or at `*` if that is
/// invalid. The terms have no tags, and only the names that their items hold.
/// Variables are numbered as they occur, constants as in `constants`, and
/// `fresh` is written out as inequalities.
rtm::Rule writeOut(const LiveTable &table, const Row &row, ItemId symbol,
                   StringTable<rtm::ConstantId> &constants);

/// Says all about its subject but the spellings and the kinds of symbols. Every
/// list follows its length, so the numbers can be read in only one way.
using Form = std::vector<uint32_t>;
Form formOf(const rtm::Rule &rule);
Form formOf(const rtm::Machine &machine, const pi::Module &process);

} // namespace rtmpi::equiv::control
