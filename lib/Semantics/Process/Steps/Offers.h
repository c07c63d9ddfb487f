// The prefixes that a soup offers, and what taking one does to it.

#pragma once

#include "Semantics/Process/Steps/Spawner.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::sem {

/// One alternative of a choice.
struct Offer {
  uint32_t atom;
  /// Where the head of the alternative stands within the atom.
  uint32_t position;
  PrefixId prefix;

  /// Points at the names in the slots of the prefix.
  const Name *slotsIn(const Soup &soup) const {
    return soup.words.data() + soup.atoms[atom].offset + position + 1;
  }
};

template <typename Visit>
void forEachOffer(const Program &program, const Soup &soup, uint32_t atom,
                  Visit visit) {
  ArrayRef<Name> words = soup.wordsOf(soup.atoms[atom]);
  Head head(words.front());
  if (head.kind() != Head::Choice)
    return;
  size_t end = words.size() - (head.isOwned() ? 1 : 0);
  for (uint32_t position = 0; position < end;) {
    PrefixId prefix = Head(words[position]).prefix();
    visit(Offer{atom, position, prefix});
    position += 1 + program.prefixes[prefix].slotCount;
  }
}

inline Name channelOf(const Program &program, const Soup &soup, Offer offer) {
  return evaluate(program.prefixes[offer.prefix].channel, offer.slotsIn(soup));
}

inline bool isWholeAtom(const Program &program, const Soup &soup, Offer offer) {
  return soup.atoms[offer.atom].size ==
         1 + program.prefixes[offer.prefix].slotCount;
}

/// Whether a send and a receive on the same channel can communicate.
inline bool canMeet(const Program &program, const Soup &soup, Offer sender,
                    Offer receiver) {
  Atom atom = soup.atoms[sender.atom];
  bool meetsItself = sender.atom == receiver.atom && atom.count == 1 &&
                     !soup.headOf(atom).isReplicated();
  return !meetsItself && program.prefixes[sender.prefix].objects.size() ==
                             program.prefixes[receiver.prefix].objects.size();
}

/// The names that an output sends.
inline SmallVector<Name, 8> sentBy(const Program &program, const Soup &soup,
                                   Offer offer) {
  SmallVector<Name, 8> sent;
  for (Operand operand : program.prefixes[offer.prefix].objects)
    sent.push_back(evaluate(operand, offer.slotsIn(soup)));
  return sent;
}

/// Replaces choices that no scope owns by the continuations of the offers:
/// `offer` alone, which may receive names, or with its `receiver`. Returns
/// false if the spawner fails.
inline bool fire(Spawner &spawner, Soup &soup, Offer offer,
                 std::optional<Offer> receiver = {},
                 ArrayRef<Name> received = {}) {
  Atom &atom = soup.atoms[offer.atom];
  if (!soup.headOf(atom).isReplicated())
    --atom.count;
  const CompiledPrefix &prefix = spawner.program.prefixes[offer.prefix];
  // The words of an atom stay in place when it is gone.
  return spawner.spawn(prefix.continuation,
                       {offer.slotsIn(soup), prefix.slotCount}, received,
                       soup) &&
         (!receiver || fire(spawner, soup, *receiver, {},
                            sentBy(spawner.program, soup, offer)));
}

/// A silent step. A `tau` stands as the sender, and has no receiver.
struct Handshake {
  Offer sender;
  std::optional<Offer> receiver;
};

class Offers {
public:
  struct Receiver {
    Name channel;
    /// The position in `all`.
    uint32_t offer;

    auto operator<=>(const Receiver &) const = default;
  };

  void collect(const Program &program, const Soup &soup) {
    all.clear();
    receivers.clear();
    for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom) {
      if (soup.atoms[atom].count == 0)
        continue;
      forEachOffer(program, soup, atom, [&](Offer offer) {
        const CompiledPrefix &prefix = program.prefixes[offer.prefix];
        if (prefix.kind == ActionKind::Input)
          receivers.push_back({evaluate(prefix.channel, offer.slotsIn(soup)),
                               static_cast<uint32_t>(all.size())});
        all.push_back(offer);
      });
    }
    std::sort(receivers.begin(), receivers.end());
  }

  ArrayRef<Receiver> receiversOn(Name channel) const {
    const Receiver *first = llvm::partition_point(
        receivers, [&](Receiver each) { return each.channel < channel; });
    return {first, std::find_if(first, receivers.end(), [&](Receiver each) {
              return each.channel != channel;
            })};
  }

  SmallVector<Offer, 0> all;

private:
  SmallVector<Receiver, 0> receivers;
};

} // namespace rtmpi::sem
