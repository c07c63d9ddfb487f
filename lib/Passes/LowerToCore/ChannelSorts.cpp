// Milner's sorts, inferred by union-find unification without an occurs check.
// The names sent on a channel are unified only once something receives on it,
// as in Steensgaard's points-to analysis: until then they cannot meet.
//
// Invariant: names that may be the same channel in some run, other than by the
// environment's doing, are in one class; what a visible class carries is
// visible. O(n log n) for n occurrences of names.
//
// Definitions follow ML's rule: those that call each other share sorts, and any
// other call gets a copy. So one forwarder can serve channels of pairs and
// channels of signals.
//
// Copying can be exponential. Past a budget that is linear in the process, all
// further calls share, which can only refuse more.

#include "IR/Spelling.h"
#include "Passes/LowerToCore/Stages.h"
#include "Support/Bounds.h"
#include "Support/Wording.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::core;
using namespace rtmpi::pi;

using SortId = Index<struct SortTag>;
/// Numbers prefixes in the order in which inference meets them.
using UseId = Index<struct UseTag>;

namespace {

struct Sort {
  /// The parent is invalid for the representative of a class. Only the
  /// representative holds the fields below.
  SortId parent = {};
  /// The first use, which fixed the length. Invalid if there is none.
  UseId use = {};
  size_t length = 0;
  bool isReceivedOn = false;
  bool isVisible = false;
  /// This is one tuple if `isReceivedOn`. Otherwise it is all the tuples that
  /// are sent, end to end.
  SmallVector<SortId, 2> objects = {};
};

/// Channel sorts: classes of names, each with a tuple length and the sorts of
/// the names that it carries. A sort may carry itself.
struct SortGraph {

  void unify(SortId left, SortId right) {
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

  /// The environment may know names of this sort, and so all that they carry.
  void expose(SortId id) {
    SmallVector<SortId> pending{id};
    while (!pending.empty()) {
      Sort &sort = sorts[find(pending.pop_back_val())];
      if (!std::exchange(sort.isVisible, true))
        pending.append(sort.objects);
    }
  }

  /// Replaces `roots` by copies that share only the visible sorts with them.
  /// Returns the work done.
  size_t instantiate(MutableArrayRef<SortId> roots) {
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

  SortId find(SortId id) {
    SortId root = id;
    while (sorts[root].parent.isValid())
      root = sorts[root].parent;
    while (id != root)
      id = std::exchange(sorts[id].parent, root);
    return root;
  }

  /// `into` was used no later than `from`.
  void merge(SortId into, SortId from) {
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

  IndexVector<SortId, Sort> sorts;
  /// Each is two uses, the earlier first, that need one sort but differ in
  /// length. Their sorts stay apart.
  std::vector<std::pair<UseId, UseId>> conflicts;
  SmallVector<std::pair<SortId, SortId>> equations;
};

} // namespace

static void reportConflict(const Module &process, const Term &first,
                           const Term &second, Diagnostics &diagnostics) {
  auto carries = [](const Term &prefix) {
    size_t count = prefix.names.size();
    return " carries " + (count == 0 ? "no names" : counted(count, "name")) +
           " here";
  };
  auto channel = [&](const Term &prefix) {
    return "'" + spellPiName(process[prefix.channel].spelling) + "'";
  };
  diagnostics.error(second.loc,
                    "cannot lower a channel with two tuple lengths: " +
                        channel(second) + carries(second));
  StringRef aside =
      first.channel == second.channel ? "" : ", which may be the same channel,";
  diagnostics.note(first.loc, channel(first) + aside + carries(first));
}

std::optional<TermId> core::inferSorts(const Module &process,
                                       const CallGraph &calls,
                                       Diagnostics &diagnostics) {
  SortGraph graph;
  IndexVector<NameId, SortId> sortOf;
  for (const Name &name : process.names)
    if (NameId id = sortOf.add(graph.sorts.add({})); name.isConstant)
      graph.expose(sortOf[id]);
  auto sortsOf = [&](ArrayRef<NameId> names) {
    return llvm::to_vector<2>(
        llvm::map_range(names, [&](NameId name) { return sortOf[name]; }));
  };

  IndexVector<UseId, TermId> uses;
  Budget copies(bounds::coreSize + bounds::coreGrowth * process.terms.size());
  auto constrain = [&](TermId id, DefinitionId owner) {
    const Term &term = process[id];
    if (term.channel.isValid())
      graph.unify(sortOf[term.channel],
                  graph.sorts.add({.use = uses.add(id),
                                   .length = term.names.size(),
                                   .isReceivedOn = term.bindsNames(),
                                   .objects = sortsOf(term.names)}));
    if (term.kind != TermKind::Call)
      return true;
    auto parameters = sortsOf(process[term.callee].parameters);
    bool isRecursive = owner.isValid() && calls.areTogether(owner, term.callee);
    if (!isRecursive && !copies.isSpent())
      copies.spend(graph.instantiate(parameters));
    for (auto [argument, parameter] : llvm::zip(term.names, parameters))
      graph.unify(sortOf[argument], parameter);
    return true;
  };
  for (const DefinitionList &component : calls.components)
    for (DefinitionId owner : component)
      walk(process, process[owner].body,
           [&](TermId id) { return constrain(id, owner); });
  walk(process, process.init, [&](TermId id) { return constrain(id, {}); });

  // A channel gets one error, however often it is misused.
  llvm::DenseSet<UseId> reported;
  for (auto [earlier, later] : graph.conflicts)
    if (reported.insert(earlier).second)
      reportConflict(process, process[uses[earlier]], process[uses[later]],
                     diagnostics);
  if (!reported.empty())
    return std::nullopt;
  UseId visible;
  for (const Sort &sort : graph.sorts)
    if (sort.isVisible && sort.length != 1)
      visible = std::min(visible, sort.use);
  return visible.isValid() ? uses[visible] : TermId();
}
