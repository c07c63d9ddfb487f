// Configurations whose tape halves are shared.
//
// Each half is a stack of interned cells that numbers its free names from the
// far end. Pushing or popping a cell therefore renames nothing below it, and a
// stored configuration costs only the names that both halves hold. Blanks at
// the far end are never stored.

#pragma once

#include "Semantics/Encoding.h"
#include "Semantics/Machine/RuleTable.h"
#include "Semantics/StateStore.h"

namespace rtmpi::sem {

struct TapeHalf {
  /// The cell next to the head, or 0 if there are only blanks.
  uint32_t top = 0;
  /// What the half's own free names stand for.
  SmallVector<Name, 4> names;
};

struct Configuration {
  TaggedNames state;
  TaggedNames head{RuleTable::blank, {}};
  TapeHalf left, right;
};

class ConfigurationStore {
public:
  explicit ConfigurationStore(const RuleTable &table) : table(table) {
    clear();
  }

  void push(TapeHalf &half, const TaggedNames &symbol);
  void pop(TapeHalf &half, TaggedNames &symbol) const;
  void moveHead(Configuration &configuration, rtm::Move move);
  /// Frees every cell that `configuration` does not use. All other
  /// configurations become invalid.
  void keepOnly(Configuration &configuration);
  /// How many free names the half that ends in `cell` holds.
  uint32_t nameCount(uint32_t cell) const {
    return Decoder(cells[cell]).number();
  }
  size_t lengthOf(const TapeHalf &half) const { return lengths[half.top]; }
  /// The symbols from the first that is not blank to the last.
  std::vector<TaggedNames> contentsOf(const Configuration &configuration) const;

  /// Returns the canonical form of `configuration`, which is valid until the
  /// next call.
  Target encode(const Configuration &configuration);
  /// Reverses `encode`, and returns the number of free names.
  uint32_t decode(StringRef state, Configuration &configuration) const;

  size_t memoryUsed() const {
    return cells.memoryUsed() + lengths.size() * sizeof(uint32_t);
  }

private:
  void clear();
  /// The symbols of `half`, starting next to the head.
  std::vector<TaggedNames> unroll(TapeHalf half) const;
  Name renumber(Name name);

  const RuleTable &table;
  /// A cell is its half's count of names, the cell below, a functor and names.
  StateStore cells;
  /// For each cell, the length of the half that ends in it.
  std::vector<uint32_t> lengths;
  Encoder cellEncoder, encoder;
  /// The renaming that `encode` builds, in both directions.
  std::vector<Name> oldNames;
  std::vector<uint32_t> newNumbers;
};

/// Equal symbols have equal bits, and the blank has none set.
struct FlatCell {
  uint32_t functor = 0;
  /// The bits of the symbol's only name, or the number of its tuple of names.
  uint32_t names = 0;

  uint64_t bits() const { return uint64_t{names} << 32 | functor; }
  bool operator==(const FlatCell &) const = default;
};

/// The part of a stored tape that a run has visited, as an array.
///
/// A cell is taken from its half when the head first reaches it, and only the
/// cells from the outermost change to the head are interned again. A run
/// therefore costs what it visits, whatever the length of the tape.
class FlatTape {
public:
  /// Two snapshots of a run are equal exactly if the states, the tapes and the
  /// places of the head are equal, apart from blanks at the ends.
  struct Snapshot {
    TaggedNames state;
    std::vector<FlatCell> cells;
    ptrdiff_t head = 0;
    uint32_t leftRest = 0, rightRest = 0;

    bool operator==(const Snapshot &) const = default;
  };

  FlatTape(const RuleTable &table, ConfigurationStore &store)
      : border(table.symbolFunctors.size()), table(table), store(store),
        cells(64) {}

  void load(const Configuration &configuration);
  /// Stores the cell under the head and both halves in `configuration`.
  void save(Configuration &configuration) {
    unpack(*head, configuration.head);
    saveSide(left, configuration.left);
    saveSide(right, configuration.right);
  }
  /// Replaces the border that the head is on by the cell behind it.
  void reveal();

  FlatCell pack(const TaggedNames &symbol);
  void unpack(FlatCell cell, TaggedNames &symbol) const;

  Snapshot snapshot(TaggedNames state) const;
  size_t visitedCount() const {
    return left.visited.size() + 1 + right.visited.size();
  }

  /// The functor of the two cells that enclose the visited ones.
  const uint32_t border;
  FlatCell *head = nullptr;

private:
  struct Visited {
    FlatCell original;
    /// The stored half that ends in this cell.
    uint32_t top;
  };
  struct Side {
    ptrdiff_t outwards;
    TapeHalf rest = {};
    SmallVector<Name, 4> originalNames = {};
    /// The cells are listed from the origin outwards.
    std::vector<Visited> visited = {};
  };

  FlatCell *outermost(const Side &side) const {
    return origin + side.outwards * std::ssize(side.visited);
  }
  void saveSide(const Side &side, TapeHalf &half);

  const RuleTable &table;
  ConfigurationStore &store;
  std::vector<FlatCell> cells;
  /// Where the head started.
  FlatCell *origin = nullptr;
  Side left{-1}, right{1};
  StateStore tuples;
  Encoder tupleEncoder;
  TaggedNames scratch;
};

} // namespace rtmpi::sem
