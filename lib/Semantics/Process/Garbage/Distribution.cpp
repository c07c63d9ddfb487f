// The laws that take a replication apart: `!(P | Q)` is `!P | !Q`, and `!!P` is
// `!P`. The spawner already drops `!0`, which has no step.
//
// A step of `!P` is a step of one or two copies of P, which leaves `!P` beside
// the result. So `!P` acts just as an unlimited supply of copies of P does, and
// two terms are strongly bisimilar if they supply the same components. Both
// sides of the first law supply P and Q. In the second, `!!P` supplies `!P`,
// whose own steps are those of copies of P, and leave behind only further `!P`.

#include "Semantics/Process/Garbage/Collector.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/IntEqClasses.h"

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

using Atoms = SmallVector<uint32_t, 2>;

class Distributor {
public:
  Distributor(Soup &soup, LawCounts &counts)
      : soup(soup), counts(counts), tree(soup) {
    for (uint32_t atom = 0; atom < soup.atoms.size(); ++atom)
      children.emplace_back(tree.childrenOf(atom).begin(),
                            tree.childrenOf(atom).end());
  }

  bool run(size_t first) {
    bool hasChanged = false;
    for (uint32_t root : tree.roots()) {
      if (root < first)
        continue;
      SmallVector<uint32_t> atoms{root};
      atoms.append(tree.descendantsOf(root));
      // Inner replications go first, so that their parts move out further.
      for (uint32_t atom : llvm::reverse(atoms))
        if (headOf(atom).kind() == Head::Replication)
          hasChanged |= distribute(atom);
    }
    return hasChanged;
  }

private:
  Head headOf(uint32_t atom) const { return soup.headOf(soup.atoms[atom]); }

  /// Groups the children by the local names that they, or atoms below them,
  /// hold.
  std::vector<Atoms> findParts(uint32_t replication) const {
    const Atoms &body = children[replication];
    llvm::SmallDenseMap<uint32_t, unsigned> declarationOf;
    for (unsigned i = 0; i < body.size(); ++i)
      if (headOf(body[i]).kind() == Head::LocalName)
        declarationOf[soup.subjectOf(soup.atoms[body[i]]).bits()] = i;

    llvm::IntEqClasses connected(body.size());
    for (unsigned i = 0; i < body.size() && !declarationOf.empty(); ++i) {
      for (Atoms pending{body[i]}; !pending.empty();) {
        uint32_t atom = pending.pop_back_val();
        pending.append(children[atom]);
        for (Name word : soup.wordsOf(soup.atoms[atom]))
          if (auto found = declarationOf.find(word.bits());
              found != declarationOf.end())
            connected.join(i, found->second);
      }
    }
    connected.compress();
    std::vector<Atoms> parts(connected.getNumClasses());
    for (unsigned i = 0; i < body.size(); ++i)
      parts[connected[i]].push_back(body[i]);
    return parts;
  }

  bool distribute(uint32_t replication) {
    std::vector<Atoms> parts = findParts(replication);
    if (parts.size() == 1 &&
        (parts.front().size() > 1 ||
         headOf(parts.front().front()).kind() == Head::Sum))
      return false;
    counts.distributed += parts.size() > 1 ? 1 : 0;
    uint32_t owner = tree.parentOf(replication);
    if (owner != ScopeTree::none)
      children[owner].erase(llvm::find(children[owner], replication));
    soup.atoms[replication].count = 0;
    for (const Atoms &part : parts)
      move(replicate(part), owner);
    return true;
  }

  /// Gives the atom that stands for `!part`.
  uint32_t replicate(const Atoms &part) {
    Head head = headOf(part.front());
    if (part.size() > 1 || head.kind() == Head::Sum) {
      soup.atoms.push_back(
          soup.makeScope(Head::Replication, soup.newPrivate()));
      children.emplace_back();
      for (uint32_t atom : part)
        move(atom, soup.atoms.size() - 1);
      return soup.atoms.size() - 1;
    }
    if (head.isReplicated() || head.kind() == Head::Replication) {
      ++counts.flattened;
    } else {
      Atom &choice = soup.atoms[part.front()];
      choice = soup.copy(choice);
      soup.words[choice.offset] = head.replicated();
    }
    return part.front();
  }

  /// `owner` may be `ScopeTree::none`. The words are copied, as others may
  /// share them.
  void move(uint32_t id, uint32_t owner) {
    Atom atom = soup.atoms[id];
    if (headOf(id).isOwned())
      soup.disown(atom = soup.copy(atom));
    if (owner != ScopeTree::none) {
      atom = soup.copyOwned(atom, soup.subjectOf(soup.atoms[owner]));
      children[owner].push_back(id);
    }
    soup.atoms[id] = atom;
  }

  Soup &soup;
  LawCounts &counts;
  const ScopeTree tree;
  /// Unlike those of `tree`, these follow the changes.
  std::vector<Atoms> children;
};

} // namespace

bool Collector::distribute(Soup &soup, size_t first) {
  bool hasReplication =
      llvm::any_of(llvm::drop_begin(soup.atoms, first), [&](Atom atom) {
        return soup.headOf(atom).kind() == Head::Replication;
      });
  return hasReplication && Distributor(soup, counts).run(first);
}
