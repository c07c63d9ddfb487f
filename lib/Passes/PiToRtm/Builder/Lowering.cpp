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

#include "Passes/PiToRtm/Builder/Flowchart.h"
#include "Support/FreshSpellings.h"

#include "llvm/Support/ErrorHandling.h"

using namespace rtmpi;
using namespace rtmpi::build;

namespace {

struct Cell {
  Symbol symbol;
  /// The name is meaningless unless the symbol holds a name.
  rtm::Name name = {};
};

struct State {
  NodeId node;
  /// This holds the symbol in each register, which is invalid if the register
  /// is dead.
  std::vector<Symbol> held;

  auto operator<=>(const State &) const = default;
};

/// A rule in the making.
struct Path {
  NodeId node;
  IndexVector<Register, Cell> registers;
  /// The cell under the head is unknown until the path has looked at it or
  /// written it.
  std::optional<Cell> cell;
  rtm::Rule rule;
  unsigned length = 0;
};

class Lowering {
public:
  Lowering(const Flowchart &chart, const Alphabet &alphabet,
           rtm::Machine &machine)
      : chart(chart), alphabet(alphabet), machine(machine),
        live(findLiveRegisters(chart)) {}

  void run();

private:
  struct StateInfo {
    /// Stands in for the tag until all states are known.
    rtm::TagId number;
    std::vector<rtm::Rule> rules;
  };
  using States = std::map<State, StateInfo>;

  void lowerState(States::iterator state);
  void follow(Path path);
  void followEachSymbol(const Path &path, const Node &node);
  void branch(Path path, const Node &node);
  void apply(const Node &node, Path &path);
  void applyLabel(const Node &node, Path &path);
  void finishRule(Path path, const Node &move);
  void emit();

  rtm::Term stateAt(NodeId node, const IndexVector<Register, Cell> &registers);
  rtm::Symbol symbolOf(Cell cell);
  rtm::Name newName(Register target, const Path &path);
  std::string suffixOf(const State &state) const;

  const Flowchart &chart;
  const Alphabet &alphabet;
  rtm::Machine &machine;
  IndexVector<NodeId, uint64_t> live;
  States states;
  std::vector<States::iterator> found;
  std::vector<rtm::Rule> *rules = nullptr;
};

} // namespace

/// No routine does this much between two moves unless it loops without moving.
static constexpr unsigned longestPath = 1000;

static bool looksAtCell(Op op) {
  return op == Op::TestCell || op == Op::Order || op == Op::SameName ||
         op == Op::Exchange || op == Op::Load || op == Op::SetMark;
}

static const Exit *exitFor(const Node &node, Symbol symbol) {
  const Exit *exit = llvm::find_if(node.exits, [&](const Exit &each) {
    return each.symbols.contains(symbol);
  });
  return exit == node.exits.end() ? nullptr : exit;
}

rtm::Symbol Lowering::symbolOf(Cell cell) {
  if (cell.symbol == Alphabet::blank)
    return rtm::Symbol::blank();
  rtm::Term term{machine.tags.intern(alphabet.tag(cell.symbol)), {}};
  if (alphabet.holdsName(cell.symbol))
    term.names.push_back(cell.name);
  return rtm::Symbol::of(std::move(term));
}

