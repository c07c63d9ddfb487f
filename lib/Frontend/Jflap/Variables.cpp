// Moves JFLAP's variables into the states, by the usual product construction.
//
// A variable is live in a state if some path from there writes it to the tape
// before assigning it. A state has one copy for each reachable choice of values
// for its live variables, such as `q1[w=a]`. A state without live variables
// therefore has one copy, under its own name.
//
// Liveness costs one pass over the transitions for each variable. The product
// can be exponential in the number of variables, so its size is bounded.

#include "Frontend/Jflap/Diagram.h"
#include "Frontend/Refusal.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/SetVector.h"

#include <deque>
#include <map>
#include <set>

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::jflap;

namespace {

constexpr size_t maxVariables = 64;

/// A variable that has not been assigned yet is left out.
using Values = std::map<StringRef, StringRef>;
using Copy = std::pair<size_t, Values>;

struct Expander {
  classical::Machine run() {
    machine.finalOutcome = "accept";
    machine.otherOutcome = "reject";
    for (const State &state : diagram.states)
      names.reserve(state.name);
    llvm::SetVector<StringRef> variables;
    size_t maxRules = maxExtraRules;
    for (const Transition &transition : diagram.transitions) {
      incoming[transition.target].push_back(&transition);
      outgoing[transition.source].push_back(&transition);
      const Head &head = transition.heads.front();
      maxRules += std::max<size_t>(head.symbols.size(), 1);
      if (!head.variable.empty() && variables.insert(head.variable) &&
          variables.size() > maxVariables)
        refuse(diagnostics, transition.loc,
               "the machine has more than " + Twine(maxVariables) +
                   " variables");
    }
    for (StringRef variable : variables)
      markLive(variable);

    machine.initial = copyOf(diagram.initial, {});
    machine.initialLoc = diagram.states[diagram.initial].loc;
    for (size_t state = 0; state != live.size(); ++state)
      if (live[state].empty())
        copyOf(state, {});
    for (; !waiting.empty(); waiting.pop_front()) {
      for (const Transition *transition : outgoing[waiting.front().first]) {
        addRules(waiting.front(), *transition);
        if (machine.rules.size() > maxRules)
          refuse(diagnostics, transition->loc,
                 "remembering the values of the variables takes more "
                 "than " +
                     Twine(maxExtraRules) + " extra rules");
      }
    }
    return std::move(machine);
  }

  void markLive(StringRef variable) {
    SmallVector<size_t> unvisited;
    auto markSource = [&](const Transition &transition) {
      if (transition.heads.front().variable != variable &&
          live[transition.source].insert(variable).second)
        unvisited.push_back(transition.source);
    };
    for (const Transition &transition : diagram.transitions)
      if (transition.heads.front().write == variable)
        markSource(transition);
    while (!unvisited.empty())
      for (const Transition *transition : incoming[unvisited.pop_back_val()])
        markSource(*transition);
  }

  classical::StateId copyOf(size_t state, Values values) {
    std::erase_if(values, [&](const auto &entry) {
      return !live[state].contains(entry.first);
    });
    auto [entry, isNew] = copies.try_emplace({state, std::move(values)});
    if (isNew) {
      entry->second = machine.states.intern(nameOf(entry->first));
      waiting.push_back(entry->first);
      if (diagram.states[state].isFinal)
        machine.finalStates.push_back(entry->second);
    }
    return entry->second;
  }

  std::string nameOf(const Copy &copy) {
    std::string name = diagram.states[copy.first].name;
    if (copy.second.empty())
      return name;
    for (auto [variable, value] : copy.second)
      name += ("[" + variable + "=" + value + "]").str();
    return withPrimes(name,
                      [&](StringRef word) { return !names.reserve(word); });
  }

  void addRules(const Copy &source, const Transition &transition) {
    const Head &head = transition.heads.front();
    classical::Rule rule{.source = copies[source],
                         .move = head.move,
                         .rank = 2 * transition.level,
                         .loc = transition.loc};
    // Only a machine with one tape has variables.
    for (unsigned tape = 1; tape < transition.heads.size(); ++tape) {
      const Head &other = transition.heads[tape];
      for (StringRef symbol : other.symbols)
        rule.tests.push_back({tape, 0, machine.symbolOf(symbol)});
      rule.effects.push_back({tape, {}, other.move});
      if (!other.write.empty() && other.write != other.pattern)
        rule.effects.back().write = machine.symbolOf(other.write);
    }
    if (head.reads == Head::Reads::AllBut) {
      rule.exceptions = {machine.symbols.intern(head.symbols.front())};
      ++rule.rank;
    }
    Values values = source.second;
    // Completes the rule, once it says what it reads.
    auto add = [&] {
      if (auto value = values.find(head.write); value != values.end())
        rule.write = machine.symbols.intern(value->second);
      else if (!head.write.empty())
        rule.write = machine.symbols.intern(head.write);
      rule.target = copyOf(transition.target, values);
      machine.rules.push_back(rule);
    };
    if (head.reads != Head::Reads::OneOf)
      return add();
    for (StringRef symbol : head.symbols) {
      rule.read = machine.symbols.intern(symbol);
      if (!head.variable.empty())
        values[head.variable] = symbol;
      add();
    }
  }

  const Diagram &diagram;
  Diagnostics &diagnostics;
  classical::Machine machine{blankSpelling};
  /// These are indexed by the state.
  std::vector<std::vector<const Transition *>> incoming{diagram.states.size()},
      outgoing{diagram.states.size()};
  std::vector<std::set<StringRef>> live{diagram.states.size()};
  FreshSpellings names = {};
  std::map<Copy, classical::StateId> copies = {};
  std::deque<Copy> waiting = {};
};

} // namespace

classical::Machine jflap::expandVariables(const Diagram &diagram,
                                          Diagnostics &diagnostics) {
  return Expander{diagram, diagnostics}.run();
}
