#include "Semantics/Process/Net/Net.h"

using namespace rtmpi;
using namespace rtmpi::sem;

void Places::add(const Places &more) {
  for (auto part : more.parts) {
    auto *same = llvm::find_if(
        parts, [&](const auto &each) { return each.first == part.first; });
    if (same == parts.end())
      parts.push_back(part);
    else
      same->second |= part.second;
  }
}

void Places::add(uint32_t place) {
  add(Places{{{place / 64, uint64_t{1} << place % 64}}});
}

StringRef Net::bytesOf(ArrayRef<Name> words) {
  return {reinterpret_cast<const char *>(words.data()),
          words.size() * sizeof(Name)};
}

SmallVector<Name> Net::lookOf(ArrayRef<Name> words) {
  return llvm::to_vector(llvm::map_range(words, [](Name word) {
    return word.isPrivate() ? Name::priv(0) : word;
  }));
}

bool Net::mark(Soup &state, Marking &marking) const {
  SmallVector<Name, 32> names(state.privateCount);
  for (Atom atom : state.atoms) {
    ArrayRef<Name> words = state.wordsOf(atom);
    std::optional<uint32_t> look = looks.find(bytesOf(lookOf(words)));
    if (!look || atom.count != 1)
      return false;
    for (auto [word, name] : llvm::zip(words, namesOfLook[*look]))
      if (name.isPrivate())
        names[word.index()] = name;
  }
  for (Name &word : state.words)
    word = word.isPrivate() ? names[word.index()] : word;
  llvm::sort(names);
  if (!llvm::all_of(names, std::mem_fn(&Name::isPrivate)) ||
      std::adjacent_find(names.begin(), names.end()) != names.end())
    return false;
  marking.assign(wordCount(), 0);
  marking[0] = 1;
  return llvm::all_of(state.atoms, [&](Atom atom) {
    auto place = placeNumbers.find(bytesOf(state.wordsOf(atom)));
    if (place)
      marking[*place / 64] |= uint64_t{1} << *place % 64;
    return place.has_value();
  });
}
