// Builds Gen, Check and Exec. Each scan lists just the symbols that it can
// meet, so that the table has no rule that cannot fire.

#pragma once

#include "Passes/PiToRtm/Guess/Machine/Tape.h"

namespace rtmpi::guess {

using build::Block;
using build::Label;

class Fragments {
public:
  Fragments(build::Builder &builder, Tape &tape);

  /// Continues at the builder's current point, which is to be Gen.
  void build();

private:
  static constexpr rtm::Move left = rtm::Move::Left, right = rtm::Move::Right;
  static constexpr Symbol blank = Tape::blank;

  // Machine.cpp
  void generate();
  void eraseGuess();

  // Syntax.cpp
  void checkTree();
  void checkBrackets();
  void checkDelimiters();
  void checkTransitions();
  void checkTerm(Label atDash, Label atClose);
  void closeGroup();
  void finishTerm();
  void checkAction();
  void expect(SymbolSet wanted, SymbolSet possible);

  // Inferences.cpp
  void checkInferences();
  void writeRoutine(size_t index);
  void dispatch();
  void abandonRoutine();
  void dropInference();
  void prepareRoot();

  // Pointer.cpp
  void runLiteral(Instruction instruction);
  void runPointer(Instruction instruction);
  void findPointer(SymbolSet places);
  void findPremise(Label ifFound, Label ifNone);
  void copyPart();
  void appendCarried(SymbolSet passed);

  // Scratch.cpp
  void runScratch(Instruction instruction);
  void zip();
  void resolve();
  void findScope();
  void resolvePairs(bool isStrict, SymbolSet passed, SymbolSet stops);
  void testEqual();
  void testAbsent();
  void clearScratch(Symbol first, SymbolSet contents, SymbolSet behind);
  void enterScratch(SymbolSet goal, SymbolSet contents);

  // Exec.cpp
  void keepTransition();
  void execute();
  void actOrAbort(StringRef state, Block act);
  void continueWithTarget();
  void restoreSource();

  auto to(Label label) {
    return [this, label] { b.jump(label); };
  }
  /// The body of a case that appends `sign` and goes on copying.
  auto appendSign(Symbol sign) {
    return [this, sign] {
      b.set(carried, sign);
      b.jump(copyOn);
    };
  }
  /// These move as the builder's `scan` and `seek` do, but pass only the
  /// symbols of `passed`.
  void scan(rtm::Move direction, SymbolSet wanted, SymbolSet passed);
  void seek(rtm::Move direction, SymbolSet wanted, SymbolSet passed);

  build::Builder &b;
  const Tape &t;
  /// The routine for the root comes last. Each routine has a symbol that ends
  /// it, and starts at `base`.
  std::vector<Routine> routines;
  std::vector<Symbol> routineEnds;
  std::vector<Label> routineStarts;
  build::Register carried, x, y;
  Label gen, reject, accepted, resume, fail, failInScratch, copyOn, nameLoaded,
      cnt, abrt;
};

} // namespace rtmpi::guess
