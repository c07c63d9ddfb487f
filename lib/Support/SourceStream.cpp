#include "Support/SourceStream.h"

#include "Support/Descriptor.h"
#include "Support/Progress.h"
#include "Support/Utf8.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Endian.h"

#include <cerrno>
#include <cstring>
#include <iconv.h>
#include <unistd.h>

using namespace rtmpi;

namespace fs = llvm::sys::fs;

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

  StringRef name;
  unsigned unitSize;
  bool isBigEndian;
};

/// The wider ones come first: the mark of UTF-32 can pass for that of UTF-16.
constexpr WideEncoding wideEncodings[] = {{"UTF-32LE", 4, false},
                                          {"UTF-32BE", 4, true},
                                          {"UTF-16LE", 2, false},
                                          {"UTF-16BE", 2, true}};
constexpr uint32_t byteOrderMark = 0xFEFF;
constexpr size_t chunkSize = size_t{1} << 16;

/// Finds the way of reading in which the text starts with a byte-order mark, or
/// is mostly ASCII. UTF-8 has none, short of half its bytes being zero.
const WideEncoding *findWideEncoding(StringRef bytes) {
  for (const WideEncoding &encoding : wideEncodings) {
    size_t units = std::min<size_t>(bytes.size() / encoding.unitSize, 1024);
    size_t ascii = 0;
    for (size_t i = 0; i != units; ++i) {
      uint32_t unit = encoding.unit(bytes.drop_front(i * encoding.unitSize));
      ascii += unit != 0 && unit < 0x80 ? 1 : 0;
    }
    if (ascii * 2 > units ||
        (units != 0 && encoding.unit(bytes) == byteOrderMark))
      return &encoding;
  }
  return nullptr;
}

/// The encoding that an XML file declares, if the file is not UTF-8.
StringRef findDeclaredEncoding(StringRef bytes) {
  if (bytes.take_front(5) != "<?xml" || isUtf8(bytes))
    return "";
  StringRef rest = bytes.split("?>").first.split("encoding").second;
  return rest.ltrim(" =\"'").take_while(
      [](char c) { return llvm::isAlnum(c) || c == '-' || c == '_'; });
}

/// On failure `text` holds what precedes the fault, so that it can be located.
bool convertToUtf8(StringRef encoding, StringRef bytes, std::string &text) {
  iconv_t converter = iconv_open("UTF-8", encoding.str().c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1)
    return false;
  char *from = const_cast<char *>(bytes.data());
  size_t unread = bytes.size();
  for (bool isFull = true; isFull;) {
    char chunk[chunkSize], *to = chunk;
    size_t room = chunkSize;
    isFull = iconv(converter, &from, &unread, &to, &room) == SIZE_MAX &&
             errno == E2BIG;
    text.append(chunk, to);
  }
  iconv_close(converter);
  return unread == 0;
}

} // namespace

StringRef rtmpi::dropByteOrderMark(StringRef text) {
  text.consume_front("\xEF\xBB\xBF");
  return text;
}

std::optional<StringRef> rtmpi::decodeSource(StringRef name, StringRef bytes,
                                             Diagnostics &diagnostics) {
  std::string converted;
  const WideEncoding *wide = findWideEncoding(bytes);
  StringRef encoding = wide ? wide->name : findDeclaredEncoding(bytes);
  bool isValid = !encoding.empty() && convertToUtf8(encoding, bytes, converted);
  StringRef text = diagnostics.addSource(
      name, dropByteOrderMark(wide || isValid ? converted : bytes));
  if (!wide || isValid)
    return text;
  diagnostics.error(SMLoc::getFromPointer(text.end()),
                    "the file starts as " + encoding.drop_back(2) +
                        ", but is damaged or cut short here");
  return std::nullopt;
}

static Error cannotRead(StringRef path, std::error_code cause) {
  return llvm::createStringError(cause, "cannot read '" + path +
                                            "': " + cause.message());
}

Expected<std::unique_ptr<SourceStream>>
SourceStream::open(StringRef path, const Limits &limits,
                   Diagnostics &diagnostics) {
  Expected<fs::file_t> opened =
      path == "-" ? fs::getStdinHandle() : fs::openNativeFileForRead(path);
  if (!opened)
    return cannotRead(path, llvm::errorToErrorCode(opened.takeError()));
  auto stream = std::make_unique<SourceStream>(StringRef(), diagnostics);
  stream->path = path.str();
  stream->mostBytes = limits.capMiB() / 4 << 20;
  stream->file = *opened;
  stream->isAtEnd = false;
  stream->buffer.resize(chunkSize);
  if (Error error = stream->readMore())
    return error;
  if (!findWideEncoding(stream->unread))
    stream->unread = dropByteOrderMark(stream->unread);
  else if (Error error = stream->loadAll().takeError())
    return error;
  return stream;
}

SourceStream::~SourceStream() {
  if (file && path != "-")
    (void)fs::closeFile(*file);
}

Error SourceStream::tooLarge(const Twine &what) const {
  return llvm::make_error<LimitError>(what + "'" + name() + "' has more than " +
                                      Twine(mostBytes >> 20) +
                                      " MiB (a quarter of --max-memory)");
}

/// Moves what is unread to the front, and fills the buffer behind it.
Error SourceStream::readMore() {
  size_t size = unread.size();
  if (size != 0)
    std::memmove(buffer.data(), unread.data(), size);
  if (2 * size > buffer.size())
    buffer.resize(2 * buffer.size() < mostBytes ? 2 * buffer.size()
                                                : mostBytes + 1);
  // Someone may be typing, or the program that feeds a pipe may still be at
  // work, with a line of its own.
  std::optional<ProgressPause> pause;
  if (!unread.data() || ::isatty(*file) != 0)
    pause.emplace(*file);
  if (std::error_code failure = readAll(*file, buffer, size))
    return cannotRead(path, failure);
  isAtEnd = size < buffer.size();
  unread = {buffer.data(), size};
  return Error::success();
}

Expected<StringRef> SourceStream::loadAll() {
  if (buffer.empty())
    return unread;
  uint64_t announced = 0;
  if (fs::file_status status; path != "-" && !fs::status(*file, status))
    announced = status.getSize();
  while (!isAtEnd) {
    if (std::max<uint64_t>(announced, unread.size()) > mostBytes)
      return tooLarge("");
    if (Error error = readMore())
      return error;
  }
  std::optional<StringRef> text = decodeSource(name(), unread, diagnostics);
  unread = text.value_or("");
  buffer = std::vector<char>();
  if (!text)
    return alreadyReported();
  return unread;
}

Expected<std::optional<StringRef>> SourceStream::nextLine() {
  if (lineNumber == 0 && !unread.rtrim().contains('\n') &&
      unread.rtrim().contains('\r'))
    lineEnd = '\r';
  size_t length = unread.find(lineEnd);
  for (; length == StringRef::npos && !isAtEnd; length = unread.find(lineEnd)) {
    if (unread.size() > mostBytes)
      return tooLarge("line " + Twine(lineNumber + 1) + " of ");
    if (Error error = readMore())
      return error;
  }
  if (unread.empty() && lineNumber != 0)
    return std::nullopt;
  ++lineNumber;
  line = unread.take_front(length);
  unread = unread.substr(line.size() + 1);
  return line;
}

SMLoc SourceStream::locate(const char *place) {
  if (buffer.empty())
    return SMLoc::getFromPointer(place);
  StringRef kept = diagnostics.addSource(name(), line, lineNumber - 1);
  return SMLoc::getFromPointer(kept.end() - (line.end() - place));
}
