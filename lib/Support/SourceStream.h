// An input that is read piece by piece, because it may be larger than memory.

#pragma once

#include "Support/Diagnostics.h"
#include "Support/Limits.h"

#include "llvm/Support/FileSystem.h"

#include <optional>

namespace rtmpi {

/// Decodes `bytes` to UTF-8, and adds them to `diagnostics`, which owns the
/// result.
///
/// Line ends and bytes that are not UTF-8 stay as they are. What they mean
/// depends on whether they stand in a comment or a quoted name, which only the
/// grammars know.
std::optional<StringRef> decodeSource(StringRef name, StringRef bytes,
                                      Diagnostics &diagnostics);

/// Returns UTF-8 text without the byte-order mark that it may start with.
StringRef dropByteOrderMark(StringRef text);

class SourceStream {
public:
  /// `-` is standard input. What must be held at once, a line or the whole
  /// text, may take a quarter of the memory.
  static Expected<std::unique_ptr<SourceStream>>
  open(StringRef path, const Limits &limits, Diagnostics &diagnostics);
  /// Makes a stream over text that `diagnostics` holds already.
  SourceStream(StringRef text, Diagnostics &diagnostics)
      : diagnostics(diagnostics), unread(text) {}
  SourceStream(const SourceStream &) = delete;
  SourceStream &operator=(const SourceStream &) = delete;
  ~SourceStream();

  /// These two are for before the first `nextLine`. The first gives the start
  /// of the text, and the second all of it, as `decodeSource` does.
  StringRef peek() const { return unread; }
  Expected<StringRef> loadAll();

  /// Returns nothing at the end; an empty text has one line. The line lasts
  /// until the next call, and may end in a carriage return.
  Expected<std::optional<StringRef>> nextLine();

  /// Returns a lasting location for a place in the latest line.
  SMLoc locate(const char *place);

private:
  StringRef name() const { return path == "-" ? "<stdin>" : StringRef(path); }
  Error readMore();
  Error tooLarge(const Twine &what) const;

  Diagnostics &diagnostics;
  std::string path;
  std::optional<llvm::sys::fs::file_t> file;
  /// The buffer is empty if `diagnostics` holds the text.
  std::vector<char> buffer;
  StringRef unread, line;
  size_t lineNumber = 0;
  char lineEnd = '\n';
  uint64_t mostBytes = 0;
  bool isAtEnd = true;
};

} // namespace rtmpi
