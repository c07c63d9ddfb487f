// The byte strings that stand for states: numbers in LEB128, one after another.

#pragma once

#include "Semantics/Name.h"

#include "llvm/Support/LEB128.h"

namespace rtmpi::sem {

/// Writes into a buffer that it keeps from one state to the next.
class Encoder {
public:
  /// A hot loop writes through a copy of its own, which can stay in a register.
  struct Cursor {
    void write(uint32_t number) {
      if (LLVM_LIKELY(number < 0x80))
        *next++ = number;
      else
        next += llvm::encodeULEB128(number, next);
    }

    uint8_t *next = nullptr;
  };

  /// Starts a new string of at most `numbers` numbers.
  void start(size_t numbers) {
    if (buffer.size() < numbers * maxBytesPerNumber)
      buffer.resize(numbers * maxBytesPerNumber);
    end.next = buffer.data();
  }

  void write(uint32_t number) { end.write(number); }
  void write(Name name) { write(name.bits()); }
  Cursor cursor() const { return end; }

  /// Valid until the next `start`.
  StringRef bytes() const { return bytesUpTo(end); }
  StringRef bytesUpTo(Cursor last) const {
    return {reinterpret_cast<const char *>(buffer.data()),
            static_cast<size_t>(last.next - buffer.data())};
  }

private:
  static constexpr size_t maxBytesPerNumber = 5;

  std::vector<uint8_t> buffer;
  Cursor end;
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
