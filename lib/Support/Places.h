// Handles many locations at once.

#pragma once

#include "Support/Wording.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/SMLoc.h"
#include "llvm/Support/SourceMgr.h"

#include <map>
#include <optional>

namespace rtmpi {

/// Finds lines and columns, without reading a source from its start for each.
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

/// One piece of source may give many terms: one for each instance of a family,
/// or several for a rule of a machine. A message about it should come once.
class SeenPlaces {
public:
  /// Returns whether the place is new. All invalid locations are one place.
  bool insert(SMLoc loc) { return places.insert(loc.getPointer()).second; }

private:
  llvm::DenseSet<const char *> places;
};

} // namespace rtmpi
