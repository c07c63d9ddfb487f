#include "Support/Source.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace rtmpi;

namespace {

/// UTF-16 or UTF-32.
struct WideEncoding {
  /// The code unit at the front of `bytes`.
  uint32_t unit(StringRef bytes) const {
    uint32_t value = 0;
    for (unsigned i = 0; i != unitSize; ++i)
      value =
          value << 8 | bytes.bytes_begin()[isBigEndian ? i : unitSize - 1 - i];
    return value;
  }

  unsigned unitSize;
  bool isBigEndian;
};

/// The wider ones come first: the mark of UTF-32 can pass for that of UTF-16.
constexpr WideEncoding wideEncodings[] = {
    {4, false}, {4, true}, {2, false}, {2, true}};
constexpr uint32_t byteOrderMark = 0xFEFF;

/// Whether the text starts with a byte-order mark, or is mostly ASCII when read
/// this way. UTF-8 never is, short of half its bytes being zero.
bool isEncodedIn(WideEncoding encoding, StringRef bytes) {
  size_t units = std::min<size_t>(bytes.size() / encoding.unitSize, 1024);
  if (units != 0 && encoding.unit(bytes) == byteOrderMark)
    return true;
  size_t ascii = 0;
  for (size_t i = 0; i != units; ++i) {
    uint32_t unit = encoding.unit(bytes.drop_front(i * encoding.unitSize));
    ascii += unit != 0 && unit < 0x80 ? 1 : 0;
  }
  return ascii * 2 > units;
}

/// Removes one character from `bytes`; gives nothing if it is cut short.
std::optional<uint32_t> takeCodePoint(WideEncoding encoding, StringRef &bytes) {
  if (bytes.size() < encoding.unitSize)
    return std::nullopt;
  uint32_t code = encoding.unit(bytes);
  bytes = bytes.drop_front(encoding.unitSize);
  if (encoding.unitSize == 4 || (code & 0xFC00) != 0xD800)
    return code;
  if (bytes.size() < 2 || (encoding.unit(bytes) & 0xFC00) != 0xDC00)
    return std::nullopt;
  code = 0x10000 + ((code & 0x3FF) << 10 | (encoding.unit(bytes) & 0x3FF));
  bytes = bytes.drop_front(2);
  return code;
}

/// On failure `text` holds what precedes the fault, so that it can be located.
bool convertToUtf8(WideEncoding encoding, StringRef bytes, std::string &text) {
  while (!bytes.empty()) {
    std::optional<uint32_t> code = takeCodePoint(encoding, bytes);
    char buffer[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
    char *end = buffer;
    if (!code || !llvm::ConvertCodePointToUTF8(*code, end))
      return false;
    text.append(buffer, end);
  }
  return true;
}

StringRef addUtf8(StringRef name, StringRef text, Diagnostics &diagnostics) {
  return diagnostics.addSource(name, dropByteOrderMark(text));
}

std::optional<StringRef> addWide(StringRef name, WideEncoding encoding,
                                 StringRef bytes, Diagnostics &diagnostics) {
  std::string converted;
  bool isValid = convertToUtf8(encoding, bytes, converted);
  StringRef text = addUtf8(name, converted, diagnostics);
  if (isValid)
    return text;
  diagnostics.error(SMLoc::getFromPointer(text.end()),
                    "the file starts as UTF-" + Twine(encoding.unitSize * 8) +
                        ", but is damaged or cut short here");
  return std::nullopt;
}

} // namespace

bool rtmpi::isWideText(StringRef bytes) {
  return llvm::any_of(wideEncodings, [&](WideEncoding encoding) {
    return isEncodedIn(encoding, bytes);
  });
}

StringRef rtmpi::dropByteOrderMark(StringRef text) {
  text.consume_front("\xEF\xBB\xBF");
  return text;
}

std::optional<StringRef> rtmpi::decodeSource(StringRef name, StringRef bytes,
                                             Diagnostics &diagnostics) {
  for (WideEncoding encoding : wideEncodings)
    if (isEncodedIn(encoding, bytes))
      return addWide(name, encoding, bytes, diagnostics);
  return addUtf8(name, bytes, diagnostics);
}
