// JFLAP 7.1 has two simulators, and neither treats overlapping transitions as
// we do. If its test finds a choice in any state, the whole machine runs in the
// nondeterministic one, which knows only plain symbols and states. The test
// looks into no block and no list of a variable, and the other simulator never
// makes a choice.

#include "Frontend/Jflap/Diagram.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

namespace {

using Outgoing = std::vector<const Transition *>;
using Overlap = std::optional<std::pair<SMLoc, SMLoc>>;

bool isWide(const Head &head) { return head.reads != Head::Reads::OneOf; }

bool mayBothFit(const Head &left, const Head &right) {
  return left.pattern == right.pattern ||
         (isWide(left) && left.pattern != "!" + right.pattern) ||
         (isWide(right) && right.pattern != "!" + left.pattern);
}

/// This is JFLAP's own test.
Overlap findChoice(const Outgoing &transitions) {
  Outgoing wide;
  for (const Transition *transition : transitions)
    if (llvm::any_of(transition->heads, isWide))
      wide.push_back(transition);
  llvm::StringMap<SMLoc> patterns;
  for (const Transition *transition : transitions) {
    std::string pattern;
    for (const Head &head : transition->heads)
      pattern += head.pattern;
    auto [entry, isNew] = patterns.try_emplace(pattern, transition->loc);
    if (!isNew)
      return {{entry->second, transition->loc}};
    for (const Transition *other : wide)
      if (other != transition &&
          std::equal(other->heads.begin(), other->heads.end(),
                     transition->heads.begin(), mayBothFit))
        return {{other->loc, transition->loc}};
  }
  return std::nullopt;
}

Overlap findSharedSymbol(const Outgoing &transitions) {
  llvm::StringMap<SMLoc> readers;
  for (const Transition *transition : transitions)
    if (transition->heads.size() == 1 && !isWide(transition->heads.front()))
      for (StringRef symbol : transition->heads.front().symbols)
        if (SMLoc first =
                readers.try_emplace(symbol, transition->loc).first->second;
            first != transition->loc)
          return {{first, transition->loc}};
  return std::nullopt;
}

bool isPlain(const Transition &transition) {
  return llvm::all_of(transition.heads, [](const Head &head) {
    return !isWide(head) && head.variable.empty() && !head.write.empty();
  });
}

} // namespace

void jflap::warnOfOverlaps(const Diagram &diagram, bool isInBlock,
                           Diagnostics &diagnostics) {
  bool hasBlocks = llvm::any_of(diagram.states,
                                [](const State &state) { return state.block; });
  if (!isInBlock && !hasBlocks && llvm::all_of(diagram.transitions, isPlain))
    return;
  std::vector<Outgoing> outgoing(diagram.states.size());
  for (const Transition &transition : diagram.transitions)
    outgoing[transition.source].push_back(&transition);
  auto warn = [&](Overlap (*find)(const Outgoing &), StringRef difference) {
    for (const Outgoing &transitions : outgoing)
      if (Overlap overlap = find(transitions)) {
        diagnostics.warning(overlap->second,
                            "this transition overlaps another, so JFLAP 7.1 "
                            "may give a different result: " +
                                difference);
        diagnostics.note(overlap->first, "the other transition is here");
        return true;
      }
    return false;
  };
  StringRef takesFirst =
      "it takes the first that fits, and rtmpi may take either";
  StringRef atChoice =
      hasBlocks ? "it then runs no building block"
                : "it then takes '~', '!x' and 'a,b}w' as plain text, "
                  "in the whole machine";
  if (!warn(findChoice, isInBlock ? takesFirst : atChoice))
    warn(findSharedSymbol, takesFirst);
}
