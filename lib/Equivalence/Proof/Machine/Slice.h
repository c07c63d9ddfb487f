// Checks the control in one state and at one symbol, by the ordinary semantics
// and the ordinary game. Two small systems must be strongly bisimilar:
//
// - Both first receive the names that the state and the cell hold, one at a
//   time. They stop at a name that the facts of the state rule out.
// - The machine then takes one of its rules, and the process runs its offers.
// - Where a rule is done or a handover starts, each shows the *outcome*: it
//   sends the names that are written and those that the next state holds, on a
//   new constant that stands for the symbol, the move and that state.
//
// So for all names, the offers take exactly the steps of the rules, each into
// the handover for its outcome. The offers may use no private name, and the
// padding only as padding, so none of these can leak or be tested.
//
// A slice has only the constants that it mentions. Any other behaves as a new
// name does, once `fresh` is written out as inequalities. The cost of a slice
// is thus independent of the rest of the table, but exponential in the number
// of its names that may coincide. Renaming the constants of both systems alike
// keeps them bisimilar, so slices that differ only in that are checked once.

#pragma once

#include "Equivalence/Proof/Machine/Form.h"
#include "Equivalence/Proof/Machine/Naming.h"
#include "Support/Limits.h"

#include <set>

namespace rtmpi::equiv::control {

/// The rules and the offers for a state and a symbol, or a part of each.
struct Slice {
  ItemId state, symbol;
  /// Their outcomes must all have names.
  std::vector<unsigned> rows;
  /// This is null if there are none.
  const Offers *offers = nullptr;
  /// The binders of the offers for the names of the state and the cell.
  Names held = {};
  /// Whether the state holds just the names that the machine starts with.
  bool isStart = false;
  /// If `sum` is valid, then only these of its summands count.
  pi::TermId sum = {};
  std::vector<pi::TermId> summands = {};
};

class SliceChecker {
public:
  SliceChecker(const LiveTable &table, const pi::Module &process,
               const Control &control, const Naming &naming,
               const Limits &limits);

  Error check(const Slice &slice) const;
  /// Without a tape, the process of a stuck state is mostly just `0`. It may
  /// also be offers that never apply, and is then checked like any other.
  bool isNil(ItemId state) const;

  const LiveTable &table;
  const pi::Module &process;
  const Control &control;
  const Naming &naming;
  Limits limits;

private:
  class Builder;

  /// No constant of either side starts with this.
  std::string markPrefix = "#";
  mutable std::set<Form> provedForms;
  /// How many more numbers those forms may hold.
  mutable size_t roomForForms = 1 << 20;
};

} // namespace rtmpi::equiv::control
