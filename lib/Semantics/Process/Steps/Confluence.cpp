#include "Semantics/Process/Steps/Firing.h"

#include "Support/Bounds.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// A run may be a cycle, or grow for ever. Only `SkipFreely` allows a longer
/// one.
static constexpr uint64_t usualRun = 100;

namespace {

/// Lets a run go on while it neither repeats itself nor grows much, until each
/// component could have passed a name to each other one.
class LongRun {
public:
  explicit LongRun(const Soup &soup)
      : components(soup.componentCount()), firstNewName(soup.privateCount) {}

  bool goesOn(const Soup &soup, uint64_t length) {
    return length / components < components &&
           length * soup.atoms.size() < bounds::inertRunWork &&
           soup.componentCount() <= 2 * components &&
           seen.insert(hashOf(soup) / 2).second;
  }

private:
  /// A cycle may make names, so all the new ones count as the same.
  uint64_t hashOf(const Soup &soup) const {
    uint64_t sum = 0;
    for (Atom atom : soup.atoms) {
      uint64_t hash = 0;
      for (Name word : soup.wordsOf(atom))
        hash = 31 * hash + (word.isPrivate() && word.index() >= firstNewName
                                ? 0
                                : word.bits());
      sum += atom.count * mixColours(hash, 0);
    }
    return sum;
  }

  uint64_t components;
  uint32_t firstNewName;
  llvm::DenseSet<uint64_t> seen;
};

} // namespace

bool Confluence::advance(Soup &soup, size_t firstNew, uint64_t &work) {
  merge(soup, firstNew, firstNew);
  std::optional<LongRun> longRun;
  for (uint64_t length = 0; auto step = findInertStep(soup); ++length) {
    if (length == usualRun) {
      spawner.hasComparedVisibleNames = true;
      longRun.emplace(soup);
    }
    if (longRun && !(isFree && longRun->goesOn(soup, length)))
      break;
    size_t atomCount = soup.atoms.size();
    work += atomCount;
    if (!fire(spawner, soup, step->sender, step->receiver))
      return false;
    merge(soup, firstNew, atomCount);
  }
  if (isFree)
    soup.mergeEqualAtoms(firstNew);
  return true;
}

/// Under `SkipFreely`, an atom never takes the place of an equal one that is
/// gone.
void Confluence::merge(Soup &soup, size_t firstNew, size_t firstUnmerged) {
  if (!isFree || soup.atoms.size() - firstUnmerged > Soup::mostToScanFor) {
    spawner.hasComparedVisibleNames = true;
    return soup.mergeEqualAtoms(firstUnmerged);
  }
  auto mayBeEqual = [](Name left, Name right) {
    return left == right || (left.isVisible() && right.isVisible());
  };
  for (Atom &atom : llvm::drop_begin(soup.atoms, firstUnmerged)) {
    ArrayRef<Name> words = soup.wordsOf(atom);
    for (Atom &earlier : llvm::make_range(soup.atoms.begin(), &atom)) {
      if (earlier.count == 0 || earlier.size != atom.size ||
          !std::equal(words.begin(), words.end(), &soup.words[earlier.offset],
                      mayBeEqual))
        continue;
      if (words == soup.wordsOf(earlier))
        earlier.count += std::exchange(atom.count, 0);
      else
        spawner.hasComparedVisibleNames = true;
    }
  }
  soup.atoms.erase(std::remove_if(soup.atoms.begin() + firstNew,
                                  soup.atoms.end(),
                                  [](Atom atom) { return atom.count == 0; }),
                   soup.atoms.end());
}

bool Confluence::isUncontested(const Soup &soup, Offer sender, Offer receiver) {
  bool senderStays = soup.headOf(soup.atoms[sender.atom]).isReplicated();
  bool receiverStays = soup.headOf(soup.atoms[receiver.atom]).isReplicated();
  if (!isWholeAtom(program, soup, sender) ||
      !isWholeAtom(program, soup, receiver) || (senderStays && receiverStays))
    return false;

  // Another receiver could take the sender away, and another sender the
  // receiver.
  size_t length = program.prefixes[sender.prefix].objects.size();
  auto usesOf = [&](ActionKind kind) {
    return isFree ? flow::Uses::of(kind, length) : flow::Uses::of(kind);
  };
  flow::Uses harmful;
  if (!senderStays)
    harmful.add(usesOf(ActionKind::Input));
  if (!receiverStays)
    harmful.add(usesOf(ActionKind::Output));
  Name channel = channelOf(program, soup, sender);
  return llvm::none_of(offers.all, [&](Offer offer) {
    Atom atom = soup.atoms[offer.atom];
    bool takesPart = offer.atom == sender.atom || offer.atom == receiver.atom;
    bool stays = soup.headOf(atom).isReplicated();
    if (takesPart && !stays && atom.count == 1)
      return false;
    const Name *slots = offer.slotsIn(soup);
    for (uint32_t i = 0; i < program.prefixes[offer.prefix].slotCount; ++i)
      if (slots[i] == channel &&
          harmful.overlaps(takesPart && stays
                               ? slotUses.laterUses(offer.prefix, i)
                               : slotUses.allUses(offer.prefix)[i]))
        return true;
    return false;
  });
}

std::optional<Handshake> Confluence::findInertStep(const Soup &soup) {
  offers.collect(program, soup);
  std::optional<Handshake> silentStep;
  bool hasOthers = false;
  auto count = [&](Handshake step) {
    hasOthers |= std::exchange(silentStep, step).has_value();
  };
  for (Offer offer : offers.all) {
    Head head = soup.headOf(soup.atoms[offer.atom]);
    ActionKind kind = program.prefixes[offer.prefix].kind;
    if (kind == ActionKind::Tau && !head.isOwned()) {
      if (isWholeAtom(program, soup, offer) && !head.isReplicated())
        return Handshake{offer, std::nullopt};
      count({offer, std::nullopt});
      continue;
    }
    Name channel = channelOf(program, soup, offer);
    if (head.isOwned() || !channel.isPrivate()) {
      hasOthers = true;
      continue;
    }
    if (kind == ActionKind::Input)
      continue;
    for (Offers::Receiver each : offers.receiversOn(channel)) {
      Offer receiver = offers.all[each.offer];
      if (!canMeet(program, soup, offer, receiver))
        continue;
      if (isUncontested(soup, offer, receiver))
        return Handshake{offer, receiver};
      count({offer, receiver});
    }
  }
  return hasOthers ? std::nullopt : silentStep;
}
