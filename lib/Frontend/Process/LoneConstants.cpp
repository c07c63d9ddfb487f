// Any word is a constant, so a misspelt one in a match is no error: the match
// just never holds.

#include "Frontend/Process/ModuleBuilder.h"

#include <cstring>

using namespace rtmpi;
using namespace rtmpi::pi;

/// People mean `v1` and `v2` to differ, and so `ack` and `nack`, `ack` and
/// `acked`, or short words with one other letter, such as `get` and `set`.
static bool mayBeMeant(StringRef written, StringRef other) {
  constexpr StringRef marks = "0123456789_'";
  StringRef shorter = written.rtrim(marks), longer = other.rtrim(marks);
  if (shorter.size() > longer.size())
    std::swap(shorter, longer);
  size_t extra = longer.size() - shorter.size();
  return shorter.size() > 2 && longer.drop_front(extra) != shorter &&
         (extra == 1 ||
          (extra == 0 && (shorter.size() > 4 ||
                          std::is_permutation(shorter.begin(), shorter.end(),
                                              longer.begin()))));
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
    // Of two lone constants that are close, the later one is blamed.
    std::vector<std::string> others;
    for (NameId other : constants)
      if ((other < lone || isUsedElsewhere[other] != 0 ||
           !matchOf[other].isValid()) &&
          mayBeMeant(name.spelling, module[other].spelling))
        others.push_back(module[other].spelling);
    if (std::optional<std::string> meant = findNearest(name.spelling, others))
      diagnostics.warning(name.loc,
                          "the constant " + quoteExcerpt(name.spelling) +
                              " occurs only in this test" + didYouMean(meant) +
                              " If not, declare it with 'names'");
  }
}
