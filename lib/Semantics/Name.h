// Names as states and steps see them.

#pragma once

#include "IR/Model.h"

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

  static constexpr Name fixed(uint32_t index) { return Name(index << 2); }
  /// Not a name, but a word of a process state that is never renamed either.
  static constexpr Name marker(uint32_t index) { return Name(index << 2 | 2); }
  static constexpr Name free(uint32_t index) { return Name(index << 2 | 1); }
  static constexpr Name priv(uint32_t index) { return Name(index << 2 | 3); }
  static constexpr Name fromBits(uint32_t bits) { return Name(bits); }

  constexpr bool isFixed() const { return (code & 1) == 0; }
  constexpr bool isFree() const { return (code & 3) == 1; }
  constexpr bool isPrivate() const { return (code & 3) == 3; }
  /// A free name, or a fixed one that is no `marker`.
  constexpr bool isVisible() const { return (code & 2) == 0; }

  /// The position among the names of its own kind.
  constexpr uint32_t index() const { return code >> 2; }
  /// A position among free and private names together.
  constexpr uint32_t slot() const { return code >> 1; }
  constexpr uint32_t bits() const { return code; }

  constexpr auto operator<=>(const Name &) const = default;

private:
  constexpr explicit Name(uint32_t code) : code(code) {}

  uint32_t code = 0;
};

/// The fixed names of one or more models: their constants, then the pool.
class Universe {
public:
  /// Without a pool, labels may use any name and states are orbits.
  explicit Universe(ArrayRef<ModelRef> models,
                    std::optional<unsigned> poolSize = std::nullopt);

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
