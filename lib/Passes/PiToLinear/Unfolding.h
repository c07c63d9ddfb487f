// The operational semantics of a term whose names are expressions.
//
// A term is unfolded down to its prefixes, and the usual rules give the firings
// of that tree. So any process may be a summand or be replicated.

#pragma once

#include "IR/Linear/LinearProcess.h"
#include "Passes/PiToLinear/Terms.h"

#include "llvm/ADT/SparseBitVector.h"

#include <map>

namespace rtmpi::linear {

/// Says where a name may come from. Each constant is an origin of its own,
/// under its number as a value. The whole pool is the next one, and each supply
/// of private names is a further one.
using Origins = llvm::SparseBitVector<>;

Origins only(uint32_t origin);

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

class Unfolder {
public:
  Unfolder(const Terms &terms, Budget &budget);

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

  Operand channelOf(const Node &prefix) const;
  std::vector<Operand> objectsOf(const Node &output) const;

  /// A term that lies too deep. Meeting one exhausts the budget.
  pi::TermId tooDeep;

private:
  using Environment = std::map<pi::NameId, Operand>;

  Node unfold(pi::TermId id, Environment &environment, unsigned depth);
  Environment environmentOf(pi::TermId term, ArrayRef<Operand> names) const;
  const Operand &lookUp(pi::NameId name, const Environment &environment) const;
  const Operand &lookUp(pi::NameId name, const Node &point) const;
  std::vector<Firing> firingsOfParallel(const Node &node);
  void addMeetings(ArrayRef<Firing> outputs, ArrayRef<Firing> inputs,
                   std::vector<Firing> &firings);

  const Terms &terms;
  const pi::Module &module;
  Budget &budget;
  Environment constants;
  uint64_t freshCount = 0;
  const Place *maker = nullptr;
  /// The outcomes that are still to be used. If there are none, matches compare
  /// their names.
  ArrayRef<Expression> known;
};

} // namespace rtmpi::linear
