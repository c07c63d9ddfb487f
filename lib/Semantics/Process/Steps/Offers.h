// The prefixes that a soup offers, and what taking one does to it.

#pragma once

#include "Semantics/Process/Steps/Spawner.h"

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
bool canMeet(const Program &program, const Soup &soup, Offer sender,
             Offer receiver);

/// The names that an output sends.
SmallVector<Name, 8> sentBy(const Program &program, const Soup &soup,
                            Offer offer);

/// Replaces choices that no scope owns by the continuations of the offers:
/// `offer` alone, which may receive names, or with its `receiver`. Returns
/// false if the spawner fails.
bool fire(Spawner &spawner, Soup &soup, Offer offer,
          std::optional<Offer> receiver = {}, ArrayRef<Name> received = {});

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

  void collect(const Program &program, const Soup &soup);
  ArrayRef<Receiver> receiversOn(Name channel) const;

  SmallVector<Offer, 0> all;

private:
  SmallVector<Receiver, 0> receivers;
};

} // namespace rtmpi::sem
