// What expansion computes with: integers and constants, sets of them, and what
// each word means at the place that a walk through a process has reached.

#pragma once

#include "IR/Pi/Pi.h"
#include "Support/Diagnostics.h"
#include "Support/Wording.h"

#include "llvm/ADT/STLExtras.h"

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
      return llvm::is_contained(*members, value);
    return value.integer() && *value.integer() >= first &&
           *value.integer() <= last;
  }
  bool isRange() const { return !members; }

private:
  int64_t first = 0, last = 0;
  std::shared_ptr<const std::vector<Value>> members;
};

/// What has given a word its meaning. An index variable stands for a value.
enum class Binding { None, Variable, Received, Private, Parameter, Captured };

struct Meaning {
  Binding binding = Binding::None;
  SMLoc loc = {};
  pi::NameId name = {};
  const Value *value = nullptr;
  /// The word is one of several `_` in an input, so nothing may use it.
  bool isAmbiguous = false;
};

class Scopes {
public:
  Meaning lookUp(StringRef spelling) const {
    size_t position = innermost.lookup(spelling);
    return position == 0 ? Meaning() : entries[position - 1].meaning;
  }

  Meaning &push(StringRef spelling, const Meaning &meaning) {
    size_t &position = innermost[spelling];
    entries.push_back({meaning, &position, position});
    position = entries.size();
    return entries.back().meaning;
  }

  /// Pushes a binder of the list that began when `size()` was `listStart`.
  Meaning &bind(StringRef spelling, Meaning meaning, size_t listStart,
                Diagnostics &diagnostics) {
    bool isRepeated = innermost.lookup(spelling) > listStart;
    meaning.isAmbiguous =
        isRepeated && meaning.binding == Binding::Received && spelling == "_";
    if (isRepeated && !meaning.isAmbiguous) {
      bool isInHead = meaning.binding == Binding::Parameter ||
                      meaning.binding == Binding::Variable;
      diagnostics.error(meaning.loc, (isInHead ? "duplicate parameter "
                                               : "duplicate binder ") +
                                         quoteExcerpt(spelling));
      diagnostics.note(lookUp(spelling).loc, "it is already bound here");
    }
    return push(spelling, meaning);
  }

  /// Makes an index variable. `value` must last while that is in scope.
  void bindValue(StringRef variable, const Value &value) {
    Meaning hidden = lookUp(variable);
    push(variable, hidden.isAmbiguous
                       ? hidden
                       : Meaning{Binding::Variable, {}, {}, &value});
  }

  /// Calls `visit` with `variable` bound to each member of `set` in turn.
  void forEachValue(StringRef variable, const ValueSet &set,
                    llvm::function_ref<void(const Value &)> visit) {
    for (uint64_t position = 0; position < set.size(); ++position) {
      Value value = set[position];
      bindValue(variable, value);
      visit(value);
      popTo(size() - 1);
    }
  }

  size_t size() const { return entries.size(); }
  void popTo(size_t count) {
    for (; entries.size() > count; entries.pop_back())
      *entries.back().position = entries.back().hidden;
  }

private:
  struct Entry {
    Meaning meaning;
    /// The spelling's slot in `innermost`, and what that held before.
    size_t *position, hidden;
  };

  std::vector<Entry> entries;
  /// The positions in `entries` count from 1.
  llvm::StringMap<size_t> innermost;
};

} // namespace rtmpi::frontend
