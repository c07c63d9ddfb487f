// Builds the part of the universal machine that is the same for every process:
// Gen and Exec of Luttik and Yang's section 4.
//
// Gen builds a transition in the work area, and only flags the cells of the
// state itself, so until the action fires `abort` can take everything back. The
// machine holds no name but the process's free ones: private names are numbers.
//
// The tape holds:
//
//   tape        = { def number body } state body [ work body ]
//   body        = { component }
//   component   = par { alt alternative }
//   alternative = [ operator ] call number { value }
//   operator    = silent | in value { slot } | out value { value }
//               | eq value value | ne value value | new { slot } | bang
//   value       = n(NAME) | p number | v { 1 }
//
// Every operator continues as a call, so terms do not nest and bind nothing: a
// name that fills a slot just becomes one more argument of that call. `n` is a
// free name and `p` a private one. `v` stands only in definitions, for the
// argument that its ones count up to.

#pragma once

#include "Passes/PiToRtm/Builder/Builder.h"

namespace rtmpi::universal {

using namespace build;
using build::Block;

/// A *string* is a first cell and the cells of a `rest` set that follow it.
struct StringKind {
  SymbolSet first, rest;

  SymbolSet cells() const { return first | rest; }
};

struct Tape : Alphabet {
  Symbol def = add("def"), state = add("state"), work = add("work");
  Symbol par = add("par"), alt = add("alt");
  Symbol silent = add("silent"), in = add("in"), out = add("out");
  Symbol eq = add("eq"), ne = add("ne");
  Symbol restrict = add("new"), bang = add("bang");
  Symbol slot = add("slot"), call = add("call");
  Symbol name = addNamed("n"), priv = add("p"), variable = add("v");
  /// Numbers are written in bijective base 2, least digit first: the empty
  /// string is 0, then come 0, 1, 00, 10, 01, 11, 000, …
  Symbol zero = add("0"), one = add("1");

  /// In place of `par`: the component is used up, or is being tidied.
  Symbol taken = add("taken"), suspect = add("suspect");
  /// In place of an `alt` or a `slot` that has been dealt with.
  Symbol seen = add("seen");
  /// These head the copy of an alternative, and say what it is there for.
  Symbol walking = add("walking"), meeting = add("meeting");
  Symbol settling = add("settling"), testing = add("testing");
  Symbol probing = add("probing"), sender = add("sender");
  /// These start scratch space; a probe holds the name that it looks for.
  Symbol trial = add("trial"), probe = addNamed("probe");
  /// In place of `p`, with the name under which it is about to be extruded: its
  /// first occurrence in the label, and all others.
  Symbol first = addNamed("first"), extruded = addNamed("ext");
  Symbol pad = add("pad");

  SymbolSet digits = zero | one, prefixes = silent | in | out;
  SymbolSet operators = prefixes | eq | ne | restrict | bang;
  SymbolSet focuses = walking | meeting | settling | testing | probing;
  StringKind value{name | priv, digits};
  StringKind alternative{operators | call, slot | call | value.cells()};
  StringKind component{par, alt | alternative.cells()};

  Mark cursor = addMark("'", component.cells() | def | variable);
  Mark needle = addMark("''", component.cells());

  /// What a scan may meet: in a state at rest, in the definitions, and while a
  /// step is being built.
  SymbolSet atRest = component.cells() | state;
  SymbolSet code = component.cells() | def | variable;
  SymbolSet inUse = atRest | work | taken | seen;
};

struct ControlBuilder {
  /// Each object of a tuple takes a register, and the machine needs a few more
  /// registers of its own.
  static constexpr size_t mostObjects = 50;

  /// Continues at the builder's current point, where the head must be on the
  /// end of a tape that has a work area.
  void build(size_t longestTuple);

  // Gen.cpp
  void generate();
  void walk(Symbol focus, SymbolSet wanted);
  void pick(SymbolSet wanted);
  void communicate();
  void passObjects();

  // Expand.cpp
  void defineExpand();
  void testMatch(Label fails);
  void fillSlotsWithNewNames();
  void appendUnusedNumber();
  void unfoldCall();
  void appendArgument();

  // Exec.cpp
  void nameExtrudedObjects();
  void flagOccurrences();
  void probeHeldName();
  void renameDeadName();
  void searchLeft(Register name, SymbolSet holders, Symbol end, Label ifFound);
  void executeInput();
  void executeOutput();
  void actOrAbort(Block act);
  void fireFocuses();
  void undoWork();

  // Tidy.cpp
  void tidy();
  void dropTaken();
  void settleWork();
  void testForLife(Label alive, Label dead);
  void sortComponents();

  // Routines.cpp
  /// Appends the cell under the head, one of `cells`, and comes back to it.
  void copyCell(SymbolSet cells, Mark mark);
  /// Appends the string under the head, and stops on the cell behind it.
  void copy(StringKind kind, Mark mark);

  enum class Names : uint8_t { Ignore, Distinguish };
  /// Compares the string at the cursor, where the head is, with the one at the
  /// needle further right; a different name counts as less. Takes the marks
  /// off, and ends within the right string.
  void compare(StringKind kind, Names names, Label less, Label equal,
               Label greater);

  /// The string at the cursor is followed at once by the one at the needle,
  /// where the head is. Shifts the left behind the right, takes the marks off,
  /// and ends on the first cell of what was the right.
  void swap(StringKind kind);

  struct Haystack {
    /// What stands before each number.
    Symbol head;
    /// The cells on either side.
    SymbolSet start, end;
    /// The head moves this way to get from the end to the needle.
    rtm::Move towardsNeedle;
  };
  /// The head is on a `needleHead` that a number follows. Puts a cursor on the
  /// last cell of every other equal number in the haystack, and ends on the
  /// last cell of the needle, which is marked as such.
  void findEqual(Symbol needleHead, Haystack haystack);

  /// Closes every gap of `pad` cells right of the head, and ends on the end.
  void squeeze();

  /// Erases the cells from the end back to one of `marker`, and that too.
  void eraseBackTo(SymbolSet marker);

  void advance(StringKind kind, Mark mark, Block ifAdvanced, Block ifEnded);
  void advanceCandidates(const Haystack &haystack);

  /// Moves the head right from the marker of a focus to its operator, or back.
  void crossFocus(rtm::Move direction) {
    b.move(direction);
    b.move(direction);
  }
  /// Makes a component of the alternative whose first cell the head is on.
  void makeComponent() {
    for (Symbol symbol : {t.alt, t.par}) {
      b.move(left);
      b.write(symbol);
    }
  }

  Builder &b;
  const Tape &t;
  size_t longestOutput;
  Register carried = b.addRegister("c");

  /// With the head on a `seen` alternative: appends a copy, the *focus*, and
  /// unless that is a prefix or a failed match, then the body that it calls.
  Subroutine expand = b.declare();
  Label genStart = b.label(), abortStep = b.label(), fire = b.label();
  Register channel = b.addRegister("a"), guess = b.addRegister("z");
  Register spare = b.addRegister("w"), verdict = b.addRegister("verdict");
  SmallVector<Register> objects = {};
};

} // namespace rtmpi::universal
