#include "Support/Source.h"

#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Endian.h"

#include <iconv.h>

#include <cstdint>
#include <vector>

using namespace rtmpi;

namespace {

/// UTF-16 or UTF-32.
struct WideEncoding {
  /// The code unit at the front of `bytes`.
  uint32_t unit(StringRef bytes) const {
    using namespace llvm::support::endian;
    if (unitSize == 2)
      return isBigEndian ? read16be(bytes.data()) : read16le(bytes.data());
    return isBigEndian ? read32be(bytes.data()) : read32le(bytes.data());
  }

  unsigned unitSize;
  bool isBigEndian;
};

/// The wider ones come first: the mark of UTF-32 can pass for that of UTF-16.
constexpr WideEncoding wideEncodings[] = {
    {4, false}, {4, true}, {2, false}, {2, true}};
constexpr uint32_t byteOrderMark = 0xFEFF, lastCodePoint = 0x10FFFF;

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

/// On failure `text` holds what precedes the fault, so that it can be located.
template <typename Unit, auto convert>
bool convertToUtf8(WideEncoding encoding, StringRef bytes, std::string &text) {
  std::vector<Unit> units;
  size_t room = 0;
  // LLVM would convert on past a code that is too large, so this stops there.
  while (bytes.size() >= sizeof(Unit) &&
         encoding.unit(bytes) <= lastCodePoint) {
    units.push_back(encoding.unit(bytes));
    room += units.back() < 0x80 ? 1 : UNI_MAX_UTF8_BYTES_PER_CODE_POINT;
    bytes = bytes.drop_front(sizeof(Unit));
  }
  text.resize(room);
  const Unit *from = units.data();
  auto *start = reinterpret_cast<llvm::UTF8 *>(text.data()), *to = start;
  llvm::ConversionResult result = convert(&from, from + units.size(), &to,
                                          start + room, llvm::strictConversion);
  text.resize(to - start);
  return result == llvm::conversionOK && bytes.empty();
}

std::optional<StringRef> addWide(StringRef name, WideEncoding encoding,
                                 StringRef bytes, Diagnostics &diagnostics) {
  std::string converted;
  auto *convert = encoding.unitSize == 2
                      ? convertToUtf8<llvm::UTF16, llvm::ConvertUTF16toUTF8>
                      : convertToUtf8<llvm::UTF32, llvm::ConvertUTF32toUTF8>;
  bool isValid = convert(encoding, bytes, converted);
  StringRef text = diagnostics.addSource(name, dropByteOrderMark(converted));
  if (isValid)
    return text;
  diagnostics.error(SMLoc::getFromPointer(text.end()),
                    "the file starts as UTF-" + Twine(encoding.unitSize * 8) +
                        ", but is damaged or cut short here");
  return std::nullopt;
}

/// Converts an XML file that is not UTF-8 from the encoding that it declares.
std::optional<std::string> convertAsDeclared(StringRef bytes) {
  if (bytes.take_front(5) != "<?xml" || isUtf8(bytes))
    return std::nullopt;
  StringRef encoding =
      bytes.split("?>").first.split("encoding").second.ltrim(" =\"'");
  encoding = encoding.take_while(
      [](char c) { return llvm::isAlnum(c) || c == '-' || c == '_'; });
  // No name would stand for the encoding of the locale.
  if (encoding.empty())
    return std::nullopt;
  iconv_t converter = iconv_open("UTF-8", encoding.str().c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1)
    return std::nullopt;
  std::string input = bytes.str();
  std::string text(input.size() * UNI_MAX_UTF8_BYTES_PER_CODE_POINT, '\0');
  char *from = input.data(), *to = text.data();
  size_t unread = input.size(), room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(std::move(text)) : std::nullopt;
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
  if (std::optional<std::string> text = convertAsDeclared(bytes))
    return diagnostics.addSource(name, *text);
  return diagnostics.addSource(name, dropByteOrderMark(bytes));
}
