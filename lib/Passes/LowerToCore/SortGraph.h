// Channel sorts: classes of names, each with a tuple length and the sorts of
// the names that it carries. A sort may carry itself.

#pragma once

#include "IR/Pi/Pi.h"

namespace rtmpi::core {

using SortId = Index<struct SortTag>;
/// Numbers prefixes in the order in which inference meets them.
using UseId = Index<struct UseTag>;

class SortGraph {
public:
  /// A sort about which nothing is known.
  SortId fresh() { return sorts.add({}); }
  /// The sort of a channel on which `objects` are sent or received.
  SortId carrying(ArrayRef<SortId> objects, bool isInput, UseId use);

  void unify(SortId left, SortId right);
  /// The environment may know names of this sort, and so all that they carry.
  void expose(SortId id);

  /// Replaces `roots` by copies that share only the visible sorts with them.
  /// Returns the work done.
  size_t instantiate(MutableArrayRef<SortId> roots);

  /// The first use of a visible sort whose length is not one, if there is any.
  UseId firstVisibleTuple() const;

  /// Each is two uses, the earlier first, that need one sort but differ in
  /// length. Their sorts stay apart.
  std::vector<std::pair<UseId, UseId>> conflicts;

private:
  struct Sort {
    /// The parent is invalid for the representative of a class. Only the
    /// representative holds the fields below.
    SortId parent;
    /// The first use, which fixed the length. Invalid if there is none.
    UseId use;
    unsigned length = 0;
    bool isReceivedOn = false;
    bool isVisible = false;
    /// This is one tuple if `isReceivedOn`. Otherwise it is all the tuples that
    /// are sent, end to end.
    SmallVector<SortId, 2> objects;
  };

  SortId find(SortId id);
  void merge(SortId into, SortId from);

  IndexVector<SortId, Sort> sorts;
  SmallVector<std::pair<SortId, SortId>> equations;
};

} // namespace rtmpi::core
