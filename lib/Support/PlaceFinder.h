// Finds the lines and columns of many locations, without reading a source from
// its start for each.

#pragma once

#include "Support/Excerpt.h"

#include "llvm/Support/SourceMgr.h"

#include <map>
#include <optional>

namespace rtmpi {

class PlaceFinder {
public:
  struct Place {
    StringRef file;
    size_t line, column;
    const char *pointer;
  };

  explicit PlaceFinder(const llvm::SourceMgr &sources) : sources(sources) {}

  std::optional<Place> find(SMLoc loc) {
    unsigned source = loc.isValid() ? sources.FindBufferContainingLoc(loc) : 0;
    if (source == 0)
      return std::nullopt;
    const llvm::MemoryBuffer &buffer = *sources.getMemoryBuffer(source);
    if (!marks.contains(buffer.getBufferStart()))
      mark(buffer);
    const char *pointer = loc.getPointer();
    return advance(std::prev(marks.upper_bound(pointer))->second, pointer);
  }

private:
  static Place advance(const Place &from, const char *to) {
    TextPosition moved(StringRef(from.pointer, to - from.pointer), to);
    return {from.file, from.line + moved.line - 1,
            moved.line == 1 ? from.column + moved.column - 1 : moved.column,
            to};
  }

  /// A mark stands on a printable ASCII character, so that it splits neither a
  /// longer character nor a CRLF.
  void mark(const llvm::MemoryBuffer &buffer) {
    constexpr ptrdiff_t spacing = 256;
    Place last{buffer.getBufferIdentifier(), 1, 1, buffer.getBufferStart()};
    marks[last.pointer] = last;
    for (const char &c : buffer.getBuffer())
      if (&c - last.pointer >= spacing && c >= ' ' && c <= '~')
        marks[&c] = last = advance(last, &c);
  }

  const llvm::SourceMgr &sources;
  std::map<const char *, Place> marks;
};

} // namespace rtmpi
