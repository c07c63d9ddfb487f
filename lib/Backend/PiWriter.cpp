// The statements of a π source file.

#include "Backend/Backend.h"
#include "Backend/CommentWriter.h"
#include "Backend/PiLayout.h"
#include "IR/Pi/PiCopy.h"
#include "IR/Spelling.h"

using namespace rtmpi;
using namespace rtmpi::pi;

static std::vector<std::string> unmentionedConstants(const Module &module) {
  IndexVector<NameId, bool> isMentioned = findMentions(module);
  std::vector<std::string> spellings;
  for (NameId constant : module.constants())
    if (!isMentioned[constant])
      spellings.push_back(spellPiName(module[constant].spelling));
  return spellings;
}

namespace {

class PiWriter {
public:
  PiWriter(const Module &module, const Comments &comments, raw_ostream &stream)
      : module(module), out(stream),
        around(
            comments, module.definitions.size(),
            [&](size_t item) { return module[DefinitionId(item)].loc; },
            CommentWriter::InitialPlace::AfterItems, out),
        definitionWords(module) {}

  void write();

private:
  void writeStatement(StringRef opening, ArrayRef<NameId> parameters,
                      StringRef tail, TermId body, StringRef comment,
                      const StatementComments &kept);

  const Module &module;
  LineWriter out;
  CommentWriter around;
  DefinitionSpellings definitionWords;
};

} // namespace

void PiWriter::write() {
  around.writePreamble(module.comment, unmentionedConstants(module));
  for (DefinitionId id : module.definitions.ids())
    writeStatement("def " + definitionWords[id].str(), module[id].parameters,
                   " =", module[id].body, module[id].comment,
                   around.ofItem(id.index()));
  writeStatement("init", {}, "", module.init, module.initComment,
                 around.ofInitial());
  around.writeFooter();
}

void PiWriter::writeStatement(StringRef opening, ArrayRef<NameId> parameters,
                              StringRef tail, TermId body, StringRef comment,
                              const StatementComments &kept) {
  auto spellCallee = [&](DefinitionId id) { return definitionWords[id]; };
  TermSyntax syntax(module, body, parameters, spellCallee);
  TermLayout layout(syntax, body, out);
  Phrase head = syntax.application(opening, parameters, tail);
  size_t width = head.width() + layout.width() + StringRef(" ;").size();
  around.setOff(!comment.empty() || !out.fits(width));
  around.startStatement(kept);
  out.writeComment(comment);
  out.hang(head);
  out.write(" ");
  layout.write();
  around.endStatement(kept);
}

void rtmpi::writePi(const Module &module, raw_ostream &out) {
  writeCommentedPi(module, {}, out);
}

void rtmpi::writeCommentedPi(const Module &module, const Comments &comments,
                             raw_ostream &out) {
  PiWriter(module, comments, out).write();
}
