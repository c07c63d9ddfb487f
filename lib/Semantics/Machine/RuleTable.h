// A machine's rules, compiled for matching and indexed by what they read.

#pragma once

#include "Semantics/NameChoice.h"
#include "Semantics/Step.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"

namespace rtmpi::sem {

/// A tag together with the number of names attached to it.
struct Functor {
  rtm::TagId tag;
  uint32_t arity = 0;
};

using FunctorId = Index<struct FunctorTag>;

/// A state or a symbol. In a rule, `Name::free(i)` is its variable `i`.
struct TaggedNames {
  FunctorId functor;
  SmallVector<Name, 2> names;

  bool operator==(const TaggedNames &) const = default;
};

struct CompiledGuard {
  rtm::Guard::Kind kind;
  Name left, right;
};

/// Variables are numbered as they are met: those that the source and the symbol
/// read bind, then those of the label, then those chosen silently.
struct CompiledRule {
  /// The functor of `read` or `write` is invalid for `*`.
  TaggedNames source, read, target, write;
  ActionKind kind;
  rtm::Move move;
  Name channel;
  SmallVector<Object, 1> objects;
  SmallVector<CompiledGuard, 0> guards;
  uint32_t matchedCount, countAfterLabel, variableCount;

  Action label() const { return {kind, channel, objects}; }
};

class RuleTable {
public:
  static constexpr FunctorId blank{0};

  RuleTable(const rtm::Machine &machine, const Universe &universe);

  /// The positions of the rules that may apply, in ascending order.
  ArrayRef<uint32_t> rulesFor(FunctorId state, FunctorId symbol) const;

  /// Whether `name` is a constant of this machine. A universe may also have the
  /// constants of another model.
  bool isOwnConstant(Name name) const {
    return name.isFixed() && name.index() < ownConstants.size() &&
           ownConstants[name.index()];
  }
  bool ownsAllConstants() const {
    return machine.constants.size() >= ownConstants.size();
  }

  StringRef tagOfState(const TaggedNames &state) const {
    return machine.tags[stateFunctors[state.functor].tag];
  }
  /// The blank has no tag.
  std::optional<StringRef> tagOfSymbol(const TaggedNames &symbol) const {
    if (symbol.functor == blank)
      return std::nullopt;
    return machine.tags[symbolFunctors[symbol.functor].tag];
  }

  const rtm::Machine &machine;
  IndexVector<FunctorId, Functor> stateFunctors, symbolFunctors;
  TaggedNames initial;
  /// The rules are in the order of `machine.rules`.
  std::vector<CompiledRule> rules;

private:
  class RuleCompiler;

  llvm::BitVector ownConstants;
  /// For each state, this lists the rules that read `*`.
  IndexVector<FunctorId, SmallVector<uint32_t, 2>> readingAny;
  /// For a state and a symbol that some rule of the state reads, this lists all
  /// the rules that apply, including those that read `*`.
  llvm::DenseMap<std::pair<FunctorId, FunctorId>, SmallVector<uint32_t, 2>>
      reading;
};

/// Finds the instances of a rule that apply to a state and a symbol.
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
