// What expansion computes with: integers and constants, and sets of them.

#pragma once

#include "Support/LLVM.h"

#include <algorithm>
#include <compare>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace rtmpi::frontend {

struct Value {
  /// A constant is an integer if it is spelt as integers are printed, so `7` is
  /// one and `007` is not.
  static Value ofSpelling(StringRef spelling) {
    int64_t number = 0;
    if (!spelling.getAsInteger(10, number) &&
        std::to_string(number) == spelling)
      return {number};
    return {spelling.str()};
  }

  const int64_t *integer() const { return std::get_if<int64_t>(&content); }
  std::string spelling() const {
    return integer() ? std::to_string(*integer())
                     : std::get<std::string>(content);
  }
  auto operator<=>(const Value &) const = default;

  std::variant<int64_t, std::string> content;
};

using Values = SmallVector<Value, 2>;

/// A range is never listed, as it may be huge.
class ValueSet {
public:
  ValueSet(int64_t first, int64_t last) : first(first), last(last) {}
  /// The members must be distinct.
  explicit ValueSet(std::vector<Value> listed)
      : members(std::make_shared<std::vector<Value>>(std::move(listed))) {}

  /// The range of all integers counts one short.
  uint64_t size() const {
    if (members || last < first)
      return members ? members->size() : 0;
    uint64_t span = static_cast<uint64_t>(last) - static_cast<uint64_t>(first);
    return span == UINT64_MAX ? span : span + 1;
  }
  Value operator[](uint64_t position) const {
    return members ? (*members)[position]
                   : Value{first + static_cast<int64_t>(position)};
  }
  bool contains(const Value &value) const {
    if (members)
      return std::find(members->begin(), members->end(), value) !=
             members->end();
    return value.integer() && *value.integer() >= first &&
           *value.integer() <= last;
  }
  bool isRange() const { return !members; }

private:
  int64_t first = 0, last = 0;
  std::shared_ptr<const std::vector<Value>> members;
};

} // namespace rtmpi::frontend
