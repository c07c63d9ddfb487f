// Finds what a path adds to a state, and judges whether that would pile up
// under the laws of `--garbage=drop`, if the path were taken again and again.
//
// Each round adds the same components up to renaming. A name of theirs is their
// *own* if the rest of the state does not hold it, so no later round can learn
// it. A component piles up if three things hold:
//
// 1. It stays live whatever follows. It offers `tau` or a visible action, or it
//    can meet a choice that is never used up: a replicated one, or an added
//    one. Where confluent steps are skipped, only a visible action counts,
//    since a silent step may become confluent in a later round.
// 2. No replication absorbs it. One that a later round makes has a namesake in
//    this round, and cannot hold the component's own names.
// 3. If it is replicated, it has an own name, or else its copies would merge.

#include "Semantics/Process/ProcessSystem.h"
#include "Support/FreshSpellings.h"
#include "Support/Wording.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// Whether an offer of the `added` atoms keeps its atom live whatever follows.
static bool isLasting(const Program &program, const Soup &added,
                      const Offers &offers, Offer offer,
                      InertSteps inertSteps) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  if (prefix.kind == ActionKind::Tau)
    return inertSteps == InertSteps::Keep;
  Name channel = channelOf(program, added, offer);
  auto isLastingPartner = [&](Offer other) {
    const CompiledPrefix &partner = program.prefixes[other.prefix];
    Head head = added.headOf(added.atoms[other.atom]);
    bool lasts = head.isReplicated() || (other.atom != offer.atom &&
                                         added.atoms[other.atom].count != 0);
    return lasts && !head.isOwned() && partner.kind != ActionKind::Tau &&
           channelOf(program, added, other) == channel &&
           partner.ownUse().overlaps(prefix.ownUse().partners());
  };
  return !channel.isPrivate() || (inertSteps == InertSteps::Keep &&
                                  llvm::any_of(offers.all, isLastingPartner));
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

namespace {

/// What a state holds beyond one of its ancestors. A search that backtracks
/// looks for a one-to-one renaming, keeping free names free and private ones
/// private, under which the one is a part of the other.
class Addition {
public:
  Addition(const Soup &part, const Soup &whole)
      : part(part), whole(whole), imageOf(part.slotCount()),
        isImage(whole.slotCount(), false) {}

  /// Fails if there is no such renaming, or if the `budget` runs out.
  bool find(Budget &budget) {
    struct Choice {
      size_t image, tries, mappedBefore;
    };
    SmallVector<Choice> choices;
    for (size_t tries = 0; !budget.isSpent(); budget.spend()) {
      bool isComplete = choices.size() == part.atoms.size();
      if (isComplete && coversItsScopes()) {
        added = whole;
        for (auto [atom, choice] : llvm::zip(part.atoms, choices))
          added.atoms[choice.image].count -= atom.count;
        return true;
      }
      if (isComplete || tries == whole.atoms.size()) {
        if (choices.empty())
          break;
        tries = choices.back().tries;
        retract(choices.pop_back_val().mappedBefore);
        continue;
      }
      // Both are in canonical order, so the next image mostly follows the last.
      size_t start = choices.empty() ? 0 : choices.back().image + 1;
      size_t image = (start + tries++) % whole.atoms.size();
      // The renaming is one-to-one, so distinct atoms have distinct images.
      size_t mappedCount = mapped.size();
      if (extend(part.atoms[choices.size()], whole.atoms[image]))
        choices.push_back({image, std::exchange(tries, 0), mappedCount});
      else
        retract(mappedCount);
    }
    return false;
  }

  /// Whether `whole` holds the name apart from the addition too.
  bool isShared(Name name) const {
    return name.isFixed() || isImage[name.slot()];
  }

  Growth::Kind judge(const Program &program, InertSteps inertSteps) const {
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
      bool staysLive = false;
      forEachOffer(program, added, id, [&](Offer offer) {
        staysLive =
            staysLive || isLasting(program, added, offers, offer, inertSteps);
      });
      if (!head.isOwned() && staysLive &&
          llvm::none_of(whole.atoms, [&](Atom other) {
            return mayAbsorb(whole, other, atom, hasOwnName);
          }))
        return Growth::PilesUp;
    }
    return kind;
  }

