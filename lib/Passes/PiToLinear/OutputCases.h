// The labels that an output to the environment may have. They depend on which
// of its objects are private, and which of those are equal.

#pragma once

#include "Passes/PiToLinear/Layout.h"

namespace rtmpi::linear {

/// A visible output, with one choice of which objects are private.
struct Output {
  Expression condition;
  std::vector<Label::Object> objects = {};
  std::vector<Operand> extruded = {};
  std::vector<std::string> variables = {};
};

class OutputCases {
public:
  OutputCases(const Expression &condition, const Layout &layout, Budget &budget)
      : cases{{condition}}, layout(layout), budget(budget) {}

  /// Splits each case by what the next object is.
  void addObject(const Operand &object, StringRef spelling);

  std::vector<Output> cases;

private:
  void extend(const Output &output, const Operand &object, StringRef spelling);
  Expression isFreshInPool(uint32_t variable);

  const Layout &layout;
  Budget &budget;
};

} // namespace rtmpi::linear
