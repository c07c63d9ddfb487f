#include "Support/SourceStream.h"

#include "Support/Source.h"

#include <cstring>

using namespace rtmpi;
namespace fs = llvm::sys::fs;

static constexpr size_t chunkSize = size_t{1} << 16;

static StringRef nameOf(StringRef path) {
  return path == "-" ? "<stdin>" : path;
}

std::unique_ptr<SourceStream> SourceStream::open(StringRef path,
                                                 Diagnostics &diagnostics) {
  auto stream = std::make_unique<SourceStream>("", diagnostics);
  stream->path = path.str();
  return stream->start() ? std::move(stream) : nullptr;
}

SourceStream::~SourceStream() {
  if (file && path != "-")
    (void)fs::closeFile(*file);
}

bool SourceStream::fail(Error error) {
  diagnostics.error("cannot read '" + path +
                    "': " + llvm::toString(std::move(error)));
  isBroken = true;
  return false;
}

bool SourceStream::start() {
  Expected<fs::file_t> opened =
      path == "-" ? fs::getStdinHandle() : fs::openNativeFileForRead(path);
  if (!opened)
    return fail(opened.takeError());
  file = *opened;
  isAtEnd = false;
  buffer.resize(chunkSize);
  if (!readMore())
    return false;
  if (isWideText(unread))
    return loadAll().has_value();
  unread = dropByteOrderMark(unread);
  return true;
}

/// Moves what is unread to the front, and fills the buffer behind it.
bool SourceStream::readMore() {
  size_t size = unread.size();
  std::memmove(buffer.data(), unread.data(), size);
  if (2 * size > buffer.size())
    buffer.resize(2 * buffer.size());
  while (!isAtEnd && size < buffer.size()) {
    Expected<size_t> count = fs::readNativeFile(
        *file, MutableArrayRef<char>(buffer).drop_front(size));
    if (!count)
      return fail(count.takeError());
    isAtEnd = *count == 0;
    size += *count;
  }
  unread = {buffer.data(), size};
  return true;
}

std::optional<StringRef> SourceStream::loadAll() {
  if (buffer.empty())
    return unread;
  while (!isAtEnd)
    if (!readMore())
      return std::nullopt;
  std::optional<StringRef> text =
      decodeSource(nameOf(path), unread, diagnostics);
  unread = text.value_or("");
  buffer = std::vector<char>();
  return text;
}

std::optional<StringRef> SourceStream::nextLine() {
  if (lineNumber == 0 && !unread.rtrim().contains('\n') &&
      unread.rtrim().contains('\r'))
    lineEnd = '\r';
  size_t length = unread.find(lineEnd);
  for (; length == StringRef::npos && !isAtEnd; length = unread.find(lineEnd))
    if (!readMore())
      return std::nullopt;
  if (unread.empty() && lineNumber != 0)
    return std::nullopt;
  ++lineNumber;
  line = unread.take_front(length);
  unread = unread.substr(line.size() + 1);
  return line;
}

/// The lines before are gone, so blank ones stand in for them.
SMLoc SourceStream::locate(const char *place) {
  if (buffer.empty())
    return SMLoc::getFromPointer(place);
  std::string excerpt(lineNumber - 1, '\n');
  excerpt += line;
  StringRef kept = diagnostics.addSource(nameOf(path), excerpt);
  return SMLoc::getFromPointer(kept.end() - (line.end() - place));
}
