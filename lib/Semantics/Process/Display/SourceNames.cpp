#include "Semantics/Process/Display/SourceNames.h"

#include "Semantics/Process/Steps/Offers.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::sem;

/// Large enough to be shared out in whole numbers.
static constexpr uint64_t fullVote = uint64_t{1} << 32;

StringRef sem::findSourceSpelling(const Program &program, const Soup &soup,
                                  Name name) {
  std::map<StringRef, uint64_t> votes;
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom)
    forEachOffer(program, soup, atom, [&](Offer offer) {
      const CompiledPrefix &prefix = program.prefixes[offer.prefix];
      for (size_t i = 0; i < prefix.sourceNames.size(); ++i)
        if (const pi::Name &written = (*program.module)[prefix.sourceNames[i]];
            offer.slotsIn(soup)[i % prefix.slotCount] == name &&
            !written.isConstant)
          votes[written.spelling] += fullVote / prefix.sources.size();
    });
  if (votes.empty())
    return "p";
  return std::max_element(votes.begin(), votes.end(), llvm::less_second())
      ->first;
}
