// What is done to a diagram as soon as it has been read.

#include "Frontend/Jflap/Diagram.h"
#include "Frontend/Refusal.h"
#include "Support/FreshSpellings.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

/// JFLAP enters a building block at its initial state, without a step. A
/// transition from the block applies in any of its states, where none of the
/// block's own fits. Final states inside a block mean nothing, and a final
/// block of the whole machine accepts before it runs.
Diagram jflap::inlineBlocks(const Diagram &diagram, bool isInBlock,
                            size_t &budget, Diagnostics &diagnostics) {
  auto spend = [&](size_t cost, SMLoc loc) {
    if (cost > budget)
      refuse(diagnostics, loc,
             "writing out the building blocks takes more than " +
                 Twine(maxExtraRules) + " extra states and transitions");
    budget -= cost;
  };
  FreshSpellings names;
  for (const State &state : diagram.states)
    names.reserve(state.name);
  struct Span {
    size_t first, entry, end;
    unsigned level = 0;
  };
  std::vector<Span> spans;
  Diagram flat;
  for (const State &state : diagram.states) {
    size_t first = flat.states.size();
    Span &span = spans.emplace_back(Span{first, first, first + 1});
    bool accepts = state.isFinal && !isInBlock;
    if (!state.block || accepts) {
      flat.states.push_back({state.name, accepts, state.loc});
      continue;
    }
    const Diagram &block = *state.block;
    spend(block.states.size() + block.transitions.size(), state.loc);
    span = {first, first + block.initial, first + block.states.size()};
    for (const State &inner : block.states)
      flat.states.push_back(
          {names.take(state.name + "." + inner.name), false, inner.loc});
    for (Transition transition : block.transitions) {
      transition.source += first;
      transition.target += first;
      span.level = std::max(span.level, transition.level + 1);
      flat.transitions.push_back(std::move(transition));
    }
  }
  flat.initial = spans[diagram.initial].entry;
  for (Transition transition : diagram.transitions) {
    const Span &from = spans[transition.source];
    spend(from.end - from.first - 1, transition.loc);
    transition.target = spans[transition.target].entry;
    transition.level = from.level;
    for (transition.source = from.first; transition.source < from.end;
         ++transition.source)
      flat.transitions.push_back(transition);
  }
  return flat;
}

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

/// JFLAP 7.1 has two simulators, and neither treats overlapping transitions as
/// we do. If its test finds a choice in any state, the whole machine runs in
/// the nondeterministic one, which knows only plain symbols and states. The
/// test looks into no block and no list of a variable, and the other simulator
/// never makes a choice.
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
