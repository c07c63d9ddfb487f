// Drops the components of a state that can never act again, by marking the
// others as a garbage collector does.
//
// 1. A choice is live if it offers `tau` or an action on a visible channel, or
//    if it can meet another choice now.
// 2. A live choice may put each private name that it holds to the uses that
//    `SlotUses` lists, itself or through those to whom it sends the name.
// 3. A choice that waits on such a name for one of those uses is live too.
// 4. The atoms of a scope tree live and die together.
//
// No unmarked choice ever acts. For take the first that does: its partner is
// unmarked and so unchanged, which step 1 rules out, or else stems from marked
// choices and got the channel from them, which steps 2 and 3 rule out. So the
// state is strongly bisimilar to its marked part.
//
// Step 3 sweeps over the unmarked atoms, forwards and backwards in turn. The
// canonical order follows shared names, so a few sweeps are enough for chains,
// rings and trees. The worst case is quadratic.

#include "Semantics/Process/Garbage/Collector.h"

using namespace rtmpi;
using namespace rtmpi::sem;
using flow::Uses;

struct Collector::DeadComponents {
  static constexpr uint32_t none = UINT32_MAX;

  /// What marking needs of a compiled prefix, in one place for speed.
  struct Prefix {
    ArrayRef<Uses> slotUses;
    /// It is `none` for `tau` and for a constant channel.
    uint32_t channelSlot;
    Uses ownUse;
  };
  struct Channel {
    /// What the atoms seen so far offer now, and what live ones may do.
    Uses offered, used;
  };

  DeadComponents(const Program &program, const SlotUses &slotUses) {
    for (PrefixId id : program.prefixes.ids()) {
      const CompiledPrefix &prefix = program.prefixes[id];
      bool hasSlot =
          prefix.kind != ActionKind::Tau && !prefix.channel.isFixed();
      prefixes.add({slotUses.allUses(id),
                    hasSlot ? prefix.channel.index() : none, prefix.ownUse()});
    }
  }

  /// Calls `visit(prefix, slots)` for each alternative, until one returns true.
  template <typename Visit>
  bool anyAlternative(ArrayRef<Name> words, Visit visit) const {
    Head head(words.front());
    if (head.kind() != Head::Choice)
      return false;
    const Name *end = words.end() - (head.isOwned() ? 1 : 0);
    for (const Name *next = words.begin(); next != end;) {
      const Prefix &prefix = prefixes[Head(*next).prefix()];
      if (visit(prefix, next + 1))
        return true;
      next += 1 + prefix.slotUses.size();
    }
    return false;
  }

  /// Of two choices that can meet, the second finds the first here, and then
  /// wakes it by its own use of the channel.
  bool canActNow(ArrayRef<Name> words, bool hasCopies) {
    auto announce = [&](const Prefix &prefix, const Name *slots) {
      channels[slots[prefix.channelSlot].index()].offered.add(prefix.ownUse);
      return false;
    };
    bool canAct = anyAlternative(words, [&](const Prefix &prefix,
                                            const Name *slots) {
      if (prefix.channelSlot == none || !slots[prefix.channelSlot].isPrivate())
        return true;
      // Only copies of a choice can meet its own alternatives.
      if (hasCopies)
        announce(prefix, slots);
      Channel channel = channels[slots[prefix.channelSlot].index()];
      channel.offered.add(channel.used);
      return channel.offered.overlaps(prefix.ownUse.partners());
    });
    if (!canAct)
      anyAlternative(words, announce);
    return canAct;
  }

  /// A link counts as a channel on which all of its holders wait.
  bool isWoken(ArrayRef<Name> words) const {
    auto isUsed = [&](Name name, Uses wanted) {
      return channels[name.index()].used.overlaps(wanted);
    };
    Head head(words.front());
    return (head.isOwned() && isUsed(words.back(), Uses::all())) ||
           (head.isScope() && isUsed(words[1], Uses::all())) ||
           anyAlternative(words, [&](const Prefix &prefix, const Name *slots) {
             return isUsed(slots[prefix.channelSlot], prefix.ownUse.partners());
           });
  }

  void useNames(ArrayRef<Name> words) {
    Head head(words.front());
    if (head.isOwned())
      channels[words.back().index()].used = Uses::all();
    if (head.isScope())
      channels[words[1].index()].used = Uses::all();
    anyAlternative(words, [&](const Prefix &prefix, const Name *slots) {
      for (Uses uses : prefix.slotUses)
        if (Name name = *slots++; name.isPrivate())
          channels[name.index()].used.add(uses);
      return false;
    });
  }

  /// Returns how many atoms it has dropped.
  size_t drop(Soup &soup) {
    channels.assign(soup.privateCount, Channel());
    unmarked.clear();
    for (Atom &atom : soup.atoms) {
      if (atom.count == 0)
        continue;
      Head head = soup.headOf(atom);
      if (canActNow(soup.wordsOf(atom),
                    atom.count > 1 || head.isReplicated() || head.isOwned()))
        useNames(soup.wordsOf(atom));
      else
        unmarked.push_back(&atom);
    }
    for (size_t before = 0; before != unmarked.size();) {
      before = unmarked.size();
      std::reverse(unmarked.begin(), unmarked.end());
      size_t kept = 0;
      for (Atom *atom : unmarked) {
        if (isWoken(soup.wordsOf(*atom)))
          useNames(soup.wordsOf(*atom));
        else
          unmarked[kept++] = atom;
      }
      unmarked.truncate(kept);
    }
    for (Atom *atom : unmarked)
      atom->count = 0;
    return unmarked.size();
  }

  IndexVector<PrefixId, Prefix> prefixes;
  /// By private name.
  SmallVector<Channel, 0> channels;
  SmallVector<Atom *, 0> unmarked;
};

Collector::Collector(const Program &program, const SlotUses &slotUses)
    : deadComponents(std::make_unique<DeadComponents>(program, slotUses)),
      replicates(llvm::any_of(program.module->terms, [](const pi::Term &term) {
        return term.kind == pi::TermKind::Replicate;
      })) {}

Collector::~Collector() = default;

void Collector::collect(Soup &soup, size_t firstNew) {
  if (replicates && distribute(soup, firstNew))
    soup.mergeEqualAtoms(firstNew);
  // A dead component may be all that keeps another from being a copy.
  counts.dead += deadComponents->drop(soup);
  if (replicates)
    absorb(soup);
}
