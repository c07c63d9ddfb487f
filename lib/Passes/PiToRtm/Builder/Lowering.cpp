// Turns a flowchart into rules by running it symbolically.
//
// 1. A control state is a node that a move leads to, together with the symbols
//    in the live registers. The names in those symbols are its parameters.
// 2. From each state, every path is followed to the next move. A path that
//    looks at the cell is followed once for each symbol.
// 3. Each such path becomes a rule, and its target is a state to visit in turn.
// 4. At the end, the states are named and listed in the order of the flowchart.
//
// The cost is the size of the table times the length of such a path.

#include "Passes/PiToRtm/Builder/Builder.h"
#include "Support/FreshSpellings.h"

#include "llvm/Support/ErrorHandling.h"

using namespace rtmpi;
using namespace rtmpi::build;

/// Returns for each node a bit for each register whose value may still be used.
/// A dead register is left out of the control state, so it neither multiplies
/// states nor keeps a name alive.
static IndexVector<NodeId, uint64_t> findLiveRegisters(const Flowchart &chart) {
  IndexVector<NodeId, uint64_t> live(chart.nodes.size(), 0);
  for (bool changed = true; std::exchange(changed, false);) {
    for (size_t i = chart.nodes.size(); i-- > 0;) {
      const Node &node = chart.nodes[NodeId(i)];
      uint64_t before = node.reads;
      for (const Exit &exit : node.exits)
        before |= live[exit.target] & ~node.sets;
      changed |= std::exchange(live[NodeId(i)], before) != before;
    }
  }
  return live;
}

namespace {

struct State {
  NodeId node;
  /// This holds the symbol in each register, which is invalid if the register
  /// is dead.
  std::vector<Symbol> held;

  auto operator<=>(const State &) const = default;
};

/// No routine does this much between two moves unless it loops without moving.
constexpr unsigned longestPath = 1000;

const Exit *exitFor(const Node &node, Symbol symbol) {
  const Exit *exit = llvm::find_if(node.exits, [&](const Exit &each) {
    return each.symbols.contains(symbol);
  });
  return exit == node.exits.end() ? nullptr : exit;
}

struct StateInfo {
  /// Stands in for the tag until all states are known.
  rtm::TagId number;
  std::vector<rtm::Rule> rules;
};
using States = std::map<State, StateInfo>;

struct Lowering {

  void run() {
    machine.initial =
        stateAt(NodeId(0), IndexVector<Register, Cell>(chart.registers.size()));
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read
    for (size_t next = 0; next < found.size(); ++next)
      lowerState(found[next]);
    emit();
  }

  void lowerState(States::iterator entry) {
    const State &state = entry->first;
    Path path{machine, IndexVector<Register, Cell>(chart.registers.size())};
    for (Register each : IdRange<Register>{Register(state.held.size())})
      if (Symbol symbol = state.held[each.index()]; symbol.isValid())
        path.held[each] = {symbol,
                           machine.variables.intern(chart.registers[each])};
    path.rule.source = stateAt(state.node, path.held);
    path.rule.read = rtm::Symbol::any();
    rules = &entry->second.rules;
    follow(state.node, std::move(path));
  }

  void follow(NodeId id, Path path) {
    for (;; id = chart.nodes[id].exits.front().target) {
      const Node &node = chart.nodes[id];
      if (++path.length > longestPath)
        llvm::report_fatal_error("a routine loops without moving the head");
      if (!path.cell && (node.op == Op::ApplyToCell || node.op >= Op::TestCell))
        return followEachSymbol(id, path);
      if (node.op == Op::Move)
        break;
      if (node.op >= Op::Choose)
        return branch(node, std::move(path));
      if (node.effect)
        node.effect(path);
    }
    const Node &move = chart.nodes[id];
    path.rule.write = path.cell ? symbolOf(*path.cell) : rtm::Symbol::any();
    path.rule.move = move.direction;
    path.rule.target = stateAt(move.exits.front().target, path.held);
    rules->push_back(std::move(path.rule));
  }

  void followEachSymbol(NodeId id, const Path &path) {
    const Node &node = chart.nodes[id];
    for (Symbol symbol : alphabet.symbols()) {
      if (node.op == Op::TestCell && !exitFor(node, symbol))
        continue;
      Path next = path;
      next.cell = {symbol, machine.variables.intern("r")};
      next.rule.read = symbolOf(*next.cell);
      follow(id, std::move(next));
    }
  }

