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
  explicit ConfigurationStore(const RuleTable &table);

  void push(TapeHalf &half, const TaggedNames &symbol);
  void pop(TapeHalf &half, TaggedNames &symbol) const;
  void moveHead(Configuration &configuration, rtm::Move move);
  /// Frees every cell that `configuration` does not use. All other
  /// configurations become invalid.
  void keepOnly(Configuration &configuration);
  /// How many free names the half that ends in `cell` holds.
  uint32_t nameCount(uint32_t cell) const;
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

} // namespace rtmpi::sem
