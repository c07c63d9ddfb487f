// Steps through text that is UTF-8 except for stray bytes.

#pragma once

#include "Support/LLVM.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

namespace rtmpi {

struct Character {
  /// A byte that is not UTF-8 has this code plus its value: a lone surrogate,
  /// which no valid text holds.
  static constexpr uint32_t strayByteBase = 0xDC00;

  uint32_t code;
  unsigned size;

  bool isStrayByte() const { return (code & ~0xFFU) == strayByteBase; }
  /// `U+00E9`, or `0xE9` for a stray byte.
  std::string notation() const {
    if (isStrayByte())
      return "0x" + llvm::utohexstr(code - strayByteBase);
    std::string digits = llvm::utohexstr(code);
    return "U+" + std::string(digits.size() < 4 ? 4 - digits.size() : 0, '0') +
           digits;
  }
};

/// `text` must not be empty.
inline Character firstCharacter(StringRef text) {
  const llvm::UTF8 *next = text.bytes_begin();
  llvm::UTF32 code = *next;
  if (code < 0x80)
    return {code, 1};
  if (llvm::convertUTF8Sequence(&next, text.bytes_end(), &code,
                                llvm::strictConversion) != llvm::conversionOK)
    return {Character::strayByteBase + *text.bytes_begin(), 1};
  return {code, static_cast<unsigned>(next - text.bytes_begin())};
}

inline bool isUtf8(StringRef text) {
  const llvm::UTF8 *start = text.bytes_begin();
  return llvm::isLegalUTF8String(&start, text.bytes_end()) != 0;
}

/// Removes the first character of `text`, which must not be empty.
inline StringRef takeCharacter(StringRef &text) {
  StringRef taken = text.take_front(firstCharacter(text).size);
  text = text.drop_front(taken.size());
  return taken;
}

} // namespace rtmpi