rtm::Term Lowering::stateAt(NodeId node,
                            const IndexVector<Register, Cell> &registers) {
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

void Lowering::lowerState(States::iterator entry) {
  const State &state = entry->first;
  Path path;
  path.node = state.node;
  path.registers.resize(chart.registers.size());
  for (Register each : IdRange<Register>{Register(state.held.size())})
    if (Symbol symbol = state.held[each.index()]; symbol.isValid())
      path.registers[each] = {symbol,
                              machine.variables.intern(chart.registers[each])};
  path.rule.source = stateAt(state.node, path.registers);
  path.rule.read = rtm::Symbol::any();
  rules = &entry->second.rules;
  follow(std::move(path));
}

void Lowering::follow(Path path) {
  for (;; path.node = chart.nodes[path.node].exits.front().target) {
    const Node &node = chart.nodes[path.node];
    if (++path.length > longestPath)
      llvm::report_fatal_error("a routine loops without moving the head");
    if (!path.cell && looksAtCell(node.op))
      return followEachSymbol(path, node);
    if (node.op == Op::Move)
      return finishRule(std::move(path), node);
    if (node.op >= Op::Choose && node.op <= Op::SameName)
      return branch(std::move(path), node);
    apply(node, path);
  }
}

void Lowering::followEachSymbol(const Path &path, const Node &node) {
  for (Symbol symbol : alphabet.symbols()) {
    if (node.op == Op::TestCell && !exitFor(node, symbol))
      continue;
    Path next = path;
    next.cell = {symbol, machine.variables.intern("r")};
    next.rule.read = symbolOf(*next.cell);
    follow(std::move(next));
  }
}

void Lowering::branch(Path path, const Node &node) {
  auto take = [&](const Exit *exit, Path next) {
    if (!exit)
      return;
    next.node = exit->target;
    follow(std::move(next));
  };
  Cell held =
      node.registers.empty() ? Cell() : path.registers[node.registers[0]];
  Cell cell = path.cell.value_or(Cell());
  if (node.op == Op::TestCell || node.op == Op::TestHeld) {
    take(exitFor(node, (node.op == Op::TestCell ? cell : held).symbol),
         std::move(path));
  } else if (node.op == Op::Order) {
    Symbol symbol = alphabet.unmarked(cell.symbol);
    take(&node.exits[(held.symbol >= symbol) + (held.symbol > symbol)],
         std::move(path));
  } else if (node.op == Op::Choose) {
    for (const Exit &exit : node.exits)
      take(&exit, path);
  } else if (!alphabet.holdsName(held.symbol)) {
    take(&node.exits[0], std::move(path));
  } else {
    path.rule.guards.push_back({rtm::Guard::Kind::Equal, held.name, cell.name});
    take(&node.exits[0], path);
    path.rule.guards.back().kind = rtm::Guard::Kind::Unequal;
    take(&node.exits[1], std::move(path));
  }
}

rtm::Name Lowering::newName(Register target, const Path &path) {
  std::string spelling = chart.registers[target];
  if (llvm::is_contained(path.rule.source.names,
                         rtm::Name(machine.variables.intern(spelling))))
    spelling += '\'';
  return machine.variables.intern(spelling);
}

void Lowering::apply(const Node &node, Path &path) {
  Cell none;
  Cell &held =
      node.registers.empty() ? none : path.registers[node.registers[0]];
  switch (node.op) {
  case Op::Write:
    path.cell = {node.symbol, node.constant.isValid() ? rtm::Name(node.constant)
                                                      : held.name};
    return;
  case Op::Store:
    path.cell = held;
    return;
  case Op::Exchange:
    return std::swap(held, *path.cell);
  case Op::Load:
    held = {node.symbol.isValid() ? node.symbol
                                  : alphabet.unmarked(path.cell->symbol),
            path.cell->name};
    return;
  case Op::Set:
    held = {node.symbol};
    if (alphabet.holdsName(node.symbol)) {
      held.name = newName(node.registers[0], path);
      path.rule.guards.push_back({rtm::Guard::Kind::Fresh, held.name, {}});
    }
    return;
  case Op::Pick:
    held = {node.symbol, newName(node.registers[0], path)};
    return;
  case Op::SetMark:
    path.cell->symbol = node.mark.isValid()
                            ? alphabet.marked(node.mark, path.cell->symbol)
                            : alphabet.unmarked(path.cell->symbol);
    return;
  case Op::Send:
  case Op::Receive:
  case Op::Accept:
    return applyLabel(node, path);
  default:
    return;
  }
}

void Lowering::applyLabel(const Node &node, Path &path) {
  rtm::Label &label = path.rule.label;
  bool isInput = node.op != Op::Send;
  label.kind = isInput ? ActionKind::Input : ActionKind::Output;
  label.channel = path.registers[node.registers[0]].name;
  for (Register each : llvm::drop_begin(node.registers)) {
    Cell &object = path.registers[each];
    if (node.op == Op::Receive)
      object = {node.symbol, newName(each, path)};
    label.objects.push_back(
        {object.name, !isInput && object.symbol == node.symbol});
  }
}

void Lowering::finishRule(Path path, const Node &move) {
  path.rule.write = path.cell ? symbolOf(*path.cell) : rtm::Symbol::any();
  path.rule.move = move.direction;
  path.rule.target = stateAt(move.exits.front().target, path.registers);
  rules->push_back(std::move(path.rule));
}

std::string Lowering::suffixOf(const State &state) const {
  std::string suffix;
  for (Symbol symbol : state.held)
    if (symbol.isValid())
      suffix += ("_" + alphabet.tag(symbol)).str();
  return suffix;
}

/// Names the states and lists their rules, in the order of the flowchart.
void Lowering::emit() {
  IndexVector<rtm::TagId, rtm::TagId> tagOf(found.size());
  IndexVector<StemId, unsigned> usesOfStem(chart.stems.size(), 0);
  NodeId lastNode;
  FragmentId lastFragment;
  for (auto &[state, info] : states) {
    const Node &node = chart.nodes[state.node];
    unsigned &uses = usesOfStem[node.stem];
    uses += std::exchange(lastNode, state.node) != state.node ? 1 : 0;
    std::string tag = withPrimes(
        chart.stems[node.stem].str() + (uses > 1 ? std::to_string(uses) : "") +
            suffixOf(state),
        [&](StringRef word) { return machine.tags.find(word).isValid(); });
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

void Lowering::run() {
  machine.initial =
      stateAt(NodeId(0), IndexVector<Register, Cell>(chart.registers.size()));
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read
  for (size_t next = 0; next < found.size(); ++next)
    lowerState(found[next]);
  emit();
}

void build::lowerToRules(const Flowchart &chart, const Alphabet &alphabet,
                         rtm::Machine &machine) {
  Lowering(chart, alphabet, machine).run();
}