  void branch(const Node &node, Path path) {
    Cell held = node.tested.isValid() ? path.held[node.tested] : Cell();
    Cell cell = path.cell.value_or(Cell());
    if (node.op == Op::TestCell || node.op == Op::TestHeld) {
      if (const Exit *exit =
              exitFor(node, (node.op == Op::TestCell ? cell : held).symbol))
        follow(exit->target, std::move(path));
    } else if (node.op == Op::Order) {
      Symbol symbol = alphabet.unmarked(cell.symbol);
      follow(
          node.exits[(held.symbol >= symbol) + (held.symbol > symbol)].target,
          std::move(path));
    } else if (node.op == Op::Choose) {
      for (const Exit &exit : node.exits)
        follow(exit.target, path);
    } else if (!alphabet.holdsName(held.symbol)) {
      follow(node.exits[0].target, std::move(path));
    } else {
      path.rule.guards.push_back(
          {rtm::Guard::Kind::Equal, held.name, cell.name});
      follow(node.exits[0].target, path);
      path.rule.guards.back().kind = rtm::Guard::Kind::Unequal;
      follow(node.exits[1].target, std::move(path));
    }
  }

  /// Names the states and lists their rules, in the order of the flowchart.
  void emit() {
    IndexVector<rtm::TagId, rtm::TagId> tagOf(found.size());
    IndexVector<StemId, unsigned> usesOfStem(chart.stems.size(), 0);
    NodeId lastNode;
    FragmentId lastFragment;
    for (auto &[state, info] : states) {
      const Node &node = chart.nodes[state.node];
      unsigned &uses = usesOfStem[node.stem];
      uses += std::exchange(lastNode, state.node) != state.node ? 1 : 0;
      std::string tag =
          chart.stems[node.stem].str() + (uses > 1 ? std::to_string(uses) : "");
      for (Symbol symbol : state.held)
        if (symbol.isValid())
          tag += ("_" + alphabet.tag(symbol)).str();
      tag = withPrimes(tag, [&](StringRef word) {
        return machine.tags.find(word).isValid();
      });
      tagOf[info.number] =
          machine.tags.intern(node.isNamed ? chart.stems[node.stem] : tag);
      if (!info.rules.empty() &&
          std::exchange(lastFragment, node.fragment) != node.fragment)
        machine.headings[machine.rules.size()] = chart.fragments[node.fragment];
      llvm::move(info.rules, std::back_inserter(machine.rules));
    }
    machine.initial.tag = tagOf[machine.initial.tag];
    for (rtm::Rule &rule : machine.rules) {
      rule.source.tag = tagOf[rule.source.tag];
      rule.target.tag = tagOf[rule.target.tag];
    }
  }

  rtm::Term stateAt(NodeId node, const IndexVector<Register, Cell> &registers) {
    for (unsigned jumps = 0;
         chart.nodes[node].op == Op::Jump && jumps < longestPath; ++jumps)
      node = chart.nodes[node].exits.front().target;
    State state{node, {}};
    rtm::Term term;
    for (Register each : registers.ids()) {
      if ((live[node] >> each.index() & 1) == 0)
        continue;
      Cell cell = registers[each];
      if (!cell.symbol.isValid())
        llvm::report_fatal_error(
            "a routine may use a register that it never set");
      state.held.resize(each.index());
      state.held.push_back(cell.symbol);
      if (alphabet.holdsName(cell.symbol))
        term.names.push_back(cell.name);
    }
    auto [entry, isNew] = states.try_emplace(
        std::move(state), StateInfo{rtm::TagId(found.size()), {}});
    if (isNew)
      found.push_back(entry);
    term.tag = entry->second.number;
    return term;
  }

  rtm::Symbol symbolOf(Cell cell) {
    if (cell.symbol == Alphabet::blank)
      return rtm::Symbol::blank();
    rtm::Term term{machine.tags.intern(alphabet.tag(cell.symbol)), {}};
    if (alphabet.holdsName(cell.symbol))
      term.names.push_back(cell.name);
    return rtm::Symbol::of(std::move(term));
  }

  const Flowchart &chart;
  const Alphabet &alphabet;
  rtm::Machine &machine;
  IndexVector<NodeId, uint64_t> live = findLiveRegisters(chart);
  States states = {};
  std::vector<States::iterator> found = {};
  std::vector<rtm::Rule> *rules = nullptr;
};

} // namespace

void Builder::lower(rtm::Machine &machine) const {
  Lowering{chart, alphabet, machine}.run();
}
