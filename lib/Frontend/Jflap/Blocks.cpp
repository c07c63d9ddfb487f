// JFLAP enters a building block at its initial state, without a step. A
// transition from the block applies in any of its states, where none of the
// block's own fits. Final states inside a block mean nothing, and a final block
// of the whole machine accepts before it runs.

#include "Frontend/Jflap/Diagram.h"
#include "Frontend/Refusal.h"
#include "Support/FreshSpellings.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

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
