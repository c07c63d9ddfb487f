// Writes source text in lines of bounded width.

#pragma once

#include "IR/Pi/PiText.h"

namespace rtmpi {

class LineWriter {
public:
  /// The width is counted in bytes. Only a single word that is longer still can
  /// exceed it.
  static constexpr size_t maxWidth = 99;

  explicit LineWriter(raw_ostream &out) : out(out) {}

  size_t column() const { return currentColumn; }
  bool fits(size_t width) const { return currentColumn + width <= maxWidth; }

  void write(StringRef text);
  /// Ends the line. The next is indented only if something is written on it.
  void newLine(size_t indent = 0);

  /// These start a new line at `indent` wherever the text would not fit.
  void fill(StringRef word, size_t indent);
  /// Keeps `reserve` columns free after the phrase.
  void fill(const pi::Phrase &phrase, size_t indent, size_t reserve = 0);
  /// Names that do not fit go on below the first, if that is not far right.
  void hang(const pi::Phrase &phrase);

  /// Writes a term and its `ending`: on the current line if both fit, else
  /// below it. PiLayout.cpp has this.
  void writeTerm(const pi::Outline &term, StringRef ending = ";");

  /// Writes whole `//` lines, and none for an empty text.
  void writeComment(StringRef text);

private:
  void makeRoom(size_t width, size_t indent);

  raw_ostream &out;
  size_t currentColumn = 0;
  /// These spaces are counted in `currentColumn`, but dropped if the line ends
  /// here.
  size_t pendingSpaces = 0;
};

} // namespace rtmpi
