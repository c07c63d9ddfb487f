#include "Backend/Mcrl2/Vocabulary.h"

#include "Backend/LineWriter.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;

void mcrl2::writeWrapped(StringRef text, raw_ostream &out,
                         unsigned hangingIndent) {
  for (size_t room = LineWriter::maxWidth; text.size() > room;
       room = LineWriter::maxWidth - hangingIndent) {
    size_t firstWord = text.find_first_not_of(' ');
    size_t end = text.rfind(' ', room + 1);
    if (end == StringRef::npos || end < firstWord)
      end = text.find(' ', firstWord);
    if (end == StringRef::npos)
      break;
    (out << text.take_front(end) << '\n').indent(hangingIndent);
    text = text.drop_front(end + 1);
  }
  out << text << '\n';
}

bool Vocabulary::Signature::operator<(const Signature &other) const {
  return std::tuple(isOutput, isExtruded.size(), isExtruded) <
         std::tuple(other.isOutput, other.isExtruded.size(), other.isExtruded);
}

void Vocabulary::write(raw_ostream &out) const {
  if (!names.empty()) {
    writeWrapped("sort Name = struct " + llvm::join(names, " | ") + ";", out);
    out << "     Fresh = struct fresh(Name);\n\n";
    writeWrapped("act  " + llvm::join(names, ", ") + ";", out);
    for (const Signature &signature : signatures) {
      std::string line =
          signature.isOutput ? "     send: Name" : "     recv: Name";
      for (bool isExtruded : signature.isExtruded)
        line += isExtruded ? " # Fresh" : " # Name";
      writeWrapped(line + ";", out);
    }
  }
  if (hasTruncated)
    out << (names.empty() ? "act  " : "     ") << "truncated;\n";
}
