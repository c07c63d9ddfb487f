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
  if (shorter.size() < 3 || extra > 1 || longer.drop_front(extra) == shorter)
    return false;
  return extra == 1 || shorter.size() > 4 ||
         std::is_permutation(shorter.begin(), shorter.end(), longer.begin());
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
  // One match of the source may give many terms, which share their place. The
  // place is invalid for a name that has another use.
  IndexVector<NameId, std::optional<SMLoc>> matchOf(module.names.size());
  for (const Term &term : module.terms) {
    if (term.channel.isValid())
      matchOf[term.channel] = SMLoc();
    bool isTest =
        term.kind == TermKind::Match || term.kind == TermKind::Mismatch;
    for (NameId name : term.names)
      matchOf[name] = isTest && matchOf[name].value_or(term.loc) == term.loc
                          ? term.loc
                          : SMLoc();
  }
  auto isLone = [&](NameId id) {
    return isWrittenIn(matchOf[id].value_or(SMLoc()), module[id],
                       diagnostics.sources());
  };
  SmallVector<NameId> constants = module.constants();
  // Each search reads all the constants.
  unsigned searchesLeft = 100;
  for (NameId lone : llvm::make_filter_range(constants, isLone)) {
    const Name &name = module[lone];
    if (searchesLeft-- == 0)
      return;
    // Of two lone constants that are close, the later one is blamed.
    std::vector<std::string> others;
    for (NameId other : constants)
      if (mayBeMeant(name.spelling, module[other].spelling) &&
          (other < lone || !isLone(other)))
        others.push_back(module[other].spelling);
    if (std::optional<std::string> meant = findNearest(name.spelling, others))
      diagnostics.warning(name.loc,
                          "the constant " + quoteExcerpt(name.spelling) +
                              " occurs only in this test" + didYouMean(meant) +
                              " If not, declare it with 'names'");
  }
}
