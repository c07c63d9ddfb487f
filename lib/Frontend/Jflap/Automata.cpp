// Finite and pushdown automata, as machines that move right over their word and
// accept in a final state at its end.
//
// JFLAP follows all runs of a finite automaton at once. The subset construction
// does the same, so that the automaton has one outcome for each word. It can be
// exponential, so its size is bounded.

#include "Frontend/Jflap/Diagram.h"
#include "Frontend/Refusal.h"
#include "Support/FreshSpellings.h"

#include <deque>
#include <map>
#include <set>

using namespace rtmpi;
using namespace rtmpi::classical;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

/// No character spells the blank, so it marks the end of any word.
static Machine makeAutomaton(const Diagram &diagram) {
  Machine machine("");
  machine.initialLoc = diagram.states[diagram.initial].loc;
  machine.endSymbol = blank;
  machine.finalOutcome = "accept";
  machine.otherOutcome = "reject";
  return machine;
}

Machine jflap::convertPushdownAutomaton(const Diagram &diagram,
                                        Diagnostics &diagnostics) {
  Machine machine = makeAutomaton(diagram);
  machine.otherTapes = {machine.symbolOf("Z")};
  machine.initial = StateId(diagram.initial);
  for (const State &state : diagram.states)
    if (StateId id = machine.states.intern(state.name); state.isFinal)
      machine.finalStates.push_back(id);
  if (machine.finalStates.empty())
    diagnostics.warning(machine.initialLoc,
                        "this automaton has no final state, so it accepts "
                        "nothing; an empty stack does not accept");
  for (const Transition &transition : diagram.transitions) {
    Rule rule{.source = StateId(transition.source),
              .target = StateId(transition.target),
              .loc = transition.loc};
    Word word = machine.parseWord(transition.read);
    if (!word.symbols.empty()) {
      rule.read = word.symbols.front();
      rule.move = Move::Right;
    }
    for (unsigned offset = 1; offset < word.symbols.size(); ++offset) {
      rule.tests.push_back({0, offset, word.symbols[offset]});
      rule.effects.push_back({0, {}, Move::Right});
    }
    // The head of the second tape is on the top, and the stack grows leftwards.
    unsigned offset = 0;
    for (SymbolId symbol : machine.parseWord(transition.pop).symbols) {
      rule.tests.push_back({1, offset++, symbol});
      rule.effects.push_back({1, blank, Move::Right});
    }
    Word pushed = machine.parseWord(transition.push);
    if (!pushed.symbols.empty()) {
      if (offset == 0)
        rule.effects.push_back({1, {}, Move::Left});
      else // The first symbol to be pushed replaces the last that is popped.
        rule.effects.pop_back();
      for (SymbolId symbol : llvm::reverse(pushed.symbols))
        rule.effects.push_back({1, symbol, Move::Left});
      rule.effects.back().move = Move::Stay;
    }
    machine.rules.push_back(std::move(rule));
  }
  return machine;
}

namespace {

/// A state of the diagram, or a place between two letters of a label.
struct Node {
  std::string name;
  std::vector<size_t> silent = {};
  struct Edge {
    SymbolId letter;
    size_t target;
    SMLoc loc;
  };
  std::vector<Edge> edges = {};
};

bool isRange(StringRef label) {
  return label.size() == 5 && label[0] == '[' && label[2] == '-' &&
         label[4] == ']';
}

std::vector<Node> splitLabels(const Diagram &diagram, Machine &machine,
                              Diagnostics &diagnostics) {
  std::vector<Node> nodes;
  for (const State &state : diagram.states)
    nodes.push_back({state.name});
  for (const Transition &transition : diagram.transitions)
    if (transition.read.empty())
      nodes[transition.source].silent.push_back(transition.target);
  for (const Transition &transition : diagram.transitions) {
    StringRef label = transition.read;
    size_t source = transition.source;
    if (isRange(label) ? !nodes[transition.target].silent.empty()
                       : label.contains('['))
      diagnostics.warning(
          transition.loc,
          isRange(label) ? "JFLAP 7.1 misses the empty transitions after this "
                           "range, so it may give a different result"
                         : "this label is read as plain text, but JFLAP 7.1 "
                           "takes its '[' to start a range such as '[0-9]'");
    if (isRange(label)) {
      for (int code = label[1]; code <= label[3]; ++code)
        nodes[source].edges.push_back(
            {machine.symbolOf(std::string(1, static_cast<char>(code))),
             transition.target, transition.loc});
      continue;
    }
    Word word = machine.parseWord(label);
    for (size_t count = 1; count <= word.symbols.size(); ++count) {
      bool isLast = count == word.symbols.size();
      size_t target = isLast ? transition.target : nodes.size();
      nodes[source].edges.push_back(
          {word.symbols[count - 1], target, transition.loc});
      if (!isLast)
        nodes.push_back(
            {nodes[transition.source].name + "+" + std::to_string(count)});
      source = target;
    }
  }
  return nodes;
}

} // namespace

Machine jflap::convertFiniteAutomaton(const Diagram &diagram,
                                      Diagnostics &diagnostics) {
  Machine machine = makeAutomaton(diagram);
  machine.isFiniteAutomaton = true;
  std::vector<Node> nodes = splitLabels(diagram, machine, diagnostics);
  // A deterministic automaton takes at most a unit for each node and edge.
  size_t work = 0, mostWork = 20 * maxExtraRules + nodes.size();
  for (const Node &node : nodes)
    mostWork += node.edges.size();
  FreshSpellings names;
  std::map<std::set<size_t>, StateId> states;
  std::deque<decltype(states)::iterator> waiting;
  auto stateOf = [&](SmallVector<size_t> unvisited) {
    std::set<size_t> closure;
    for (; !unvisited.empty(); ++work) {
      size_t node = unvisited.pop_back_val();
      if (closure.insert(node).second)
        llvm::append_range(unvisited, nodes[node].silent);
    }
    if (work > mostWork)
      refuse(diagnostics, machine.initialLoc,
             "following all runs of this automaton at once takes more than " +
                 Twine(states.size()) + " sets of states");
    auto [entry, isNew] = states.try_emplace(std::move(closure));
    if (!isNew)
      return entry->second;
    std::vector<StringRef> members;
    for (size_t node : entry->first)
      members.emplace_back(nodes[node].name);
    std::string name = llvm::join(members, ",");
    entry->second = machine.states.intern(
        names.take(members.size() == 1 ? name : "{" + name + "}"));
    if (llvm::any_of(entry->first, [&](size_t node) {
          return node < diagram.states.size() && diagram.states[node].isFinal;
        }))
      machine.finalStates.push_back(entry->second);
    waiting.push_back(entry);
    return entry->second;
  };
  machine.initial = stateOf({diagram.initial});
  for (; !waiting.empty(); waiting.pop_front()) {
    const auto &[members, source] = *waiting.front();
    std::map<SymbolId, std::pair<SMLoc, SmallVector<size_t>>> byLetter;
    for (size_t node : members)
      for (auto [letter, target, loc] : nodes[node].edges)
        byLetter.try_emplace(letter, loc, SmallVector<size_t>())
            .first->second.second.push_back(target);
    for (auto &[letter, step] : byLetter)
      machine.rules.push_back({.source = source,
                               .target = stateOf(std::move(step.second)),
                               .read = letter,
                               .move = Move::Right,
                               .loc = step.first});
  }
  return machine;
}