  bool holdsPoolName(const Universe &universe) const {
    return llvm::any_of(added.atoms, [&](Atom atom) {
      return atom.count != 0 &&
             llvm::any_of(added.wordsOf(atom), [&](Name word) {
               return word.isFixed() && word.isVisible() &&
                      !universe.isConstant(word);
             });
    });
  }

  /// The same atoms as in `whole`, with lower counts.
  Soup added;

private:
  bool extend(Atom from, Atom to) {
    if (from.size != to.size || from.count > to.count)
      return false;
    for (auto [name, image] :
         llvm::zip(part.wordsOf(from), whole.wordsOf(to))) {
      if (name.isFixed() || !imageOf[name.slot()].isFixed()) {
        if (image != (name.isFixed() ? name : imageOf[name.slot()]))
          return false;
        continue;
      }
      if (image.isFixed() || name.isFree() != image.isFree() ||
          isImage[image.slot()])
        return false;
      imageOf[name.slot()] = image;
      isImage[image.slot()] = true;
      mapped.push_back(name);
    }
    return true;
  }

  void retract(size_t mappedCount) {
    while (mapped.size() > mappedCount) {
      Name &image = imageOf[mapped.pop_back_val().slot()];
      isImage[image.slot()] = false;
      image = Name();
    }
  }

  /// What is added must stand beside the part, not inside one of its scopes.
  bool coversItsScopes() const {
    uint64_t ownedInPart = 0, ownedInImage = 0;
    for (Atom atom : part.atoms)
      if (part.headOf(atom).isOwned())
        ownedInPart += atom.count;
    for (Atom atom : whole.atoms)
      if (whole.headOf(atom).isOwned() && isImage[whole.ownerOf(atom).slot()])
        ownedInImage += atom.count;
    return ownedInPart == ownedInImage;
  }

  const Soup &part, &whole;
  /// By slot; a fixed name where there is none yet.
  SmallVector<Name> imageOf;
  SmallVector<bool> isImage;
  SmallVector<Name> mapped;
};

} // namespace

std::optional<Growth> ProcessSystem::findGrowth(StringRef ancestor,
                                                StringRef descendant,
                                                Budget &budget) {
  ancestorSoup.decode(unpack(ancestor));
  if (ancestorSoup.componentCount() >= load(descendant).componentCount())
    return std::nullopt;
  Addition addition(ancestorSoup, soup);
  if (!addition.find(budget))
    return std::nullopt;
  return Growth{addition.judge(program, inertSteps),
                ancestorSoup.freeCount + ancestorSoup.privateCount,
                addition.holdsPoolName(universe)};
}

/// The private names that the addition shares with the rest are shown as free,
/// since a restriction would make it look dead.
std::string ProcessSystem::describeGrowth(StringRef ancestor,
                                          StringRef descendant) {
  ancestorSoup.decode(unpack(ancestor));
  Addition addition(ancestorSoup, load(descendant));
  Budget budget;
  addition.find(budget);
  for (Name &word : addition.added.words)
    if (word.isPrivate() && addition.isShared(word))
      word = Name::free(soup.freeCount + word.index());

  FreshSpellings spellings;
  for (uint32_t i = 0; i < universe.fixedCount(); ++i)
    spellings.reserve(defaultSpelling(universe, Name::fixed(i)));
  for (uint32_t i = 0; i < soup.freeCount; ++i)
    spellings.reserve(defaultSpelling(universe, Name::free(i)));
  auto spell = [&](Name name) {
    if (name.isFixed() || name.index() < soup.freeCount)
      return defaultSpelling(universe, name);
    return spellings.takeShort(findSourceSpelling(
        program, soup, Name::priv(name.index() - soup.freeCount)));
  };
  std::optional<std::string> term =
      decompile(addition.added, recognizer(), spell, mostNodesInBriefTerm);
  return term ? "'" + *term + "'"
              : counted(addition.added.componentCount(), "component");
}
