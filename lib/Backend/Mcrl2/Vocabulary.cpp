#include "Backend/Mcrl2/Vocabulary.h"

#include "Backend/LineWriter.h"
#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"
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

std::string Vocabulary::identifier(StringRef base) {
  return spellings.take(spellLabelName(base));
}

static std::string sortsOf(const std::vector<bool> &isExtruded) {
  std::string sorts = ": Name";
  for (bool isFresh : isExtruded)
    sorts += isFresh ? " # Fresh" : " # Name";
  return sorts;
}

LabelText Vocabulary::add(const lts::Label &label) {
  if (label.form == lts::Label::Form::Bare)
    return {label.channel};
  std::vector<bool> isExtruded;
  for (const trace::Object &object : label.objects)
    isExtruded.push_back(object.isExtruded);
  signatures.emplace(label.form == lts::Label::Form::Send, isExtruded.size(),
                     isExtruded);
  return {label.head().str(), label.text().substr(label.head().size()),
          sortsOf(isExtruded)};
}

bool Vocabulary::extrudes() const {
  return llvm::any_of(signatures, [](const auto &signature) {
    return llvm::is_contained(std::get<2>(signature), true);
  });
}

void Vocabulary::write(raw_ostream &out) const {
  if (!names.empty()) {
    writeWrapped("sort Name = struct " + llvm::join(names, " | ") + ";", out);
    out << "     Fresh = struct fresh(Name);\n\n";
    writeWrapped("act  " + llvm::join(names, ", ") + ";", out);
    for (const auto &[isOutput, length, isExtruded] : signatures)
      writeWrapped((isOutput ? "     send" : "     recv") +
                       sortsOf(isExtruded) + ";",
                   out);
  }
  if (hasTruncated)
    out << (names.empty() ? "act  " : "     ") << "truncated;\n";
}
