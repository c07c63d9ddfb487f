// An input that is read piece by piece, because it may be larger than memory.

#pragma once

#include "Support/Diagnostics.h"

#include "llvm/Support/FileSystem.h"

#include <optional>

namespace rtmpi {

class SourceStream {
public:
  /// `-` is standard input. Null if the file cannot be read.
  static std::unique_ptr<SourceStream> open(StringRef path,
                                            Diagnostics &diagnostics);
  /// Over text that `diagnostics` holds already.
  SourceStream(StringRef text, Diagnostics &diagnostics)
      : diagnostics(diagnostics), unread(text) {}
  SourceStream(const SourceStream &) = delete;
  SourceStream &operator=(const SourceStream &) = delete;
  ~SourceStream();

  /// These two are for before the first `nextLine`. The first gives the start
  /// of the text, and the second all of it, as `loadSource` does.
  StringRef peek() const { return unread; }
  std::optional<StringRef> loadAll();

  /// Nothing at the end, or if reading fails; an empty text has one line. The
  /// line lasts until the next call, and may end in a carriage return.
  std::optional<StringRef> nextLine();
  bool hasFailed() const { return isBroken; }

  /// A lasting location for a place in the latest line. Takes time and memory
  /// in proportion to the line's number.
  SMLoc locate(const char *place);

private:
  bool start();
  bool readMore();
  bool fail(Error error);

  Diagnostics &diagnostics;
  std::string path;
  std::optional<llvm::sys::fs::file_t> file;
  /// Empty if `diagnostics` holds the text.
  std::vector<char> buffer;
  StringRef unread, line;
  size_t lineNumber = 0;
  char lineEnd = '\n';
  bool isAtEnd = true, isBroken = false;
};

} // namespace rtmpi
