// Names as states and steps see them.

#pragma once

#include "IR/Model.h"

#include <memory>
#include <optional>
#include <string>

namespace rtmpi::sem {

/// A *fixed* name is a constant or a pool name, and is never renamed. A *free*
/// name is any other that the environment can use: a state numbers those it
/// holds from 0, and a step numbers those it brings in after them. A *private*
/// name is under a restriction.
class Name {
public:
  constexpr Name() = default;

  static constexpr Name fixed(uint32_t index) { return {index, 0}; }
  static constexpr Name free(uint32_t index) { return {index, renamed}; }
  static constexpr Name priv(uint32_t index) {
    return {index, renamed | hidden};
  }
  /// A marker is no name, but a word of a process state. It counts as fixed.
  static constexpr Name marker(uint32_t index) { return {index, hidden}; }
  static constexpr Name fromBits(uint32_t bits) { return {0, bits}; }

  constexpr bool isFixed() const { return (code & renamed) == 0; }
  constexpr bool isFree() const { return kindBits() == renamed; }
  constexpr bool isPrivate() const { return kindBits() == (renamed | hidden); }
  /// Whether it is a free name, or a fixed one that is no marker.
  constexpr bool isVisible() const { return (code & hidden) == 0; }

  /// The position among the names of its own kind.
  constexpr uint32_t index() const { return code >> kindWidth; }
  /// A position among free and private names together.
  constexpr uint32_t slot() const { return code >> 1; }
  constexpr uint32_t kindBits() const { return code & (renamed | hidden); }
  constexpr uint32_t bits() const { return code; }

  constexpr auto operator<=>(const Name &) const = default;

private:
  /// The lowest two bits give the kind: whether the canonical form renames the
  /// word, and whether it is hidden from the environment.
  static constexpr uint32_t renamed = 1, hidden = 2, kindWidth = 2;

  constexpr Name(uint32_t index, uint32_t kind)
      : code(index << kindWidth | kind) {}

  uint32_t code = 0;
};

class InputFilter;

/// The fixed names of one or more models: their constants, then the pool.
class Universe {
public:
  /// Without a pool, labels may use any name and states are orbits.
  explicit Universe(ArrayRef<ModelRef> models,
                    std::optional<unsigned> poolSize = std::nullopt,
                    ArrayRef<std::string> moreConstants = {});

  bool hasPool() const { return poolSize.has_value(); }
  uint32_t constantCount() const { return constants.size(); }
  uint32_t fixedCount() const { return constantCount() + poolSize.value_or(0); }
  bool isConstant(Name name) const {
    return name.isFixed() && name.index() < constantCount();
  }

  std::optional<Name> findConstant(StringRef spelling) const;
  StringRef constantSpelling(Name name) const {
    return constants[name.index()];
  }
  /// `n1`, `n2`, … for the pool, and on from there for free names.
  std::string numberedSpelling(Name name) const;

  /// If set, inputs are offered only some names. It may not change during a
  /// search.
  std::shared_ptr<const InputFilter> filter;

private:
  /// Sorted, so that a name's number does not depend on where it appears.
  std::vector<std::string> constants;
  std::optional<unsigned> poolSize;
};

/// How a fixed or free name is to be spelled, before any quoting.
using NameSpeller = llvm::function_ref<std::string(Name)>;

/// Constants by their spelling and other names by number. A constant that looks
/// like a numbered name gains a prime, as it does in labels.
std::string defaultSpelling(const Universe &universe, Name name);

} // namespace rtmpi::sem
