#include "Passes/PiToRtm/Builder/Builder.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace rtmpi;
using namespace rtmpi::build;
using llvm::SaveAndRestore;

/// Returns a choice without options, where the machine is stuck until an
/// operation fills the node.
static Node emptyNode() { return {.op = Op::Choose}; }

Builder::Builder(const Alphabet &alphabet)
    : alphabet(alphabet), here(chart.nodes.add(emptyNode())) {}

Register Builder::addRegister(StringRef variable) {
  if (chart.registers.size() == Flowchart::mostRegisters)
    llvm::report_fatal_error("too many registers");
  return chart.registers.add(variable.str());
}

void Builder::fragment(StringRef name, StringRef comment, Block body) {
  SaveAndRestore id(currentFragment, chart.fragments.add(comment.str()));
  SaveAndRestore outerName(fragmentName, name.str());
  step("", body);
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
  NodeId filled = std::exchange(here, chart.nodes.add(emptyNode()));
  node.exits.push_back({here});
  chart.nodes[filled] = std::move(node);
  return filled;
}

Label Builder::label() { return {chart.nodes.add(emptyNode())}; }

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

void Builder::branch(Node node, ArrayRef<Case> cases) {
  NodeId fork = append(std::move(node));
  chart.nodes[fork].exits.clear();
  Label end = label();
  for (const Case &each : cases) {
    chart.nodes[fork].exits.push_back({here, each.symbols});
    if (each.body)
      each.body();
    jump(end);
  }
  place(end);
}

void Builder::choose(ArrayRef<Block> options) {
  SmallVector<Case> cases;
  for (Block option : options)
    cases.push_back({{}, option});
  branch({.op = Op::Choose, .stem = stemFor("choose")}, cases);
}

void Builder::test(StringRef hint, ArrayRef<Case> cases) {
  branch({.op = Op::TestCell, .stem = stemFor(hint)}, cases);
}

void Builder::on(ArrayRef<Case> cases) { test("", cases); }

void Builder::onHeld(Register held, ArrayRef<Case> cases) {
  branch({.op = Op::TestHeld, .registers = {held}}, cases);
}

void Builder::onOrder(Register held, Block less, Block equal, Block greater) {
  branch({.op = Op::Order, .registers = {held}},
         {{{}, less}, {{}, equal}, {{}, greater}});
}

void Builder::onName(Register held, Block same, Block different) {
  branch({.op = Op::SameName, .registers = {held}},
         {{{}, same}, {{}, different}});
}

void Builder::move(rtm::Move direction) {
  append({.op = Op::Move, .direction = direction});
}

void Builder::scan(rtm::Move direction, SymbolSet wanted) {
  Symbol goal = wanted.symbols().back();
  std::string hint = goal == Alphabet::blank ? "to_end"
                     : alphabet.unmarked(goal) != goal
                         ? "to_mark"
                         : ("to_" + alphabet.tag(goal)).str();
  loop([&](Label end) {
    test(hint, {{wanted, [&] { jump(end); }}, {passed}});
    move(direction);
  });
}

void Builder::seek(rtm::Move direction, SymbolSet wanted) {
  move(direction);
  scan(direction, wanted);
}

void Builder::forEach(rtm::Move direction, SymbolSet wanted, SymbolSet end,
                      Block body) {
  loop([&](Label done) {
    seek(direction, wanted | end);
    on({{end, [&] { jump(done); }}, {wanted, body}});
  });
}

void Builder::wipe(rtm::Move direction, SymbolSet end, SymbolSet cells,
                   Symbol filler) {
  loop([&](Label done) {
    move(direction);
    on({{end, [&] { jump(done); }}, {cells, [&] { write(filler); }}});
  });
}

void Builder::write(Symbol symbol) {
  append({.op = Op::Write, .symbol = symbol});
}

void Builder::write(Symbol symbol, Register nameFrom) {
  append({.op = Op::Write, .symbol = symbol, .registers = {nameFrom}});
}

void Builder::write(Symbol symbol, rtm::ConstantId name) {
  append({.op = Op::Write, .symbol = symbol, .constant = name});
}

void Builder::mark(Mark mark) { append({.op = Op::SetMark, .mark = mark}); }

void Builder::unmark() { mark(Mark()); }

void Builder::load(Register target, Symbol as) {
  append({.op = Op::Load, .symbol = as, .registers = {target}});
}

void Builder::store(Register held) {
  append({.op = Op::Store, .registers = {held}});
}

void Builder::exchange(Register held) {
  append({.op = Op::Exchange, .registers = {held}});
}

void Builder::set(Register target, Symbol symbol) {
  append({.op = Op::Set, .symbol = symbol, .registers = {target}});
}

void Builder::pick(Register target, Symbol symbol) {
  append({.op = Op::Pick, .symbol = symbol, .registers = {target}});
}

static Node labelNode(Op op, Register channel, ArrayRef<Register> objects,
                      Symbol symbol) {
  Node node{.op = op, .symbol = symbol, .registers = {channel}};
  llvm::append_range(node.registers, objects);
  return node;
}

void Builder::send(Register channel, ArrayRef<Register> objects,
                   Symbol extruded) {
  append(labelNode(Op::Send, channel, objects, extruded));
}

void Builder::receive(Register channel, ArrayRef<Register> objects, Symbol as) {
  append(labelNode(Op::Receive, channel, objects, as));
}

void Builder::accept(Register channel, ArrayRef<Register> objects) {
  append(labelNode(Op::Accept, channel, objects, Symbol()));
}

Subroutine Builder::declare(SymbolSet markers) {
  return {label(), addRegister("marker"), markers,
          chart.nodes.add({.op = Op::TestCell})};
}

void Builder::define(const Subroutine &routine, Block body) {
  place(routine.entry);
  body();
  Node &returns = chart.nodes[routine.returns];
  returns.stem = stemFor("return");
  returns.fragment = currentFragment;
  jump({routine.returns});
}

void Builder::call(const Subroutine &routine, Symbol marker) {
  set(routine.marker, marker);
  jump(routine.entry);
  chart.nodes[routine.returns].exits.push_back({here, marker});
}

void Builder::lower(rtm::Machine &machine) const {
  lowerToRules(chart, alphabet, machine);
}
