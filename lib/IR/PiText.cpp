#include "IR/PiText.h"

#include "IR/PiSyntax.h"
#include "IR/Spelling.h"

using namespace rtmpi;

std::string pi::toText(const Module &module, TermId term) {
  DefinitionSpellings mended(module);
  // Asking `mended` every time would make a short term cost all definitions.
  auto spellCallee = [&](DefinitionId id) -> StringRef {
    StringRef name = module[id].name;
    return isProcessWord(name) ? name : mended[id];
  };
  std::string text;
  TermSyntax(module, term, {}, spellCallee).append(term, text);
  return text;
}
