// Any word is a constant, so a misspelt one in a match is no error: the match
// just never holds.

#include "Frontend/Process/ModuleBuilder.h"

#include <cstring>

using namespace rtmpi;
using namespace rtmpi::pi;

/// People mean `v1` and `v2` to differ, and so `ack` and `nack`, or `ack` and
/// `acked`.
static bool mayBeMeant(StringRef written, StringRef other) {
  constexpr StringRef marks = "0123456789_'";
  StringRef stem = written.rtrim(marks), otherStem = other.rtrim(marks);
  return stem.size() > 2 && !stem.contains(otherStem) &&
         !otherStem.contains(stem);
}

/// This is false of a constant that `names` has declared, or that a set gives.
static bool isWrittenIn(SMLoc match, const Name &name,
                        const llvm::SourceMgr &sources) {
  return match.isValid() && name.loc.isValid() &&
         sources.FindBufferContainingLoc(match) ==
             sources.FindBufferContainingLoc(name.loc) &&
         match.getPointer() < name.loc.getPointer() &&
         strncmp(name.loc.getPointer(), name.spelling.c_str(),
                 name.spelling.size()) == 0;
}

void frontend::warnOfLoneConstants(const Module &module,
                                   Diagnostics &diagnostics) {
  // One match of the source may give many terms, which share their place.
  IndexVector<NameId, SMLoc> matchOf(module.names.size());
  IndexVector<NameId, char> isUsedElsewhere(module.names.size());
  for (const Term &term : module.terms) {
    if (term.channel.isValid())
      isUsedElsewhere[term.channel] = 1;
    bool isTest =
        term.kind == TermKind::Match || term.kind == TermKind::Mismatch;
    for (NameId name : term.names)
      if (SMLoc last = std::exchange(matchOf[name], term.loc);
          !isTest || (last.isValid() && last != term.loc))
        isUsedElsewhere[name] = 1;
  }
  SmallVector<NameId> constants = module.constants();
  // Each search reads all the constants.
  unsigned searchesLeft = 100;
  for (NameId lone : constants) {
    const Name &name = module[lone];
    if (isUsedElsewhere[lone] != 0 ||
        !isWrittenIn(matchOf[lone], name, diagnostics.sources()))
      continue;
    if (searchesLeft-- == 0)
      return;
    std::vector<std::string> others;
    for (NameId other : constants)
      if (mayBeMeant(name.spelling, module[other].spelling))
        others.push_back(module[other].spelling);
    if (std::optional<std::string> meant = findNearest(name.spelling, others))
      diagnostics.warning(name.loc,
                          "the constant " + quoteExcerpt(name.spelling) +
                              " occurs only in this test" + didYouMean(meant));
  }
}
