#include "Passes/PiToRtm/Builder/Builder.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace rtmpi;
using namespace rtmpi::build;
using llvm::SaveAndRestore;

Register Builder::addRegister(StringRef variable) {
  if (chart.registers.size() == Flowchart::mostRegisters)
    llvm::report_fatal_error("too many registers");
  return chart.registers.add(variable.str());
}

void Builder::fragment(StringRef name, StringRef comment) {
  currentFragment = chart.fragments.add(comment.str());
  fragmentName = name.str();
}

void Builder::step(StringRef name, Block body) {
  SaveAndRestore outerName(stepName, name.str());
  body();
}

void Builder::passing(SymbolSet symbols, Block body) {
  SaveAndRestore outer(passed, symbols);
  body();
}

StemId Builder::stemFor(StringRef hint) {
  std::string stem = fragmentName;
  for (StringRef part : {StringRef(stepName), hint})
    if (!part.empty())
      stem += ("_" + part).str();
  return chart.stems.intern(stem);
}

NodeId Builder::append(Node node) {
  if (node.op != Op::Jump && nextName.isValid()) {
    node.stem = std::exchange(nextName, {});
    node.isNamed = true;
  }
  if (!node.stem.isValid())
    node.stem = stemFor("");
  node.fragment = currentFragment;
  NodeId filled = std::exchange(here, chart.nodes.add({}));
  node.exits.push_back({here});
  chart.nodes[filled] = std::move(node);
  return filled;
}

void Label::operator()() const { builder->jump(*this); }

void Builder::jump(Label label) {
  chart.nodes[append({.op = Op::Jump})].exits = {{label.node}};
}

void Builder::place(Label label) {
  jump(label);
  // Operations fill new nodes only, so that nodes are in the program's order.
  chart.nodes[label.node] = {.op = Op::Jump, .exits = {{here}}};
}

void Builder::loop(llvm::function_ref<void(Label)> body) {
  Label start = label(), end = label();
  place(start);
  body(end);
  jump(start);
  place(end);
}

static uint64_t bitsOf(ArrayRef<Register> registers) {
  uint64_t bits = 0;
  for (Register each : registers)
    bits |= each.isValid() ? uint64_t{1} << each.index() : 0;
  return bits;
}

void Builder::branch(Node node, ArrayRef<Case> cases) {
  node.reads = bitsOf(node.tested);
  NodeId fork = append(std::move(node));
  chart.nodes[fork].exits.clear();
  Label end = label();
  for (const Case &each : cases) {
    chart.nodes[fork].exits.push_back(
        {each.body ? here : end.node, each.symbols});
    if (each.body) {
      each.body();
      jump(end);
    }
  }
  place(end);
}

void Builder::choose(ArrayRef<Block> options) {
  SmallVector<Case> cases;
  for (Block option : options)
    cases.push_back({{}, option});
  branch({.op = Op::Choose, .stem = stemFor("choose")}, cases);
}

void Builder::on(ArrayRef<Case> cases, StringRef hint) {
  branch({.op = Op::TestCell, .stem = stemFor(hint)}, cases);
}

void Builder::onHeld(Register held, ArrayRef<Case> cases) {
  branch({.op = Op::TestHeld, .tested = held}, cases);
}

void Builder::onOrder(Register held, Block less, Block equal, Block greater) {
  branch({.op = Op::Order, .tested = held},
         {{{}, less}, {{}, equal}, {{}, greater}});
}

void Builder::onName(Register held, Block same, Block different) {
  branch({.op = Op::SameName, .tested = held}, {{{}, same}, {{}, different}});
}

void Builder::moveOnto(rtm::Move direction, ArrayRef<Case> cases) {
  move(direction);
  on(cases);
}

void Builder::scan(rtm::Move direction, SymbolSet wanted, Over over) {
  Symbol goal = wanted.symbols().back();
  std::string hint = goal == blank ? "to_end"
                     : alphabet.unmarked(goal) != goal
                         ? "to_mark"
                         : ("to_" + alphabet.tag(goal)).str();
  loop([&](Label end) {
    on({{wanted, end}, {over.value_or(passed)}}, hint);
    move(direction);
  });
}

