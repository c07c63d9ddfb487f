#include "Semantics/Simulation/Situation.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Situation Situation::after(const Target &target, ArrayRef<Binding> names) {
  Situation result{target.state.str(), {}};
  llvm::BitVector isDropped(names.size(), true);
  for (Name name : target.names) {
    bool isNew = name.index() >= names.size();
    result.names.push_back(isNew ? Binding() : names[name.index()]);
    if (!isNew)
      isDropped.reset(name.index());
  }
  for (unsigned index : isDropped.set_bits())
    if (WordId dropped = names[index].word; dropped.isValid())
      for (auto &[word, excluded] : result.names)
        if (!word.isValid() && !llvm::is_contained(excluded, dropped))
          excluded.insert(llvm::lower_bound(excluded, dropped), dropped);
  return result;
}

bool Situation::mentions(WordId word) const {
  return word.isValid() && llvm::any_of(names, [&](const Binding &name) {
           return name.word == word || llvm::is_contained(name.excluded, word);
         });
}

std::string Situation::key() const {
  size_t numbers = 2;
  for (const Binding &name : names)
    numbers += 2 + name.excluded.size();
  Encoder encoder;
  encoder.start(numbers);
  encoder.write(state.size());
  encoder.write(names.size());
  for (const Binding &name : names) {
    encoder.write(name.word.index() + 1);
    encoder.write(name.excluded.size());
    for (WordId word : name.excluded)
      encoder.write(word.index());
  }
  return encoder.bytes().str() + state;
}

Situation Situation::decode(StringRef key) {
  Decoder decoder(key);
  Situation result{key.take_back(decoder.number()).str(), {}};
  result.names.resize(decoder.number());
  for (Binding &name : result.names) {
    name.word = WordId(decoder.number() - 1);
    name.excluded.resize(decoder.number());
    for (WordId &word : name.excluded)
      word = WordId(decoder.number());
  }
  return result;
}

bool sem::bindName(std::vector<Binding> &names, uint32_t index, WordId word) {
  names.resize(std::max<size_t>(names.size(), index + 1));
  Binding &name = names[index];
  if (name.word.isValid())
    return name.word == word;
  if (llvm::is_contained(name.excluded, word) ||
      llvm::any_of(names,
                   [&](const Binding &other) { return other.word == word; }))
    return false;
  name = {word, {}};
  return true;
}
