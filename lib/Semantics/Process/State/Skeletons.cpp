#include "Semantics/Process/State/Skeletons.h"

#include "Semantics/Process/State/Soup.h"

#include <cstring>
#include <mutex>

using namespace rtmpi;
using namespace rtmpi::sem;

struct Skeletons::Shared {
  bool isFull() const { return all.memoryUsed() > mostBytes; }

  std::mutex mutex;
  StateStore all;
  size_t mostBytes = 0;
};

Skeletons::Skeletons(size_t mostBytes) : shared(std::make_shared<Shared>()) {
  shared->mostBytes = mostBytes;
}

void Skeletons::catchUp() {
  std::lock_guard lock(shared->mutex);
  while (known.size() < shared->all.size())
    known.intern(shared->all[known.size()]);
  hasFilledUp = shared->isFull();
}

uint32_t Skeletons::numberOf(StringRef skeleton) {
  std::optional<uint32_t> id = known.find(skeleton);
  if (!id && !hasFilledUp && skeleton.size() <= longest) {
    if (std::lock_guard lock(shared->mutex); !shared->isFull())
      shared->all.intern(skeleton);
    catchUp();
    id = known.find(skeleton);
  }
  return id ? *id + 1 : none;
}

static uint32_t readNumber(uint8_t *&next) {
  if (*next < 0x80)
    return *next++;
  unsigned size = 0;
  uint32_t number = llvm::decodeULEB128(next, &size);
  next += size;
  return number;
}

Skeletons::Parts Skeletons::split(StringRef state) {
  if (state.size() > longest)
    return {none, state};
  blanked.assign(state.begin(), state.end());
  names.resize_for_overwrite(state.size());
  char *name = names.data();
  auto *next = reinterpret_cast<uint8_t *>(blanked.data());
  for (const uint8_t *end = next + state.size(); next != end;) {
    AtomHeader header = AtomHeader::decode(readNumber(next));
    if (header.hasCount)
      readNumber(next);
    for (uint32_t i = 0; i < header.size; ++i) {
      uint8_t word = *next;
      if (word >= 0x80) {
        readNumber(next);
        continue;
      }
      uint8_t isVisible = Name::fromBits(word).isVisible() ? 1 : 0;
      *name = static_cast<char>(word);
      name += isVisible;
      *next++ = word & (isVisible - 1);
    }
  }
  uint32_t skeleton = numberOf({blanked.data(), blanked.size()});
  return {skeleton, skeleton == none
                        ? state
                        : StringRef(names.data(), name - names.data())};
}

StringRef Skeletons::pack(StringRef state) {
  auto [skeleton, rest] = split(state);
  output.resize_for_overwrite(llvm::getULEB128Size(skeleton));
  llvm::encodeULEB128(skeleton, reinterpret_cast<uint8_t *>(output.data()));
  output.append(rest.begin(), rest.end());
  return {output.data(), output.size()};
}

StringRef Skeletons::unpack(StringRef packed, std::string &buffer) {
  auto [skeleton, rest] = partsOf(packed);
  if (skeleton == none)
    return rest;
  buffer = (*this)[skeleton];
  char *next = buffer.data();
  for (char name : rest) {
    next += std::strlen(next);
    *next++ = name;
  }
  return buffer;
}
