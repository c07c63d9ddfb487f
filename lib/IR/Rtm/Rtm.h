// The IR of finite and orbit-finite reactive Turing machines.

#pragma once

#include "IR/ActionKind.h"
#include "Support/StringTable.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <string>

namespace rtmpi::rtm {

using TagId = Index<struct TagTag>;
using ConstantId = Index<struct ConstantTag>;
using VariableId = Index<struct VariableTag>;

/// A constant, or a variable whose scope is one rule.
class Name {
public:
  Name() = default;
  Name(ConstantId id) : bits(id.index() << 1) {}
  Name(VariableId id) : bits(id.index() << 1 | 1) {}

  bool isVariable() const { return (bits & 1) != 0; }
  ConstantId constant() const { return ConstantId(bits >> 1); }
  VariableId variable() const { return VariableId(bits >> 1); }
  /// Returns a number that differs from that of every other name.
  uint32_t key() const { return bits; }
  bool operator==(const Name &) const = default;

private:
  /// The lowest bit is set for a variable, and the others hold the index.
  uint32_t bits = 0;
};

/// A state or a tape symbol. One tag may be used with several lengths; such
/// terms differ.
struct Term {
  TagId tag;
  SmallVector<Name, 2> names;

  bool operator==(const Term &) const = default;
};

struct Symbol {
  /// `Any` reads every symbol, or writes back the one that was read.
  enum class Kind : uint8_t { Blank, Any, Term };

  Kind kind = Kind::Blank;
  Term term;

  static Symbol blank() { return {}; }
  static Symbol any() { return {Kind::Any, {}}; }
  static Symbol of(Term term) { return {Kind::Term, std::move(term)}; }
  bool operator==(const Symbol &) const = default;
};

struct Object {
  Name name;
  bool isExtruded = false;

  bool operator==(const Object &) const = default;
};

struct Label {
  ActionKind kind = ActionKind::Tau;
  /// The channel has no meaning for `tau`.
  Name channel;
  SmallVector<Object, 1> objects;

  bool operator==(const Label &) const = default;
};

struct Guard {
  enum class Kind : uint8_t { Equal, Unequal, Fresh };

  Kind kind = Kind::Equal;
  /// `Fresh` uses only `left`.
  Name left, right;

  bool operator==(const Guard &) const = default;
};

enum class Move : uint8_t { Left, Right };

struct Rule {
  Term source, target;
  Label label;
  Symbol read, write;
  Move move = Move::Right;
  SmallVector<Guard, 0> guards;
  /// The start of the rule, and of its label.
  SMLoc loc, labelLoc;

  /// Visits every occurrence of a name: in the source, the symbol read, the
  /// label, the target, the symbol written and the guards, in that order.
  void forEachName(llvm::function_ref<void(Name)> visit) const {
    llvm::for_each(source.names, visit);
    llvm::for_each(read.term.names, visit);
    if (label.kind != ActionKind::Tau)
      visit(label.channel);
    for (const Object &object : label.objects)
      visit(object.name);
    llvm::for_each(target.names, visit);
    llvm::for_each(write.term.names, visit);
    for (const Guard &guard : guards) {
      visit(guard.left);
      if (guard.kind != Guard::Kind::Fresh)
        visit(guard.right);
    }
  }

  bool hasVariables() const {
    bool found = false;
    forEachName([&](Name name) { found |= name.isVariable(); });
    return found;
  }
};

struct Machine {
  /// States and symbols share this table.
  StringTable<TagId> tags;
  /// A constant belongs to the machine whether or not a rule mentions it.
  StringTable<ConstantId> constants;
  /// Variables are spelled here without their `$`.
  StringTable<VariableId> variables;

  Term initial;
  SMLoc initialLoc;
  std::vector<Rule> rules;

  /// The comment is printed at the top of the file, and may hold several lines.
  std::string comment;
  /// Comments that start a block of rules, by the position of its first rule.
  std::map<size_t, std::string> headings;

  bool isFinite() const {
    return llvm::none_of(rules, std::mem_fn(&Rule::hasVariables));
  }
};

} // namespace rtmpi::rtm
