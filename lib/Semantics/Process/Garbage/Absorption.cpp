// The laws by which a replication swallows its copies: `!P | P` and `!P | !P`
// are `!P`.
//
// `!P` acts as an unlimited supply of copies of P (see Distribution.cpp). One
// more copy, or a second supply, leaves the supply as it was. A copy must be
// exact: its local names may occur nowhere else in the state.
//
// A replicated choice is one atom, and its copy is the same words without the
// mark. Any other replication is a scope tree, for which the steps are:
//
// 1. Find its *shared* names: the private ones that it holds but does not bind.
// 2. Split the state into parts that are connected by the other private names.
//    The body is connected by those too, so a copy of it is one whole part.
// 3. Drop each part that has the canonical form of the body or of the tree,
//    where shared and free names count as constants.

#include "Semantics/Process/Garbage/Collector.h"

#include "llvm/ADT/IntEqClasses.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// One of 64 classes of prefixes, as a bit.
static uint64_t bitOf(Head head) {
  return uint64_t{1} << head.prefix().index() % 64;
}

void Collector::absorbChoices(Soup &soup) {
  auto isBefore = [&](Atom left, Atom right) {
    Name leftHead = soup.headOf(left).replicated();
    Name rightHead = soup.headOf(right).replicated();
    if (leftHead != rightHead)
      return leftHead < rightHead;
    ArrayRef<Name> first = soup.wordsOf(left), second = soup.wordsOf(right);
    return std::lexicographical_compare(first.begin() + 1, first.end(),
                                        second.begin() + 1, second.end());
  };
  hasComparedVisibleNames = true;
  std::sort(replicated.begin(), replicated.end(), isBefore);
  for (Atom &atom : soup.atoms) {
    if (atom.count != 0 && !soup.headOf(atom).isReplicated() &&
        std::binary_search(replicated.begin(), replicated.end(), atom,
                           isBefore)) {
      atom.count = 0;
      ++counts.absorbedChoice;
    }
  }
}

/// The canonical form of `atoms` alone. The scope whose link is `unfolded` is
/// left out, and its children stand by themselves.
std::string Collector::keyOf(const Soup &soup, ArrayRef<uint32_t> atoms,
                             const llvm::BitVector &isShared, Name unfolded) {
  part.clear();
  part.privateCount = soup.privateCount;
  for (uint32_t id : atoms) {
    Atom atom = soup.atoms[id];
    Head head = soup.headOf(atom);
    bool isChild = head.isOwned() && soup.ownerOf(atom) == unfolded;
    if (isChild ? head.kind() == Head::LocalName
                : head.isScope() && soup.subjectOf(atom) == unfolded)
      continue;
    part.startAtom(atom.size, atom.count);
    for (Name word : soup.wordsOf(atom)) {
      bool isPinned =
          word.isFree() || (word.isPrivate() && isShared[word.index()]);
      part.words.push_back(isPinned ? Name::marker(word.bits()) : word);
    }
    if (isChild)
      part.disown(part.atoms.back());
  }
  return canonicalizer.canonicalize(part).state.str();
}

static llvm::BitVector findSharedNames(const Soup &soup,
                                       ArrayRef<uint32_t> atoms) {
  llvm::BitVector isShared(soup.privateCount);
  for (uint32_t atom : atoms)
    for (Name word : soup.wordsOf(soup.atoms[atom]))
      if (word.isPrivate())
        isShared.set(word.index());
  for (uint32_t id : atoms)
    if (Atom atom = soup.atoms[id]; soup.headOf(atom).kind() != Head::Choice)
      isShared.reset(soup.subjectOf(atom).index());
  return isShared;
}

static std::vector<SmallVector<uint32_t>>
findParts(const Soup &soup, const llvm::BitVector &isShared) {
  llvm::IntEqClasses connected(soup.atoms.size());
  std::vector<uint32_t> holders(soup.privateCount, ScopeTree::none);
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom) {
    for (Name word : soup.wordsOf(soup.atoms[atom])) {
      if (soup.atoms[atom].count == 0 || !word.isPrivate() ||
          isShared[word.index()])
        continue;
      if (uint32_t other = std::exchange(holders[word.index()], atom);
          other != ScopeTree::none)
        connected.join(other, atom);
    }
  }
  connected.compress();
  std::vector<SmallVector<uint32_t>> parts(connected.getNumClasses());
  for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom)
    if (soup.atoms[atom].count != 0)
      parts[connected[atom]].push_back(atom);
  return parts;
}

