#include "IR/Pi/PiText.h"

#include "IR/Pi/PiSyntax.h"
#include "IR/Spelling.h"

using namespace rtmpi;

std::string pi::toText(const Module &module, TermId term) {
  DefinitionSpellings mended(module);
  // Asking `mended` every time would make a short term cost all definitions.
  auto spellCallee = [&](DefinitionId id) -> StringRef {
    const Definition &callee = module[id];
    return !callee.label.empty() || isProcessWord(callee.name)
               ? callee.shownName()
               : mended[id];
  };
  std::string text;
  TermSyntax(module, term, {}, spellCallee).append(term, text);
  return text;
}
