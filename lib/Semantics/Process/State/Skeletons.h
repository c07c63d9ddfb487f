// Packs a process state into the number of its skeleton and its visible names.
//
// The *skeleton* of a state is the state with a zero for each fixed or free
// name that takes one byte. No other byte of a state is zero. Skeletons are
// numbered from 1 until their table is full. A state with any other skeleton is
// packed as a 0 and its own bytes. A skeleton keeps its number or its lack of
// one, so two states are equal exactly if their packed forms are.
//
// The numbers depend on the timing of threads, so nothing may show them.

#pragma once

#include "Semantics/Process/State/Soup.h"
#include "Semantics/StateStore.h"

#include "llvm/Support/LEB128.h"

#include <cstring>
#include <memory>
#include <mutex>

namespace rtmpi::sem {

/// Each thread has its own copy of the table, and locks only to add to it.
class Skeletons {
  struct Shared {
    std::mutex mutex;
    StateStore all;
  };

public:
  static constexpr uint32_t none = 0;
  /// A longer state seldom shares its skeleton, and would soon fill the table.
  static constexpr size_t longest = 1000;

  struct Parts {
    uint32_t skeleton;
    /// A byte for each zero of the skeleton, or else the whole state.
    StringRef rest;
  };

  explicit Skeletons(size_t mostBytes, std::shared_ptr<Shared> shared =
                                           std::make_shared<Shared>())
      : mostBytes(mostBytes), shared(std::move(shared)) {}
  /// Gives the same numbers, on another thread.
  Skeletons fork() const { return Skeletons(mostBytes, shared); }

  /// Gives `none` if there is no room for it.
  uint32_t numberOf(StringRef skeleton) {
    std::optional<uint32_t> id = known.find(skeleton);
    if (!id && !hasFilledUp && skeleton.size() <= longest) {
      std::lock_guard lock(shared->mutex);
      if (shared->all.memoryUsed() <= mostBytes)
        shared->all.intern(skeleton);
      hasFilledUp = shared->all.memoryUsed() > mostBytes;
      while (known.size() < shared->all.size())
        known.intern(shared->all[known.size()]);
      id = known.find(skeleton);
    }
    return id ? *id + 1 : none;
  }

  /// The results of these two are valid until the next call of either.
  Parts split(StringRef state) {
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

  StringRef pack(StringRef state) {
    auto [skeleton, rest] = split(state);
    output.resize_for_overwrite(llvm::getULEB128Size(skeleton));
    llvm::encodeULEB128(skeleton, reinterpret_cast<uint8_t *>(output.data()));
    output.append(rest.begin(), rest.end());
    return {output.data(), output.size()};
  }

  static Parts partsOf(StringRef packed) {
    unsigned size = 0;
    uint32_t skeleton = llvm::decodeULEB128(packed.bytes_begin(), &size);
    return {skeleton, packed.drop_front(size)};
  }

  /// The result may point into the argument, and lasts until the next call.
  StringRef unpack(StringRef packed) {
    auto [skeleton, rest] = partsOf(packed);
    if (skeleton == none)
      return rest;
    unpacked = (*this)[skeleton];
    char *next = unpacked.data();
    for (char name : rest) {
      next += std::strlen(next);
      *next++ = name;
    }
    return unpacked;
  }

  StringRef operator[](uint32_t skeleton) const {
    return shared->all[skeleton - 1];
  }

private:
  static uint32_t readNumber(uint8_t *&next) {
    if (*next < 0x80)
      return *next++;
    unsigned size = 0;
    uint32_t number = llvm::decodeULEB128(next, &size);
    next += size;
    return number;
  }

  size_t mostBytes;
  std::shared_ptr<Shared> shared;
  StateStore known;
  bool hasFilledUp = false;
  SmallVector<char, 0> blanked, names, output;
  std::string unpacked;
};

} // namespace rtmpi::sem
