#include "Semantics/Process/State/Soup.h"

#include "llvm/ADT/DenseMap.h"

using namespace rtmpi;
using namespace rtmpi::sem;

ScopeTree::ScopeTree(const Soup &soup)
    : parents(soup.atoms.size(), none), children(soup.atoms.size() + 1) {
  std::vector<uint32_t> scopeOfLink(soup.privateCount, none);
  for (uint32_t i = 0; i < soup.atoms.size(); ++i) {
    Atom atom = soup.atoms[i];
    if (atom.count != 0 && soup.headOf(atom).kind() != Head::Choice)
      scopeOfLink[soup.subjectOf(atom).index()] = i;
  }
  for (uint32_t i = 0; i < soup.atoms.size(); ++i) {
    Atom atom = soup.atoms[i];
    if (atom.count == 0)
      continue;
    if (soup.headOf(atom).isOwned())
      parents[i] = scopeOfLink[soup.ownerOf(atom).index()];
    (parents[i] == none ? children.back() : children[parents[i]]).push_back(i);
  }
}

SmallVector<uint32_t> ScopeTree::descendantsOf(uint32_t atom) const {
  SmallVector<uint32_t> found(children[atom].begin(), children[atom].end());
  for (size_t next = 0; next < found.size(); ++next)
    found.append(children[found[next]]);
  return found;
}

/// Replaces a sum by one of its summands. Returns where `tracked` is then.
static uint32_t chooseSummand(Soup &soup, const ScopeTree &tree,
                              uint32_t summand, uint32_t tracked) {
  uint32_t sum = tree.parentOf(summand);
  for (uint32_t rival : tree.childrenOf(sum)) {
    soup.atoms[rival].count = 0;
    if (rival != summand)
      for (uint32_t atom : tree.descendantsOf(rival))
        soup.atoms[atom].count = 0;
  }
  soup.atoms[sum].count = 0;
  for (uint32_t child : tree.childrenOf(summand)) {
    if (child == tracked)
      tracked = soup.atoms.size();
    soup.atoms.push_back(soup.copy(soup.atoms[child]));
    soup.disown(soup.atoms.back());
    soup.atoms[child].count = 0;
  }
  return tracked;
}

/// Adds a copy of a replication's body. Returns where that has `tracked`.
static uint32_t unfold(Soup &soup, const ScopeTree &tree, uint32_t replication,
                       uint32_t tracked, SmallVectorImpl<Name> *patterns) {
  SmallVector<uint32_t> body = tree.descendantsOf(replication);
  llvm::SmallDenseMap<uint32_t, Name> renaming;
  for (uint32_t original : body)
    if (Atom atom = soup.atoms[original];
        soup.headOf(atom).kind() != Head::Choice) {
      renaming[soup.subjectOf(atom).bits()] = soup.newPrivate();
      if (patterns)
        patterns->push_back(soup.subjectOf(atom));
    }

  for (uint32_t original : body) {
    bool isChild = tree.parentOf(original) == replication;
    if (isChild && soup.headOf(soup.atoms[original]).kind() == Head::LocalName)
      continue;
    Atom copy = soup.copy(soup.atoms[original]);
    for (Name &word : llvm::drop_begin(soup.words, copy.offset))
      if (auto found = renaming.find(word.bits()); found != renaming.end())
        word = found->second;
    if (isChild)
      soup.disown(copy);
    if (original == tracked)
      tracked = soup.atoms.size();
    soup.atoms.push_back(copy);
  }
  return tracked;
}

uint32_t sem::bringToTop(Soup &soup, uint32_t atom, Budget &budget,
                         SmallVectorImpl<Name> *patterns) {
  constexpr unsigned ordinaryDepth = 8;
  for (unsigned depth = 0; soup.headOf(soup.atoms[atom]).isOwned(); ++depth) {
    if (depth >= ordinaryDepth && !budget.spend(soup.atoms.size()))
      return ScopeTree::none;
    ScopeTree tree(soup);
    uint32_t below = atom, root = tree.parentOf(atom);
    while (tree.parentOf(root) != ScopeTree::none)
      below = std::exchange(root, tree.parentOf(root));
    atom = soup.headOf(soup.atoms[root]).kind() == Head::Sum
               ? chooseSummand(soup, tree, below, atom)
               : unfold(soup, tree, root, atom, patterns);
  }
  return atom;
}
