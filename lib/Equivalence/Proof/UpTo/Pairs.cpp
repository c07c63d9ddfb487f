#include "Equivalence/Proof/UpTo/Pairs.h"

#include "Semantics/Process/Steps/Offers.h"
#include "Support/Algorithms.h"

#include "llvm/ADT/DenseMap.h"

using namespace rtmpi;
using namespace rtmpi::equiv::upto;
using sem::Atom;
using sem::Head;
using sem::Soup;

/// What a canonical form costs, in the unit of the budget.
static size_t costOf(const Soup &soup) {
  return 10 + 10 * soup.atoms.size() + 3 * soup.words.size();
}

static void addWord(Soup &soup, Name word) {
  soup.words.push_back(word);
  if (word.isFixed())
    return;
  uint32_t &count = word.isFree() ? soup.freeCount : soup.privateCount;
  count = std::max(count, word.index() + 1);
}

uint32_t equiv::upto::countNames(const Pair &pair, Name sample) {
  uint32_t count = 0;
  for (const Side &side : pair.sides)
    for (const Component &component : side)
      for (Name name : component.names)
        if (name.kindBits() == sample.kindBits())
          count = std::max(count, name.index() + 1);
  return count;
}

MouldId Moulds::intern(StringRef state) {
  MouldId id = ids.intern(state);
  if (id.index() < moulds.size())
    return id;
  Mould mould;
  mould.soup.decode(state);
  for (uint32_t atom = 0; atom < mould.soup.atoms.size(); ++atom)
    sem::forEachOffer(program, mould.soup, atom, [&](sem::Offer offer) {
      const sem::CompiledPrefix &prefix = program.prefixes[offer.prefix];
      mould.family += sem::mixColours(offer.prefix.index(), 0);
      if (prefix.kind != ActionKind::Tau)
        mould.offers.emplace_back(prefix.kind, prefix.objects.size(),
                                  sem::channelOf(program, mould.soup, offer));
    });
  return moulds.add(std::move(mould));
}

/// The names that the atoms do not bind become the free names of the mould.
Component Moulds::makeComponent(ArrayRef<uint32_t> atoms,
                                ArrayRef<Name> freeNames) {
  part.clear();
  SmallVector<Name> outer;
  llvm::SmallDenseMap<uint32_t, Name, 8> renamed;
  auto rename = [&](Name word) {
    auto [entry, isNew] = renamed.try_emplace(word.bits());
    if (isNew && word.isPrivate() && isInner[word.index()]) {
      entry->second = part.newPrivate();
    } else if (isNew) {
      entry->second = Name::free(outer.size());
      outer.push_back(word.isFree() ? freeNames[word.index()] : word);
    }
    return entry->second;
  };
  for (uint32_t id : atoms) {
    Atom atom = whole.atoms[id];
    part.startAtom(atom.size, whole.headOf(atom).isOwned() ? atom.count : 1);
    for (Name word : whole.wordsOf(atom))
      addWord(part, word.isFixed() ? word : rename(word));
  }
  budget.spend(costOf(part));
  sem::Target mould = canonicalizer.canonicalize(part);
  Component component{intern(mould.state), {}};
  for (Name name : mould.names)
    component.names.push_back(outer[name.index()]);
  return component;
}

Side Moulds::takeApart(sem::Target state) {
  whole.decode(state.state);
  budget.spend(costOf(whole));
  isInner.assign(whole.privateCount, false);
  for (Atom atom : whole.atoms)
    if (whole.headOf(atom).kind() != Head::Choice)
      isInner[whole.subjectOf(atom).index()] = true;

  Side side;
  sem::ScopeTree tree(whole);
  for (uint32_t root : tree.roots()) {
    uint32_t copies = whole.atoms[root].count;
    if (!budget.spend(size_t{10} * copies))
      break;
    SmallVector<uint32_t> atoms = tree.descendantsOf(root);
    atoms.push_back(root);
    side.insert(side.end(), copies, makeComponent(atoms, state.names));
  }
  std::sort(side.begin(), side.end());
  return side;
}

sem::Target Moulds::assemble(const Side &side) {
  whole.clear();
  uint32_t firstInner = countPrivate({{side, {}}});
  for (const Component &component : side) {
    const Soup &mould = moulds[component.mould].soup;
    for (Atom atom : mould.atoms) {
      whole.startAtom(atom.size, atom.count);
      for (Name word : mould.wordsOf(atom))
        addWord(whole, word.isFixed()  ? word
                       : word.isFree() ? component.names[word.index()]
                                       : Name::priv(firstInner + word.index()));
    }
    firstInner += mould.privateCount;
  }
  whole.mergeEqualAtoms(0);
  budget.spend(costOf(whole));
  return canonicalizer.canonicalize(whole);
}

// The key is a soup with an atom for each component. Its first word tells the
// mould and the side.
StringRef Moulds::keyOf(const Pair &pair) {
  whole.clear();
  for (unsigned side : {0, 1}) {
    for (const Component &component : pair.sides[side]) {
      whole.startAtom(1 + component.names.size(), 1);
      addWord(whole, Name::marker(2 * component.mould.index() + side));
      for (Name name : component.names)
        addWord(whole,
                name.isFree() ? name : Name::priv(2 * name.index() + side));
    }
  }
  whole.mergeEqualAtoms(0);
  budget.spend(costOf(whole));
  return canonicalizer.canonicalize(whole).state;
}

Pair Moulds::pairOf(StringRef key) {
  whole.decode(key);
  Pair pair;
  for (Atom atom : whole.atoms) {
    ArrayRef<Name> words = whole.wordsOf(atom);
    Side &side = pair.sides[words.front().index() % 2];
    side.insert(side.end(), atom.count,
                Component{MouldId(words.front().index() / 2),
                          {words.begin() + 1, words.end()}});
  }
  for (Side &side : pair.sides)
    std::sort(side.begin(), side.end());
  return pair;
}

SmallVector<Moulds::Offer>
Moulds::offersOf(ArrayRef<Component> components) const {
  SmallVector<Offer> offers;
  for (const Component &component : components) {
    budget.spend(2 + 2 * moulds[component.mould].offers.size());
    for (auto [kind, length, channel] : moulds[component.mould].offers) {
      Name name = channel.isFree() ? component.names[channel.index()] : channel;
      if (!name.isPrivate())
        offers.emplace_back(kind, length, name);
    }
  }
  sortUnique(offers);
  return offers;
}
