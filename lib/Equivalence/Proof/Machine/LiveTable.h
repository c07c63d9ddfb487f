// Finds the states, symbols and rules that a run of a machine may use, and for
// each state which of its names always differ or are no constants.
//
// This is a least fixed point, which errs only on the side of "may". A rule is
// live once its source and the symbol that it reads are, unless its guards
// contradict each other or what is known of the source. Then its target and the
// symbol that it writes are live, and the target keeps only the facts that the
// rule implies. A rule is looked at again whenever its source loses a fact.
//
// A tag that some rule uses with a variable is one state or symbol, which holds
// names. Every other term is one of its own, which holds none.

#pragma once

#include "IR/Pi/Pi.h"
#include "IR/Rtm/Rtm.h"

#include "llvm/ADT/SmallBitVector.h"

#include <map>
#include <optional>

namespace rtmpi::equiv::control {

/// A state or a symbol.
using ItemId = Index<struct ItemTag>;

struct Item {
  /// Whether the name at `position` is never a constant of the machine.
  bool isNoConstant(size_t position) const {
    return areApart(position, position);
  }
  bool areApart(size_t one, size_t other) const {
    return facts[one * nameCount + other];
  }

  /// One of its occurrences, or null for the blank.
  const rtm::Term *term = nullptr;
  size_t nameCount = 0;
  bool isState = false, isLive = false;
  /// A square matrix, which only a state has.
  llvm::SmallBitVector facts = {};
  /// The live rows of a state by the symbol read, which is invalid for `*`.
  std::map<ItemId, std::vector<unsigned>> rowsBySymbol = {};
};

struct Row {
  const rtm::Rule *rule;
  /// `read` and `write` are invalid for `*`.
  ItemId source, read, target, write;
};

struct LiveTable {
  static constexpr ItemId blank{0}, initial{1};

  /// Says so if a rule has too many names for a table to be built.
  static std::optional<std::string> findExcess(const rtm::Machine &machine);
  /// With `joinsTerms`, a tag holds its names even if all are constants.
  explicit LiveTable(const rtm::Machine &machine, bool joinsTerms = false);

  /// Returns the live rows that apply, in the order of the machine.
  std::vector<unsigned> rowsAt(ItemId state, ItemId symbol) const;
  bool isStuck(ItemId state) const { return items[state].rowsBySymbol.empty(); }
  /// Returns the constants that are part of the item.
  SmallVector<std::string> constantsOf(ItemId id) const;
  /// Returns words such as "'hold(a)'", for a message.
  std::string describe(ItemId id) const;

  const rtm::Machine &machine;
  IndexVector<ItemId, Item> items;
  /// There is one for each rule.
  std::vector<Row> rows;
  /// Each needs only the initial state, the blank, and what those before it
  /// enter or write.
  std::vector<unsigned> liveRows;
  std::vector<ItemId> liveSymbols;
  /// Whether a live rule extrudes a name, or writes one that is no constant.
  bool extrudes = false, storesNames = false;
};

/// Returns each variable of `rule` once.
SmallVector<rtm::Name> variablesOf(const rtm::Rule &rule);

/// Returns what `row` does with names at `symbol`, or at `*` if that is
/// invalid. The terms have no tags, and only the names that their items hold.
/// Variables are numbered as they occur, constants as in `constants`, and
/// `fresh` is written out as inequalities.
rtm::Rule writeOut(const LiveTable &table, const Row &row, ItemId symbol,
                   StringTable<rtm::ConstantId> &constants);

/// Says all about its subject but the spellings and the kinds of symbols. Every
/// list follows its length, so the numbers can be read in only one way.
using Form = std::vector<uint32_t>;
Form formOf(const rtm::Rule &rule);
Form formOf(const rtm::Machine &machine, const pi::Module &process);

} // namespace rtmpi::equiv::control
