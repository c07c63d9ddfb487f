// Milner's sorts, inferred by union-find unification without an occurs check.
// The names sent on a channel are unified only once something receives on it,
// as in Steensgaard's points-to analysis: until then they cannot meet.
//
// Invariant: names that may be the same channel in some run, other than by the
// environment's doing, are in one class; what a visible class carries is
// visible. O(n log n) for n occurrences of names.

#include "Passes/LowerToCore/SortGraph.h"

#include "llvm/ADT/DenseMap.h"

using namespace rtmpi;
using namespace rtmpi::core;

SortId SortGraph::carrying(ArrayRef<SortId> objects, bool isInput, UseId use) {
  return sorts.add({.parent = {},
                    .use = use,
                    .length = static_cast<unsigned>(objects.size()),
                    .isReceivedOn = isInput,
                    .objects = {objects.begin(), objects.end()}});
}

SortId SortGraph::find(SortId id) {
  SortId root = id;
  while (sorts[root].parent.isValid())
    root = sorts[root].parent;
  while (id != root)
    id = std::exchange(sorts[id].parent, root);
  return root;
}

void SortGraph::expose(SortId id) {
  SmallVector<SortId> pending{id};
  while (!pending.empty()) {
    Sort &sort = sorts[find(pending.pop_back_val())];
    if (!std::exchange(sort.isVisible, true))
      pending.append(sort.objects);
  }
}

/// `into` was used no later than `from`.
void SortGraph::merge(SortId into, SortId from) {
  Sort &kept = sorts[into];
  Sort &dropped = sorts[from];
  if (dropped.use.isValid() && kept.length != dropped.length) {
    conflicts.emplace_back(kept.use, dropped.use);
    return;
  }
  if (kept.isVisible != dropped.isVisible)
    expose(kept.isVisible ? from : into);
  dropped.parent = into;
  kept.isReceivedOn |= dropped.isReceivedOn;

  if (kept.objects.size() < dropped.objects.size())
    kept.objects.swap(dropped.objects);
  kept.objects.append(dropped.objects);
  dropped.objects.clear();
  if (!kept.isReceivedOn)
    return;
  for (size_t i = kept.length; i < kept.objects.size(); ++i)
    equations.emplace_back(kept.objects[i % kept.length], kept.objects[i]);
  kept.objects.resize(kept.length);
}

void SortGraph::unify(SortId left, SortId right) {
  equations.emplace_back(left, right);
  while (!equations.empty()) {
    auto [first, second] = equations.pop_back_val();
    first = find(first);
    second = find(second);
    // The invalid index is the greatest, so an unused sort comes second.
    if (sorts[second].use < sorts[first].use)
      std::swap(first, second);
    if (first != second)
      merge(first, second);
  }
}

size_t SortGraph::instantiate(MutableArrayRef<SortId> roots) {
  llvm::DenseMap<SortId, SortId> copies;
  auto copyOf = [&](SortId id) {
    id = find(id);
    if (sorts[id].isVisible)
      return id;
    SortId &copy = copies[id];
    if (!copy.isValid())
      copy = sorts.add(sorts[id]);
    return copy;
  };
  size_t next = sorts.size();
  size_t work = 0;
  for (SortId &root : roots)
    root = copyOf(root);
  for (; next < sorts.size(); ++next) {
    SmallVector<SortId, 2> objects = std::move(sorts[SortId(next)].objects);
    for (SortId &object : objects)
      object = copyOf(object);
    work += 1 + objects.size();
    sorts[SortId(next)].objects = std::move(objects);
  }
  return work;
}

UseId SortGraph::firstVisibleTuple() const {
  UseId first;
  for (const Sort &sort : sorts)
    if (sort.isVisible && sort.length != 1)
      first = std::min(first, sort.use);
  return first;
}
