// The statements of a π source file.

#include "Backend/Backend.h"
#include "Backend/CommentWriter.h"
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

void rtmpi::writePi(const Module &module, raw_ostream &stream,
                    const Comments &comments) {
  CommentWriter out(
      comments, module.definitions.size(),
      [&](size_t item) { return module[DefinitionId(item)].loc; },
      /*startsWithItem=*/!module.definitions.empty(), stream);
  std::vector<std::string> words = spellDefinitions(module);
  auto spellCallee = [&](DefinitionId id) -> StringRef {
    return words[id.index()];
  };
  auto writeStatement = [&](std::string opening, ArrayRef<NameId> parameters,
                            StringRef tail, TermId body, StringRef comment,
                            const StatementComments &kept) {
    NameSpellings spellings = spellNames(module, body, parameters);
    SmallVector<StringRef> names;
    for (NameId parameter : parameters)
      names.push_back(spellings.find(parameter)->second);
    Phrase head = application(std::move(opening), names, tail);
    Outline term = outlineOf(module, body, spellings, spellCallee);
    size_t width = head.text.size() + term.width() + StringRef(" ;").size();
    out.setOff(!comment.empty() || !out.fits(width));
    out.startStatement(kept);
    out.writeComment(comment);
    out.hang(head);
    out.write(" ");
    out.writeTerm(term);
    out.endStatement(kept);
  };

  out.writePreamble(module.comment, unmentionedConstants(module));
  for (DefinitionId id : module.definitions.ids())
    writeStatement("def " + words[id.index()], module[id].parameters, " =",
                   module[id].body, module[id].comment, out.ofItem(id.index()));
  writeStatement("init", {}, "", module.init, module.initComment,
                 out.ofInitial());
  out.writeFooter();
}