/// Parts that differ in this number cannot be copies of each other.
static uint64_t hashChoices(const Soup &soup, ArrayRef<uint32_t> atoms) {
  uint64_t hash = 0;
  for (uint32_t atom : atoms)
    if (Head head = soup.headOf(soup.atoms[atom]); head.kind() == Head::Choice)
      hash += mixColours(head.disowned().bits(), soup.atoms[atom].count);
  return hash;
}

/// `atoms` are those of one tree, whose root comes last.
void Collector::absorbCopies(Soup &soup, ArrayRef<uint32_t> atoms) {
  uint32_t replication = atoms.back();
  llvm::BitVector isShared = findSharedNames(soup, atoms);
  uint64_t hash = hashChoices(soup, atoms);
  std::string whole, body;
  for (ArrayRef<uint32_t> other : findParts(soup, isShared)) {
    if (hashChoices(soup, other) != hash ||
        llvm::is_contained(other, replication))
      continue;
    hasComparedVisibleNames = true;
    if (whole.empty()) {
      whole = keyOf(soup, atoms, isShared);
      body =
          keyOf(soup, atoms, isShared, soup.subjectOf(soup.atoms[replication]));
    }
    std::string key = keyOf(soup, other, isShared);
    if (key != whole && key != body)
      continue;
    ++(key == whole ? counts.mergedCopy : counts.absorbedCopy);
    for (uint32_t atom : other)
      soup.atoms[atom].count = 0;
  }
}

/// Whether each choice of the tree has a namesake outside it, as a copy needs.
/// `sorted` holds the prefixes of all the choices of the state.
static bool mayHaveCopy(const Soup &soup, ArrayRef<uint32_t> atoms,
                        ArrayRef<PrefixId> sorted) {
  return llvm::all_of(atoms, [&](uint32_t atom) {
    Head head = soup.headOf(soup.atoms[atom]);
    if (head.kind() != Head::Choice)
      return true;
    auto [first, last] =
        std::equal_range(sorted.begin(), sorted.end(), head.prefix());
    return last - first > 1;
  });
}

void Collector::absorbInTrees(Soup &soup) {
  SmallVector<PrefixId> prefixes;
  for (Atom atom : soup.atoms)
    if (atom.count != 0 && soup.headOf(atom).kind() == Head::Choice)
      prefixes.push_back(soup.headOf(atom).prefix());
  std::sort(prefixes.begin(), prefixes.end());
  ScopeTree tree(soup);
  for (uint32_t root : tree.roots()) {
    Atom atom = soup.atoms[root];
    if (atom.count == 0 || soup.headOf(atom).kind() != Head::Replication)
      continue;
    SmallVector<uint32_t> atoms = tree.descendantsOf(root);
    atoms.push_back(root);
    if (mayHaveCopy(soup, atoms, prefixes))
      absorbCopies(soup, atoms);
  }
}

void Collector::absorb(Soup &soup) {
  // In most states no prefix is both replicated and not, which these bits show.
  uint64_t replicatedBits = 0, plainBits = 0;
  bool hasTree = false;
  replicated.clear();
  for (Atom &atom : soup.atoms) {
    if (atom.count == 0)
      continue;
    Head head = soup.headOf(atom);
    hasTree |= head.kind() == Head::Replication;
    if (head.isReplicated()) {
      counts.mergedChoice += std::exchange(atom.count, 1) - 1;
      replicated.push_back(atom);
      replicatedBits |= bitOf(head);
    } else {
      plainBits |= bitOf(head);
    }
  }
  if ((replicatedBits & plainBits) != 0)
    absorbChoices(soup);
  if (hasTree)
    absorbInTrees(soup);
}
