#include "Semantics/Process/Garbage/Addition.h"

#include "Semantics/Process/Steps/Offers.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static bool offersVisibleAction(const Program &program, const Soup &soup,
                                uint32_t atom) {
  bool result = false;
  forEachOffer(program, soup, atom, [&](Offer offer) {
    result |= program.prefixes[offer.prefix].kind != ActionKind::Tau &&
              !channelOf(program, soup, offer).isPrivate();
  });
  return result;
}

static bool keepsSilentStep(const Program &program, const Soup &added,
                            const Offers &offers, uint32_t atom) {
  bool result = false;
  forEachOffer(program, added, atom, [&](Offer offer) {
    const CompiledPrefix &prefix = program.prefixes[offer.prefix];
    auto isLastingPartner = [&](Offer other) {
      const CompiledPrefix &partner = program.prefixes[other.prefix];
      Head head = added.headOf(added.atoms[other.atom]);
      bool lasts = head.isReplicated() ||
                   (other.atom != atom && added.atoms[other.atom].count != 0);
      return lasts && !head.isOwned() && partner.kind != ActionKind::Tau &&
             channelOf(program, added, other) ==
                 channelOf(program, added, offer) &&
             partner.ownUse().overlaps(prefix.ownUse().partners());
    };
    result = result || prefix.kind == ActionKind::Tau ||
             llvm::any_of(offers.all, isLastingPartner);
  });
  return result;
}

/// Whether a renaming could make `other` a replication that absorbs `choice`.
static bool mayAbsorb(const Soup &soup, Atom other, Atom choice,
                      bool hasOwnName) {
  Head head = soup.headOf(other);
  if (head.kind() != Head::Choice ||
      head.prefix() != soup.headOf(choice).prefix())
    return false;
  if (head.isOwned())
    return true;
  auto mayBeEqual = [](auto pair) {
    auto [left, right] = pair;
    return left == right || (!left.isFixed() && !right.isFixed());
  };
  return head.isReplicated() && !hasOwnName &&
         llvm::all_of(llvm::zip(soup.wordsOf(other).drop_front(),
                                soup.wordsOf(choice).drop_front()),
                      mayBeEqual);
}

Growth::Kind Addition::judge(const Program &program,
                             InertSteps inertSteps) const {
  std::vector<bool> isBoundInTree(whole.slotCount(), false);
  for (Atom atom : whole.atoms)
    if (whole.headOf(atom).kind() != Head::Choice)
      isBoundInTree[whole.subjectOf(atom).slot()] = true;
  Offers offers;
  offers.collect(program, whole);

  Growth::Kind kind = Growth::Merges;
  for (uint32_t id = 0; id < added.atoms.size(); ++id) {
    Atom atom = added.atoms[id];
    Head head = added.headOf(atom);
    bool hasOwnName = llvm::any_of(added.wordsOf(atom), [&](Name word) {
      return !isShared(word) && !isBoundInTree[word.slot()];
    });
    bool isReplication =
        head.isReplicated() || head.kind() == Head::Replication;
    if (atom.count == 0 || (!hasOwnName && (isReplication || head.isOwned())))
      continue;
    kind = Growth::MayDie;
    bool staysLive = offersVisibleAction(program, whole, id) ||
                     (inertSteps == InertSteps::Keep &&
                      keepsSilentStep(program, added, offers, id));
    if (!head.isOwned() && staysLive &&
        llvm::none_of(whole.atoms, [&](Atom other) {
          return mayAbsorb(whole, other, atom, hasOwnName);
        }))
      return Growth::PilesUp;
  }
  return kind;
}

bool Addition::holdsPoolName(const Universe &universe) const {
  return llvm::any_of(added.atoms, [&](Atom atom) {
    return atom.count != 0 && llvm::any_of(added.wordsOf(atom), [&](Name word) {
             return word.isFixed() && word.isVisible() &&
                    !universe.isConstant(word);
           });
  });
}