void Builder::seek(rtm::Move direction, SymbolSet wanted, Over over) {
  move(direction);
  scan(direction, wanted, over);
}

void Builder::scanAny(rtm::Move direction, ArrayRef<Case> cases, Over over) {
  SymbolSet wanted;
  for (const Case &each : cases)
    wanted = wanted | each.symbols;
  scan(direction, wanted, over);
  on(cases);
}

void Builder::seekAny(rtm::Move direction, ArrayRef<Case> cases, Over over) {
  move(direction);
  scanAny(direction, cases, over);
}

void Builder::forEach(rtm::Move direction, SymbolSet wanted, SymbolSet end,
                      Block body) {
  loop([&](Label done) { seekAny(direction, {{end, done}, {wanted, body}}); });
}

void Builder::wipe(rtm::Move direction, SymbolSet end, SymbolSet cells,
                   Symbol filler) {
  loop([&](Label done) {
    moveOnto(direction, {{end, done}, {cells, writing(filler)}});
  });
}

void Builder::apply(Op op, ArrayRef<Register> read, ArrayRef<Register> set,
                    std::function<void(Path &)> effect) {
  append({.op = op,
          .reads = bitsOf(read),
          .sets = bitsOf(set),
          .effect = std::move(effect)});
}

void Builder::write(Symbol symbol, rtm::Name name) {
  apply(Op::Apply, {}, {}, [=](Path &path) { path.cell = {symbol, name}; });
}

void Builder::write(Symbol symbol, Register nameFrom) {
  apply(Op::Apply, nameFrom, {}, [=](Path &path) {
    path.cell = {symbol, path.held[nameFrom].name};
  });
}

void Builder::mark(Mark mark) {
  apply(Op::ApplyToCell, {}, {}, [this, mark](Path &path) {
    Symbol &symbol = path.cell->symbol;
    symbol = mark.isValid() ? alphabet.marked(mark, symbol)
                            : alphabet.unmarked(symbol);
  });
}

void Builder::load(Register target, Symbol as) {
  apply(Op::ApplyToCell, {}, target, [this, target, as](Path &path) {
    auto [symbol, name] = *path.cell;
    path.held[target] = {as.isValid() ? as : alphabet.unmarked(symbol), name};
  });
}

void Builder::store(Register held) {
  apply(Op::Apply, held, {}, [=](Path &path) { path.cell = path.held[held]; });
}

void Builder::exchange(Register held) {
  apply(Op::ApplyToCell, held, {},
        [=](Path &path) { std::swap(path.held[held], *path.cell); });
}

void Builder::set(Register target, Symbol symbol) {
  pick(target, symbol);
  if (alphabet.holdsName(symbol))
    apply(Op::Apply, {}, {}, [=](Path &path) {
      path.rule.guards.push_back(
          {rtm::Guard::Kind::Fresh, path.held[target].name, {}});
    });
}

void Builder::pick(Register target, Symbol symbol) {
  apply(Op::Apply, {}, target, [this, target, symbol](Path &path) {
    path.held[target] = {symbol};
    if (!alphabet.holdsName(symbol))
      return;
    const std::string &spelling = chart.registers[target];
    rtm::Name &name = path.held[target].name;
    name = path.machine.variables.intern(spelling);
    if (llvm::is_contained(path.rule.source.names, name))
      name = path.machine.variables.intern(spelling + "'");
  });
}

void Builder::act(ActionKind kind, Register channel, ArrayRef<Register> objects,
                  Symbol extruded) {
  apply(Op::Apply, channel, {}, [=](Path &path) {
    path.rule.label = {kind, path.held[channel].name, {}};
  });
  for (Register object : objects)
    apply(Op::Apply, object, {}, [=](Path &path) {
      auto [symbol, name] = path.held[object];
      path.rule.label.objects.push_back({name, symbol == extruded});
    });
}

void Builder::call(const Subroutine &routine, Symbol marker) {
  set(routine.marker, marker);
  jump(routine.entry);
  chart.nodes[routine.returns.node].exits.push_back({here, marker});
}
