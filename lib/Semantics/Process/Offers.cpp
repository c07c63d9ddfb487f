#include "Semantics/Process/Offers.h"

using namespace rtmpi;
using namespace rtmpi::sem;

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
