#include "Semantics/Process/State/Soup.h"

#include "Semantics/Encoding.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static void mergeByHashing(Soup &soup) {
  llvm::StringMap<Atom *> seen;
  for (Atom &atom : soup.atoms) {
    auto [entry, isNew] =
        seen.try_emplace(bytesOfWords(soup.wordsOf(atom)), &atom);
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
