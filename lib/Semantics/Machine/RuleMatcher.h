// Finds the instances of a rule that apply to a state and a symbol.

#pragma once

#include "Semantics/Machine/RuleTable.h"
#include "Semantics/NameChoice.h"

namespace rtmpi::sem {

class RuleMatcher {
public:
  RuleMatcher(const RuleTable &table, const Universe &universe)
      : table(table), universe(universe) {}

  /// Binds the variables of the rule's source and of the symbol that it reads.
  bool match(const CompiledRule &rule, ArrayRef<Name> stateNames,
             ArrayRef<Name> symbolNames);

  /// False if the variables bound so far already rule the matched rule out.
  bool guardsMayHold() const;

  /// Chooses the other variables of the matched rule in every way that its
  /// guards allow, where the configuration holds `freeCount` free names. Stops,
  /// and returns false, when `visit` does.
  bool forEachInstance(uint32_t freeCount, bool labelsArePooled,
                       llvm::function_ref<bool()> visit);

  /// Gives `name` to every other variable of the matched rule, and returns
  /// whether the rule allows that.
  bool choose(Name name);

  /// What a name of the rule stands for in the current instance.
  Name operator[](Name pattern) const {
    return pattern.isFixed() ? pattern : values[pattern.index()];
  }
  /// Sets `state` and `symbol` to what the current instance leaves behind.
  void apply(TaggedNames &state, TaggedNames &symbol) const;

  /// If set, chooses the variables of a label for `forEachInstance`.
  NamePicker picker;

private:
  bool chooseFrom(uint32_t first, uint32_t freeCount, bool labelsArePooled,
                  llvm::function_ref<bool()> visit);
  SmallVector<uint32_t> placesInLabel() const;
  bool bind(ArrayRef<Name> patterns, ArrayRef<Name> names, uint32_t &bound);
  /// The variables before `first` must have been allowed already.
  bool isAllowed(uint32_t first, uint32_t bound, bool labelsArePooled) const;
  bool holds(const CompiledGuard &guard, uint32_t first, uint32_t bound) const;
  NameRange rangeOf(uint32_t variable, bool labelsArePooled) const;

  const RuleTable &table;
  const Universe &universe;
  const CompiledRule *rule = nullptr;
  SmallVector<Name, 8> values;
};

} // namespace rtmpi::sem
