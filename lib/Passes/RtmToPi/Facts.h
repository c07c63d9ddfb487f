// What is known about the equalities among the names that a rule handles.
//
// There are infinitely many names, so facts have a model as long as no literal
// is assumed that they decide against: each class without a constant can be a
// name of its own. A query is a binary search, and an assumption is linear.

#pragma once

#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/SmallBitVector.h"

#include <optional>

namespace rtmpi::rtm2pi {

/// A slot, which holds a name and counts from 0, or a constant, which is
/// negative. Of two equal operands the lesser stands for both.
using Operand = int32_t;

/// To differ from this operand is to differ from every constant.
constexpr Operand anyConstant = -1;

inline bool isSlot(Operand operand) { return operand >= 0; }
inline Operand operandOf(rtm::ConstantId id) {
  return INT32_MIN + static_cast<Operand>(id.index());
}
inline rtm::ConstantId constantOf(Operand operand) {
  return rtm::ConstantId(operand - INT32_MIN);
}

/// Only `right` may be `anyConstant`, and only in an inequality.
struct Literal {
  Operand left, right;
  bool isEqual;

  auto operator<=>(const Literal &) const = default;
};

class Facts {
public:
  /// Starts from the fact that the `distinct` slots hold no constants, and no
  /// two of them the same name.
  explicit Facts(llvm::SmallBitVector distinct = {})
      : distinct(std::move(distinct)) {}

  /// Returns the least operand that is known to equal `operand`.
  Operand valueOf(Operand operand) const {
    return isSlot(operand) && static_cast<size_t>(operand) < values.size()
               ? values[operand]
               : operand;
  }

  /// Returns nothing if the literal may hold and may fail.
  std::optional<bool> decide(Literal literal) const;
  bool areApart(Operand left, Operand right) const {
    return decide({left, right, false}) == true;
  }
  bool refutes(ArrayRef<Literal> literals) const;

  /// Returns false if the facts contradict the literal.
  bool assume(Literal literal);
  bool assumeAll(ArrayRef<Literal> literals);
  /// Adds `slot` to the distinct ones.
  void assumeDistinct(Operand slot);

private:
  using Pair = std::pair<Operand, Operand>;

  bool isDistinct(Operand value) const;
  bool isListed(Operand greater, Operand lesser) const;
  void merge(Operand greater, Operand lesser);

  /// A slot past the end of these two is its own value, and is not distinct.
  SmallVector<Operand, 8> values;
  llvm::SmallBitVector distinct;
  /// These pairs of values differ. They are sorted, the greater value first.
  SmallVector<Pair, 8> apart;
};

} // namespace rtmpi::rtm2pi
