// The operational semantics of a term whose names are expressions.
//
// A term is unfolded down to its prefixes, and the usual rules give the firings
// of that tree. So any process may be a summand or be replicated.

#pragma once

#include "IR/Linear/LinearProcess.h"
#include "IR/Pi/Pi.h"
#include "Support/Limits.h"
#include "Support/Places.h"

#include "llvm/ADT/SparseBitVector.h"

#include <map>

namespace rtmpi::linear {

/// Says where a name may come from. Each constant is an origin of its own,
/// under its number as a value. The whole pool is the next one, and each supply
/// of private names is a further one.
using Origins = llvm::SparseBitVector<>;

inline Origins only(uint32_t origin) {
  Origins origins;
  origins.set(origin);
  return origins;
}

struct Place;
struct Slot;

/// A name as one step sees it.
struct Operand {
  bool isSameAs(const Operand &other) const {
    return fresh == other.fresh && value == other.value;
  }

  Expression value = blankOf(Sort::Value);
  Origins origins = {};
  /// The slot from which it was read, if any.
  const Slot *source = nullptr;
  /// Numbers a name that `new` makes in this very step. Such a name has no
  /// value or origin until it is stored.
  uint64_t fresh = 0;
  pi::NameId binder = {};
  pi::TermId restriction = {};
  /// Null for a name that `init` makes.
  const Place *maker = nullptr;
};

Expression areEqual(const Operand &left, const Operand &right);

/// A term without its calls and restrictions.
struct Node {
  pi::TermId term;
  pi::TermKind kind = pi::TermKind::Nil;
  /// Whether a component can wait here: at a prefix, a sum or a replication.
  bool isPoint = false;
  bool isPrefix = false, isMatch = false;
  /// A point has the values of its term's free names.
  std::vector<Operand> names = {};
  /// This is true except in a match.
  Expression condition = {};
  /// A replication has two copies of its body, so that they can meet.
  std::vector<Node> children = {};
};

/// When the matches leave a prefix in `node`; if `name` is given, one in which
/// that name is free.
Expression keepsPrefix(const Node &node, Budget &budget,
                       const Operand *name = nullptr);
/// A match below one that fails counts as failing, to keep equal states equal.
void collectOutcomes(const Node &node, const Expression &above,
                     std::vector<Expression> &outcomes);

/// One prefix that fires, or an output and an input that meet.
struct Firing {
  bool isSilent() const {
    return receiver || prefix->kind == pi::TermKind::Tau;
  }

  Expression condition;
  const Node *prefix = nullptr, *receiver = nullptr;
  /// What runs on beside the continuations.
  std::vector<const Node *> rest = {};
};

/// Knows the source's terms, and unfolds them.
class Terms {
public:
  Terms(const pi::Module &module, const Diagnostics &diagnostics,
        Budget &budget);

  /// Leaves out the constants.
  ArrayRef<pi::NameId> freeNames(pi::TermId term) const { return free[term]; }
  /// Whether a component that went from one term to the other may come back.
  bool mayReturn(pi::TermId from, pi::TermId to) const {
    return cycleOf[from.index()] == cycleOf[to.index()];
  }

  /// The name of the definition in which the term stands, or `Init`.
  std::string ownerName(pi::TermId term) const {
    return owner[term].isValid() ? module[owner[term]].name : "Init";
  }

  /// Such as `at_Cell`, or `at_Cell_o` for a prefix on `o` further inside.
  std::string pointName(pi::TermId term) const;
  /// Such as `o<x> (line 3)`.
  const std::string &describe(pi::TermId prefix);

  /// `outcomes` says for each match in the point whether it held on entry. The
  /// place is null for `init`.
  Node unfoldPoint(pi::TermId point, ArrayRef<Operand> names,
                   ArrayRef<Expression> outcomes, const Place *place);
  Node unfoldContinuation(const Node &prefix, ArrayRef<Operand> received,
                          const Place *place);

  std::vector<Firing> firingsOf(const Node &node);
  /// The condition on which `output` and `input` meet; false if they are not
  /// such prefixes.
  Expression meet(const Firing &output, const Firing &input);

  Operand channelOf(const Node &prefix) const {
    return lookUp(module[prefix.term].channel, prefix);
  }

  std::vector<Operand> objectsOf(const Node &output) const;

  const pi::Module &module;
  /// A term that lies too deep. Meeting one exhausts the budget.
  pi::TermId tooDeep;

private:
  using Environment = std::map<pi::NameId, Operand>;

  Node unfold(pi::TermId id, Environment &environment, unsigned depth);
  const Operand &lookUp(pi::NameId name, const Node &point) const;
  std::vector<Firing> firingsOfParallel(const Node &node);
  void addMeetings(ArrayRef<Firing> outputs, ArrayRef<Firing> inputs,
                   std::vector<Firing> &firings);
  std::string placeOf(SMLoc loc);

  const llvm::SourceMgr &sources;
  PlaceFinder places;
  IndexVector<pi::TermId, SmallVector<pi::NameId, 2>> free;
  IndexVector<pi::TermId, pi::DefinitionId> owner;
  IndexVector<pi::TermId, std::string> descriptions;
  std::vector<uint32_t> cycleOf;
  Budget &budget;
  Environment constants;
  uint64_t freshCount = 0;
  const Place *maker = nullptr;
  /// The outcomes that are still to be used. If there are none, matches compare
  /// their names.
  ArrayRef<Expression> known;
};

} // namespace rtmpi::linear
