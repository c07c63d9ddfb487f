// The tree that the scope atoms of a soup form.

#pragma once

#include "Semantics/Process/State/Soup.h"
#include "Support/Budget.h"

namespace rtmpi::sem {

class ScopeTree {
public:
  static constexpr uint32_t none = UINT32_MAX;

  explicit ScopeTree(const Soup &soup);

  uint32_t parentOf(uint32_t atom) const { return parents[atom]; }
  ArrayRef<uint32_t> childrenOf(uint32_t atom) const { return children[atom]; }
  ArrayRef<uint32_t> roots() const { return children.back(); }
  /// All the atoms below `atom`, parents first.
  SmallVector<uint32_t> descendantsOf(uint32_t atom) const;

private:
  std::vector<uint32_t> parents;
  std::vector<SmallVector<uint32_t, 2>> children;
};

/// Commits `soup` to a step of the owned choice `atom`: drops the summands that
/// compete with it and unfolds the replications around it, until it stands
/// outside all scopes. Returns its new position. Changed atoms are appended,
/// and all others stay where they are.
///
/// Each scope costs a pass over the soup. Those beyond the first few are taken
/// from `budget`, and the result is `ScopeTree::none` once that is spent.
///
/// For each private name that is made, `patterns` gains the one that it copies.
uint32_t bringToTop(Soup &soup, uint32_t atom, Budget &budget,
                    SmallVectorImpl<Name> *patterns = nullptr);

} // namespace rtmpi::sem
