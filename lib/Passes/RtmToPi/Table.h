// The part of a machine that can occur in a run, with finitely many states and
// symbols and no `*`. A tag that some rule uses with a variable is one state or
// symbol, which holds names. Any other term is one that holds none, as in the
// paper's finite machines.

#pragma once

#include "IR/Pi/Pi.h"
#include "Passes/RtmToPi/Clause.h"
#include "Support/Diagnostics.h"
#include "Support/Limits.h"

namespace rtmpi::rtm2pi {

using StateId = Index<struct StateTag>;
using SymbolId = Index<struct SymbolTag>;

/// A clause, for one of the symbols that it reads.
struct Step {
  SymbolId read, write;
  StateId target;
  const Clause *clause = nullptr;
};

struct Symbol {
  /// This is how a table would spell it, without the names that it holds.
  std::string text;
  unsigned nameCount = 0;
};

struct State : Symbol {
  /// In every run, these names of the state differ and are no constants.
  llvm::SmallBitVector distinct;
  /// The steps are ordered by the symbol read, then as in the machine.
  std::vector<Step> steps;
};

/// Holds only the states that some rule can enter, the symbols that some rule
/// can write, and the rules for these.
struct Table {
  static constexpr StateId initial{0};
  static constexpr SymbolId blank{0};

  /// Returns the names of the symbol that `step` writes.
  SmallVector<Operand, 2> writtenBy(const Step &step) const {
    SmallVector<Operand, 2> names = step.clause->written;
    // What `*` writes back is still in the slots of the cell.
    Operand slot = step.clause->firstOfCell;
    while (names.size() < symbols[step.write].nameCount)
      names.push_back(slot++);
    return names;
  }
  bool staysBlank() const { return symbols.size() == 1; }

  const rtm::Machine &machine;
  IndexVector<StateId, State> states = {};
  IndexVector<SymbolId, Symbol> symbols = {};
  /// The steps point at these, which are in the order of the machine.
  std::vector<Clause> clauses = {};
  /// This is the greatest number of names that a symbol holds.
  unsigned cellWidth = 0;
};

/// Fails if `*` stands for too many rules.
std::optional<Table> expandTable(const rtm::Machine &machine,
                                 Diagnostics &diagnostics);

/// A decision tree, which says what follows a prefix.
struct Decision {
  bool isLeaf() const { return cases.empty(); }

  /// A leaf takes this step. An inner node makes its test for this step's sake.
  const Step *step = nullptr;
  /// The subject is compared with the cases, no two of which can be equal.
  Operand subject = 0;
  std::vector<Operand> cases = {};
  /// There is a branch for each case, and a last one for all other names.
  std::vector<Decision> branches = {};
};

/// The summand `[guard]prefix.decision`.
struct Offer {
  SmallVector<Literal, 0> guard;
  /// The prefix is the label of this clause. An input binds all its objects.
  const Clause *label;
  Decision decision;
};

/// `step` receives some tuple, but no rule receives the one that `missed`
/// describes. Without `missed`, telling the tuples apart takes too much work.
struct RefusedInput {
  const State *state;
  const Step *step;
  std::optional<Facts> missed;
  /// Whether no other rule can receive on the channel.
  bool isAlone;
};

/// Plans the summands that a state offers while the head is on one symbol.
struct OfferPlanner {
  /// `steps` are all those of `state` for one symbol. The result is incomplete
  /// if an input has been refused.
  std::vector<Offer> plan(const State &state, ArrayRef<Step> steps);

  const Table &table;
  /// All the decision trees of a table share this allowance.
  Budget budget;
  std::vector<RefusedInput> refused = {};
};

/// Without a tape, the machine must leave its tape blank.
pi::Module buildProcess(OfferPlanner &planner, bool hasTape);

} // namespace rtmpi::rtm2pi
