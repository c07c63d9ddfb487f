// The byte strings that stand for states: numbers in LEB128, one after another.

#pragma once

#include "Semantics/Name.h"

#include "llvm/Support/LEB128.h"

namespace rtmpi::sem {

/// Writes into a buffer that it keeps from one state to the next.
class Encoder {
public:
  /// Starts a new string of at most `numbers` numbers.
  void start(size_t numbers) {
    if (buffer.size() < numbers * maxBytesPerNumber)
      buffer.resize(numbers * maxBytesPerNumber);
    end = buffer.data();
  }

  void write(uint32_t number) {
    if (LLVM_LIKELY(number < 0x80))
      *end++ = number;
    else
      end += llvm::encodeULEB128(number, end);
  }
  void write(Name name) { write(name.bits()); }

  /// Valid until the next `start`.
  StringRef bytes() const {
    return {reinterpret_cast<const char *>(buffer.data()),
            static_cast<size_t>(end - buffer.data())};
  }

private:
  static constexpr size_t maxBytesPerNumber = 5;

  std::vector<uint8_t> buffer;
  uint8_t *end = nullptr;
};

class Decoder {
public:
  explicit Decoder(StringRef bytes)
      : next(bytes.bytes_begin()), end(bytes.bytes_end()) {}

  bool atEnd() const { return next == end; }

  uint32_t number() {
    if (LLVM_LIKELY(*next < 0x80))
      return *next++;
    unsigned length = 0;
    uint64_t value = llvm::decodeULEB128(next, &length);
    next += length;
    return value;
  }
  Name name() { return Name::fromBits(number()); }

private:
  const uint8_t *next, *end;
};

} // namespace rtmpi::sem
