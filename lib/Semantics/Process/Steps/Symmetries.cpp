#include "Semantics/Process/Steps/Symmetries.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// The key is the choice, and the continuation's code with the names put in.
std::optional<uint32_t> Symmetries::findTwin(const Program &program,
                                             const Soup &soup, Offer offer,
                                             ArrayRef<Name> names,
                                             uint32_t position) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  auto valueOf = [&](Operand operand) {
    if (operand.isFixed() || operand.index() < prefix.slotCount)
      return evaluate(operand, offer.slotsIn(soup));
    size_t binder = operand.index() - prefix.slotCount;
    return binder < names.size() ? names[binder]
                                 : Name::marker(binder - names.size());
  };

  Encoder &key = twins.key;
  size_t size = 1;
  for (const Instruction &instruction : prefix.continuation.code)
    size += 3 + instruction.operands.size();
  key.start(size);
  key.write(offer.atom);
  for (const Instruction &instruction : prefix.continuation.code) {
    key.write(instruction.op);
    key.write(instruction.argument);
    key.write(instruction.operands.size());
    for (Operand operand : instruction.operands)
      key.write(valueOf(operand));
  }
  return twins.lookUpKey(position);
}

void Symmetries::findBlocks(const Soup &source) {
  uint32_t atomCount = source.atoms.size(), nameCount = 0;
  namesBefore.resize_for_overwrite(atomCount + 1);
  lastHolder.resize_for_overwrite(source.privateCount);
  for (uint32_t atom = 0; atom < atomCount; ++atom) {
    namesBefore[atom] = nameCount;
    for (Name word : source.wordsOf(source.atoms[atom])) {
      if (!word.isPrivate())
        continue;
      lastHolder[word.index()] = atom;
      nameCount = std::max(nameCount, word.index() + 1);
    }
  }
  namesBefore[atomCount] = nameCount;

  blockEnd.resize_for_overwrite(atomCount);
  for (uint32_t atom = atomCount; atom-- > 0;) {
    uint32_t last = atom, end = atom + 1;
    for (uint32_t i = namesBefore[atom]; i < namesBefore[atom + 1]; ++i)
      last = std::max(last, lastHolder[i]);
    while (end <= last)
      end = blockEnd[end];
    blockEnd[atom] = end;
  }
}

/// Scopes are left alone, since the order of their atoms decides which of two
/// equal replications absorbs the other.
bool Symmetries::repeatsBlock(const Soup &source, uint32_t first,
                              uint32_t next) const {
  uint32_t width = blockEnd[first] - first;
  if (blockEnd[next] != next + width)
    return false;
  uint32_t shift = namesBefore[next] - namesBefore[first];
  auto isImage = [&](Name word, Name image) {
    bool isOwn = word.isPrivate() && word.index() >= namesBefore[first];
    return image == (isOwn ? Name::priv(word.index() + shift) : word);
  };
  for (uint32_t i = 0; i < width; ++i) {
    Atom atom = source.atoms[first + i], image = source.atoms[next + i];
    Head head = source.headOf(atom);
    if (head.kind() != Head::Choice || head.isOwned() ||
        atom.count != image.count || atom.size != image.size ||
        !std::equal(source.wordsOf(atom).begin(), source.wordsOf(atom).end(),
                    source.wordsOf(image).begin(), isImage))
      return false;
  }
  return true;
}

void Symmetries::select(const Soup &source) {
  findBlocks(source);
  runs.clear();
  runOf.assign(source.atoms.size(), none);
  for (uint32_t first = 0; first < source.atoms.size(); ++first) {
    uint32_t outer = runOf[first], limit = source.atoms.size();
    if (outer != none) {
      const Run &run = runs[outer];
      limit = run.first + (run.blockOf(first) + 1) * run.width;
    }
    uint32_t width = blockEnd[first] - first, end = first + width;
    while (end + width <= limit && repeatsBlock(source, first, end))
      end += width;
    if (end == first + width)
      continue;
    std::fill(runOf.begin() + first, runOf.begin() + end, runs.size());
    runs.push_back({first, end, width, outer});
  }
}

/// The sender goes to the first block of each of its runs. So does the
/// receiver, or to the second where the sender is in the way.
void Symmetries::moveToFront(uint32_t &sender, uint32_t &receiver) const {
  for (uint32_t id = runOf[sender]; id != none; id = runs[id].outer) {
    const Run &run = runs[id];
    uint32_t block = run.blockOf(sender);
    sender -= block * run.width;
    if (run.holds(receiver) && run.blockOf(receiver) == block)
      receiver -= block * run.width;
    else if (run.holds(receiver) && run.blockOf(receiver) == 0)
      receiver += block * run.width;
  }
  if (receiver == none)
    return;
  for (uint32_t id = runOf[receiver]; id != none; id = runs[id].outer) {
    const Run &run = runs[id];
    uint32_t block = run.blockOf(receiver), front = run.holds(sender) ? 1 : 0;
    if (block > front)
      receiver -= (block - front) * run.width;
  }
}

std::optional<uint32_t> Symmetries::find(Offer offer,
                                         std::optional<Offer> receiver,
                                         ArrayRef<Name> names,
                                         uint32_t position) {
  if (runs.empty() || (runOf[offer.atom] == none &&
                       (!receiver || runOf[receiver->atom] == none)))
    return std::nullopt;
  uint32_t partner = receiver ? receiver->atom : none;
  moveToFront(offer.atom, partner);
  Encoder &key = mirrors.key;
  key.start(4 + names.size());
  key.write(offer.atom);
  key.write(offer.position);
  key.write(receiver ? partner + 1 : 0);
  key.write(receiver ? receiver->position : 0);
  for (Name name : names)
    key.write(name);
  return mirrors.lookUpKey(position);
}

void Symmetries::retract(uint32_t position) {
  auto &[stepOfKey, key] = mirrors;
  if (auto entry = stepOfKey.find(key.bytes());
      entry != stepOfKey.end() && entry->second == position)
    stepOfKey.erase(entry);
}
