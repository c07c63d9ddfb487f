// Writes a machine as a structured program.
//
// Each call appends an operation at the current point of a flowchart. Testing
// and writing cost no step; only moving the head does. A test lists the symbols
// that can be there, and the machine has no rule for any other.

#pragma once

#include "Passes/PiToRtm/Builder/Flowchart.h"

namespace rtmpi::build {

constexpr rtm::Move left = rtm::Move::Left, right = rtm::Move::Right;
constexpr Symbol blank = Alphabet::blank;

using Block = llvm::function_ref<void()>;

/// The symbols that a scan passes, unless they are the passable ones.
using Over = std::optional<SymbolSet>;

struct Case {
  SymbolSet symbols;
  /// A case without a body does nothing.
  Block body = nullptr;
};

/// As a block, a label jumps to its place.
struct Label {
  void operator()() const;

  class Builder *builder;
  NodeId node;
};

/// Code that exists once and is called from several places. The return address
/// is a marker symbol that the routine leaves on the tape. No register keeps
/// its value across a call.
struct Subroutine {
  Label entry;
  /// Holds the caller's marker on entry, for the routine to store.
  Register marker;
  /// The routine jumps here, with the head on that marker.
  Label returns;
};

class Builder {
public:
  explicit Builder(const Alphabet &alphabet) : alphabet(alphabet) {}

  /// The name of a register's cell appears in rules as `$variable`.
  Register addRegister(StringRef variable);
  /// Heads the rules that follow with `comment`, and names their states
  /// `name_…`.
  void fragment(StringRef name, StringRef comment);
  /// Names the states of `body` `fragment_name_…`.
  void step(StringRef name, Block body);
  /// Names the state in which the next operation happens; the head must just
  /// have moved.
  void nameState(StringRef name) { nextName = chart.stems.intern(name); }
  /// Sets the symbols that the scans in `body` may have to pass.
  void passing(SymbolSet symbols, Block body);
  SymbolSet passable() const { return passed; }

  Label label() { return {this, chart.nodes.add({})}; }
  void place(Label label);
  void jump(Label label);
  /// Repeats `body` until it jumps out; its argument leads behind the loop.
  void loop(llvm::function_ref<void(Label)> body);
  /// Lets the machine take any one of `options`. The choice is silent unless
  /// the option performs an action.
  void choose(ArrayRef<Block> options);

  /// Branches on the symbol under the head, or in a register. `hint` goes into
  /// the name of the state.
  void on(ArrayRef<Case> cases, StringRef hint = "");
  void onHeld(Register held, ArrayRef<Case> cases);
  /// Compares a register's symbol with the cell's, in the alphabet's order.
  void onOrder(Register held, Block less, Block equal, Block greater);
  /// Symbols that hold no name count as having the same one.
  void onName(Register held, Block same, Block different = nullptr);

  void move(rtm::Move way) { append({.op = Op::Move, .direction = way}); }
  /// Moves, and jumps.
  void leave(rtm::Move direction, Label label) {
    move(direction);
    jump(label);
  }
  /// Moves, and branches on the symbol there.
  void moveOnto(rtm::Move direction, ArrayRef<Case> cases);
  /// Moves until the head is on one of `wanted`; perhaps not at all.
  void scan(rtm::Move direction, SymbolSet wanted, Over over = {});
  /// As `scan`, but moves at least once.
  void seek(rtm::Move direction, SymbolSet wanted, Over over = {});
  /// These scan for or seek a symbol of any of the cases, and branch on it.
  void scanAny(rtm::Move direction, ArrayRef<Case> cases, Over over = {});
  void seekAny(rtm::Move direction, ArrayRef<Case> cases, Over over = {});
  /// These seek one of `wanted`, and take its mark off or overwrite it.
  void unmarkNext(rtm::Move direction, SymbolSet wanted, Over over = {}) {
    seek(direction, wanted, over);
    unmark();
  }
  void replaceNext(rtm::Move direction, SymbolSet wanted, Symbol symbol,
                   Over over = {}) {
    seek(direction, wanted, over);
    write(symbol);
  }
  /// Moves onto one of `expected`, and overwrites it.
  void replace(rtm::Move direction, SymbolSet expected, Symbol symbol) {
    moveOnto(direction, {{expected}});
    write(symbol);
  }
  /// Seeks each of `wanted` in turn and runs `body` there, up to one of `end`.
  void forEach(rtm::Move direction, SymbolSet wanted, SymbolSet end,
               Block body);
  /// Replaces the next cells, of `cells`, by `filler`, up to one of `end`.
  void wipe(rtm::Move direction, SymbolSet end, SymbolSet cells,
            Symbol filler = blank);

  void write(Symbol symbol, rtm::Name name = {});
  void write(Symbol symbol, Register nameFrom);
  /// The body of a case that only writes `symbol`.
  auto writing(Symbol symbol) {
    return [this, symbol] { write(symbol); };
  }
  /// Writes on a blank, and moves right.
  void fillBlank(Symbol symbol, rtm::Name name) {
    on({{blank}});
    write(symbol, name);
    move(right);
  }
  void mark(Mark mark);
  void unmark() { mark(Mark()); }

  /// Takes the cell without its mark, or only its name under `as`.
  void load(Register target, Symbol as = {});
  void store(Register held);
  void exchange(Register held);
  /// If `symbol` holds a name, guesses one that is no constant and differs from
  /// the names in the live registers.
  void set(Register target, Symbol symbol);
  /// Works like `set`, but the machine chooses the name freely.
  void pick(Register target, Symbol symbol);

  /// Labels the step that the next move takes with the names in the registers.
  /// An object is extruded if its register holds the symbol `extruded`.
  void act(ActionKind kind, Register channel, ArrayRef<Register> objects,
           Symbol extruded = {});

  Subroutine declare() {
    return {label(),
            addRegister("marker"),
            {this, chart.nodes.add({Op::TestCell})}};
  }
  /// Goes on with the head on `marker`, which no other call may use.
  void call(const Subroutine &routine, Symbol marker);

  /// Adds the reachable states and their rules to `machine`, which has the
  /// constants already. The first operation built is the start.
  void lower(rtm::Machine &machine) const;

private:
  NodeId append(Node node);
  void branch(Node node, ArrayRef<Case> cases);
  void apply(Op op, ArrayRef<Register> read, ArrayRef<Register> set,
             std::function<void(Path &)> effect);
  StemId stemFor(StringRef hint);

  const Alphabet &alphabet;
  Flowchart chart;
  /// An empty node, which the next operation fills.
  NodeId here = chart.nodes.add({});
  FragmentId currentFragment;
  std::string fragmentName, stepName;
  StemId nextName;
  SymbolSet passed;
};

} // namespace rtmpi::build
