// A rule in the form that a process needs: its variables have become slots,
// and all that it asks of them is a conjunction of equalities and inequalities.

#pragma once

#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallBitVector.h"

#include <functional>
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

/// What is known about the equalities among the names that a rule handles.
///
/// There are infinitely many names, so facts have a model as long as no literal
/// is assumed that they decide against: each class without a constant can be a
/// name of its own. A query is a binary search, and an assumption is linear.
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
  std::optional<bool> decide(Literal literal) const {
    auto [greater, lesser] = valuesOf(literal.left, literal.right);
    if (greater == lesser || greater == anyConstant)
      return literal.isEqual;
    bool differ = !isSlot(greater) || isListed(greater, lesser) ||
                  (isSlot(lesser)
                       ? isDistinct(greater) && isDistinct(lesser)
                       : isDistinct(greater) || isListed(greater, anyConstant));
    if (differ)
      return !literal.isEqual;
    return std::nullopt;
  }

  bool areApart(Operand left, Operand right) const {
    return decide({left, right, false}) == true;
  }

  /// Returns false if the facts contradict the literal.
  bool assume(Literal literal) {
    if (std::optional<bool> holds = decide(literal))
      return *holds;
    Pair pair = valuesOf(literal.left, literal.right);
    if (!literal.isEqual) {
      apart.insert(llvm::lower_bound(apart, pair), pair);
      return true;
    }
    auto [greater, lesser] = pair;
    while (values.size() <= static_cast<size_t>(greater))
      values.push_back(static_cast<Operand>(values.size()));
    std::replace(values.begin(), values.end(), greater, lesser);
    if (isDistinct(greater))
      assumeDistinct(lesser);
    for (Pair &each : apart)
      each = valuesOf(each.first, each.second);
    llvm::sort(apart);
    return true;
  }

  bool assumeAll(ArrayRef<Literal> literals) {
    return llvm::all_of(literals, [&](Literal each) { return assume(each); });
  }

  /// Adds `slot` to the distinct ones.
  void assumeDistinct(Operand slot) {
    distinct.resize(std::max<size_t>(distinct.size(), slot + 1));
    distinct.set(slot);
  }

private:
  using Pair = std::pair<Operand, Operand>;

  /// The greater value comes first.
  Pair valuesOf(Operand one, Operand other) const {
    return std::minmax({valueOf(one), valueOf(other)}, std::greater());
  }

  bool isDistinct(Operand value) const {
    return static_cast<size_t>(value) < distinct.size() && distinct[value];
  }

  bool isListed(Operand greater, Operand lesser) const {
    return std::binary_search(apart.begin(), apart.end(),
                              Pair(greater, lesser));
  }

  /// A slot past the end of these two is its own value, and is not distinct.
  SmallVector<Operand, 8> values;
  llvm::SmallBitVector distinct;
  /// These pairs of values differ. They are sorted, the greater value first.
  SmallVector<Pair, 8> apart;
};

/// The names of a rule's terms. A list is empty if the names of its term count
/// as a part of the tag.
struct HeldNames {
  ArrayRef<rtm::Name> source, read, target, write;
};

struct Clause {
  /// Says why no process can follow the rule.
  enum class Fault : uint8_t { None, ChoosesName, ExtrudesOldName };

  bool isInput() const { return rule->label.kind == ActionKind::Input; }
  /// Returns the variable that the rule writes at `slot`, if it writes one.
  rtm::VariableId variableAt(Operand slot) const;

  const rtm::Rule *rule = nullptr;
  /// The slots hold the names of the state, then those of the cell, then the
  /// objects of the label. The first two kinds are known before the action.
  Operand firstOfCell = 0, firstObject = 0;
  /// The guard is about known names. Each test has a received one on its left.
  SmallVector<Literal, 0> guard, tests;
  Operand channel = 0;
  SmallVector<Operand, 2> objects, target, written;
  Fault fault = Fault::None;
  /// This is the variable at fault.
  rtm::Name culprit;
};

/// Returns nothing if the rule has no instance. A cell has `cellWidth` slots.
std::optional<Clause> normalize(const rtm::Rule &rule, const HeldNames &held,
                                unsigned cellWidth);

} // namespace rtmpi::rtm2pi
