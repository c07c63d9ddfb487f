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
/// is a marker symbol that the routine leaves on the tape.
struct Subroutine {
  Label entry;
  /// Holds the caller's marker on entry.
  Register marker;
  NodeId returns;
};

class Builder {
public:
  explicit Builder(const Alphabet &alphabet);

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

  Label label();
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
  void onName(Register held, Block same, Block different);

  void move(rtm::Move direction);
  /// Moves, and branches on the symbol there.
  void moveOnto(rtm::Move direction, ArrayRef<Case> cases);
  /// Moves until the head is on one of `wanted`; perhaps not at all. It passes
  /// the symbols `over`, or else the passable ones.
  void scan(rtm::Move direction, SymbolSet wanted,
            std::optional<SymbolSet> over = {});
  /// As `scan`, but moves at least once.
  void seek(rtm::Move direction, SymbolSet wanted,
            std::optional<SymbolSet> over = {});
  /// Seeks a symbol of any of the cases, and branches on it.
  void seekAny(rtm::Move direction, ArrayRef<Case> cases,
               std::optional<SymbolSet> over = {});
  /// Seeks each of `wanted` in turn and runs `body` there, up to one of `end`.
  void forEach(rtm::Move direction, SymbolSet wanted, SymbolSet end,
               Block body);
  /// Replaces the next cells, of `cells`, by `filler`, up to one of `end`.
  void wipe(rtm::Move direction, SymbolSet end, SymbolSet cells,
            Symbol filler = blank);

  void write(Symbol symbol, rtm::Name name = {});
  void write(Symbol symbol, Register nameFrom);
  void mark(Mark mark);
  void unmark();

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

  Subroutine declare();
  /// `body` stores the marker, and ends with the head on it. No register keeps
  /// its value across a call.
  void define(const Subroutine &routine, Block body);
  /// Goes on with the head on `marker`, which no other call may use.
  void call(const Subroutine &routine, Symbol marker);

  /// Adds the rules to `machine`. The first operation built is the start.
  void lower(rtm::Machine &machine) const {
    lowerToRules(chart, alphabet, machine);
  }

private:
  NodeId append(Node node);
  void branch(Node node, ArrayRef<Case> cases);
  void apply(Op op, ArrayRef<Register> read, ArrayRef<Register> set,
             std::function<void(Path &)> effect);
  StemId stemFor(StringRef hint);

  const Alphabet &alphabet;
  Flowchart chart;
  /// An empty node, which the next operation fills.
  NodeId here;
  FragmentId currentFragment;
  std::string fragmentName, stepName;
  StemId nextName;
  SymbolSet passed;
};

} // namespace rtmpi::build
