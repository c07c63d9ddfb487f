// Builds the part of the universal machine that is the same for every process:
// Gen and Exec of Luttik and Yang's section 4.
//
// Gen builds a transition in the work area, and only flags the cells of the
// state itself, so until the action fires `abort` can take everything back. The
// machine holds no name but the process's free ones: private names are numbers.

#pragma once

#include "Passes/PiToRtm/Universal/Tape.h"

namespace rtmpi::universal {

class ControlBuilder {
public:
  /// Each object of a tuple takes a register, and the machine needs a few more
  /// registers of its own.
  static constexpr size_t mostObjects = 50;

  ControlBuilder(Builder &builder, const Tape &tape, size_t longestTuple,
                 size_t longestOutput);

  /// Continues at the builder's current point, where the head must be on the
  /// end of a tape that has a work area.
  void build();

private:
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

  // Extrude.cpp
  void nameExtrudedObjects();
  void flagOccurrences();
  void probeHeldName();
  void renameDeadName();
  void searchLeft(Register name, SymbolSet holders, Symbol end, Label ifFound);

  // Exec.cpp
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

  struct Outcomes {
    Label less, equal, greater;
  };
  enum class Names : uint8_t { Ignore, Distinguish };
  /// Compares the string at the cursor, where the head is, with the one at the
  /// needle further right; a different name counts as less. Takes the marks
  /// off, and ends within the right string.
  void compare(StringKind kind, Names names, Outcomes outcomes);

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

  /// Adds one to the number that starts right of the head and ends the tape.
  void increment();

  /// Closes every gap of `pad` cells right of the head, and ends on the end.
  void squeeze();

  /// Erases the cells from the end back to one of `marker`, and that too.
  void eraseBackTo(SymbolSet marker);

  void advance(StringKind kind, Mark mark, Block ifAdvanced, Block ifEnded);
  void advanceCandidates(const Haystack &haystack);

  /// These move the head from the marker of a focus to its operator, and back.
  void enterFocus();
  void leaveFocus();

  Builder &b;
  const Tape &t;
  Register carried;

  /// With the head on a `seen` alternative: appends a copy, the *focus*, and
  /// unless that is a prefix or a failed match, then the body that it calls.
  Subroutine expand;
  Label genStart, abortStep, fire;
  Register channel, guess, spare, verdict;
  SmallVector<Register> objects;
  size_t longestOutput;
};

} // namespace rtmpi::universal
