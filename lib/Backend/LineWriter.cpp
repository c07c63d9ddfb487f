#include "Backend/LineWriter.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <utility>

using namespace rtmpi;

void LineWriter::write(StringRef text) {
  StringRef visible = text.rtrim(' ');
  if (!visible.empty()) {
    out.indent(pendingSpaces) << visible;
    pendingSpaces = 0;
  }
  pendingSpaces += text.size() - visible.size();
  currentColumn += text.size();
}

void LineWriter::newLine(size_t indent) {
  out << '\n';
  currentColumn = pendingSpaces = indent;
}

void LineWriter::makeRoom(size_t width, size_t indent) {
  if (fits(width))
    return;
  // A long word gives up indentation if that makes it fit.
  if (width <= maxWidth)
    indent = std::min(indent, maxWidth - width);
  if (currentColumn == pendingSpaces)
    currentColumn = pendingSpaces = std::min(indent, currentColumn);
  else if (currentColumn > indent)
    newLine(indent);
}

void LineWriter::fill(StringRef word, size_t indent) {
  makeRoom(word.rtrim(' ').size(), indent);
  write(word);
}

void LineWriter::fill(const pi::Phrase &phrase, size_t indent, size_t reserve) {
  StringRef text = phrase.text;
  size_t start = 0;
  for (size_t end : phrase.breaks)
    fill(text.slice(std::exchange(start, end), end), indent);
  StringRef last = text.drop_front(start);
  makeRoom(last.size() + reserve, indent);
  write(last);
}

void LineWriter::hang(const pi::Phrase &phrase) {
  constexpr size_t maxIndent = 32;
  fill(phrase,
       phrase.breaks.empty() ? 0 : std::min(phrase.breaks[0], maxIndent));
}

/// The length of the longest start of `text` that takes at most `width` bytes
/// and ends with a word, or failing that with a character.
static size_t findBreak(StringRef text, size_t width) {
  if (text.size() <= width)
    return text.size();
  size_t space = text.take_front(width + 1).rfind(' ');
  if (space != StringRef::npos && space > text.find_first_not_of(' '))
    return space;
  while (width > 1 && (text[width] & 0xC0) == 0x80)
    --width;
  return width;
}

void LineWriter::writeComment(StringRef text) {
  if (text.empty())
    return;
  // Comments quote the user's names, and a stray CR would end the line.
  std::string clean = text.rtrim().str();
  auto isControl = [](unsigned char c) { return c < ' ' && c != '\n'; };
  std::replace_if(clean.begin(), clean.end(), isControl, ' ');
  constexpr StringRef marker = "// ";
  for (StringRef line : llvm::split(clean, '\n'))
    do {
      size_t length = findBreak(line, maxWidth - marker.size());
      write((marker + line.take_front(length)).str());
      newLine();
      line = line.drop_front(length).ltrim(' ');
    } while (!line.empty());
}
