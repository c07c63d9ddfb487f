#include "Support/SourceStream.h"

#include "Support/Descriptor.h"
#include "Support/Progress.h"
#include "Support/Source.h"

#include <cstring>

#include <unistd.h>

using namespace rtmpi;
namespace fs = llvm::sys::fs;

static constexpr size_t chunkSize = size_t{1} << 16;

static StringRef nameOf(StringRef path) {
  return path == "-" ? "<stdin>" : path;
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
  if (!isWideText(stream->unread))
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
  return llvm::make_error<LimitError>(
      what + "'" + nameOf(path) + "' has more than " + Twine(mostBytes >> 20) +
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
  while (!isAtEnd && size < buffer.size()) {
    size_t count = 0;
    if (std::error_code failure = readSome(
            *file, MutableArrayRef<char>(buffer).drop_front(size), count))
      return cannotRead(path, failure);
    isAtEnd = count == 0;
    size += count;
  }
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
  std::optional<StringRef> text =
      decodeSource(nameOf(path), unread, diagnostics);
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
  StringRef kept = diagnostics.addSource(nameOf(path), line, lineNumber - 1);
  return SMLoc::getFromPointer(kept.end() - (line.end() - place));
}
