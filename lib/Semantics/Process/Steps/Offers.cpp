#include "Semantics/Process/Steps/Offers.h"

using namespace rtmpi;
using namespace rtmpi::sem;

bool sem::canMeet(const Program &program, const Soup &soup, Offer sender,
                  Offer receiver) {
  Atom atom = soup.atoms[sender.atom];
  bool meetsItself = sender.atom == receiver.atom && atom.count == 1 &&
                     !soup.headOf(atom).isReplicated();
  return !meetsItself && program.prefixes[sender.prefix].objects.size() ==
                             program.prefixes[receiver.prefix].objects.size();
}

SmallVector<Name, 8> sem::sentBy(const Program &program, const Soup &soup,
                                 Offer offer) {
  SmallVector<Name, 8> sent;
  for (Operand operand : program.prefixes[offer.prefix].objects)
    sent.push_back(evaluate(operand, offer.slotsIn(soup)));
  return sent;
}

bool sem::fire(Spawner &spawner, Soup &soup, Offer offer,
               std::optional<Offer> receiver, ArrayRef<Name> received) {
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

void Offers::collect(const Program &program, const Soup &soup) {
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

ArrayRef<Offers::Receiver> Offers::receiversOn(Name channel) const {
  auto [first, last] =
      std::equal_range(receivers.begin(), receivers.end(), Receiver{channel, 0},
                       [](Receiver left, Receiver right) {
                         return left.channel < right.channel;
                       });
  return {first, last};
}
