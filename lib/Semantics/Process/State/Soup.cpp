#include "Semantics/Process/State/Soup.h"

#include "Semantics/Encoding.h"

#include "llvm/ADT/StringMap.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Atom Soup::copy(Atom atom) {
  auto offset = static_cast<uint32_t>(words.size());
  words.resize(offset + atom.size);
  std::copy_n(words.begin() + atom.offset, atom.size, words.begin() + offset);
  return {offset, atom.size, atom.count};
}

Atom Soup::copyOwned(Atom atom, Name owner) {
  Atom owned = copy(atom);
  words[owned.offset] = headOf(owned).owned();
  words.push_back(owner);
  ++owned.size;
  return owned;
}

void Soup::disown(Atom &atom) {
  words[atom.offset] = headOf(atom).disowned();
  --atom.size;
}

Atom Soup::makeScope(Head::Kind kind, Name subject) {
  words.append({Head(kind).word(), subject});
  return {static_cast<uint32_t>(words.size() - 2), 2, 1};
}

static void mergeByHashing(Soup &soup) {
  llvm::StringMap<Atom *> seen;
  for (Atom &atom : soup.atoms) {
    ArrayRef<Name> words = soup.wordsOf(atom);
    StringRef bytes(reinterpret_cast<const char *>(words.data()),
                    words.size() * sizeof(Name));
    auto [entry, isNew] = seen.try_emplace(bytes, &atom);
    if (!isNew)
      entry->second->count += std::exchange(atom.count, 0);
  }
}

void Soup::mergeEqualAtoms(size_t first) {
  if (atoms.size() - first > mostToScanFor)
    return mergeByHashing(*this);
  for (Atom *atom = atoms.begin() + first; atom != atoms.end(); ++atom) {
    Atom *equal = std::find_if(atoms.begin(), atom, [&](Atom earlier) {
      return earlier.size == atom->size && wordsOf(earlier) == wordsOf(*atom);
    });
    if (equal != atom)
      equal->count += std::exchange(atom->count, 0);
  }
}

uint64_t Soup::componentCount() const {
  uint64_t total = 0;
  for (Atom atom : atoms)
    total += headOf(atom).isOwned() ? 0 : atom.count;
  return total;
}

void Soup::clear() {
  words.clear();
  atoms.clear();
  freeCount = privateCount = 0;
}

// This is the inverse of Canonicalizer::encode.
void Soup::decode(StringRef state) {
  atoms.clear();
  words.resize_for_overwrite(state.size());
  Name *all = words.data();
  uint32_t size = 0, frees = 0, privates = 0;
  for (Decoder decoder(state); !decoder.atEnd();) {
    AtomHeader header = AtomHeader::decode(decoder.number());
    uint32_t count = header.hasCount ? decoder.number() : 1;
    atoms.emplace_back() = {size, header.size, count};
    for (uint32_t end = size + header.size; size < end; ++size) {
      Name word = all[size] = decoder.name();
      frees += word == Name::free(frees) ? 1 : 0;
      privates += word == Name::priv(privates) ? 1 : 0;
    }
  }
  words.truncate(size);
  freeCount = frees;
  privateCount = privates;
}
