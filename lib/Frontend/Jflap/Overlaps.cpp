// JFLAP 7.1 has two simulators, and neither treats overlapping transitions as
// we do. If its test finds a choice in any state, the whole machine runs in the
// nondeterministic one, which knows only plain symbols. The test does not look
// into the list of a variable, and the other simulator never makes a choice.

#include "Frontend/Jflap/Diagram.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

namespace {

using Outgoing = std::vector<const Transition *>;
using Overlap = std::optional<std::pair<SMLoc, SMLoc>>;

/// This is JFLAP's own test.
Overlap findChoice(const Outgoing &transitions) {
  auto wide = llvm::find_if(transitions, [](const Transition *transition) {
    return transition->reads != Transition::Reads::OneOf;
  });
  llvm::StringMap<SMLoc> patterns;
  for (const Transition *transition : transitions) {
    auto [entry, isNew] =
        patterns.try_emplace(transition->pattern, transition->loc);
    if (!isNew)
      return {{entry->second, transition->loc}};
    if (wide != transitions.end() && *wide != transition &&
        (*wide)->pattern != "!" + transition->pattern)
      return {{(*wide)->loc, transition->loc}};
  }
  return std::nullopt;
}

Overlap findSharedSymbol(const Outgoing &transitions) {
  llvm::StringMap<SMLoc> readers;
  for (const Transition *transition : transitions)
    if (transition->reads == Transition::Reads::OneOf)
      for (StringRef symbol : transition->symbols)
        if (SMLoc first =
                readers.try_emplace(symbol, transition->loc).first->second;
            first != transition->loc)
          return {{first, transition->loc}};
  return std::nullopt;
}

bool isPlain(const Transition &transition) {
  return transition.reads == Transition::Reads::OneOf &&
         transition.variable.empty() && !transition.write.empty();
}

} // namespace

void jflap::warnOfOverlaps(const Diagram &diagram, Diagnostics &diagnostics) {
  if (llvm::all_of(diagram.transitions, isPlain))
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
  if (!warn(findChoice, "it then takes '~', '!x' and 'a,b}w' as plain text, "
                        "in the whole machine"))
    warn(findSharedSymbol,
         "it takes the first that fits, and rtmpi may take either");
}
