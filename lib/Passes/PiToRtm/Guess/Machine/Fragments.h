// Builds Gen, Check and Exec. Each scan lists just the symbols that it can
// meet, so that the table has no rule that cannot fire.

#pragma once

#include "Passes/PiToRtm/Guess/Machine/Tape.h"

namespace rtmpi::guess {

class Fragments {
public:
  Fragments(Builder &builder, Tape &tape);

  /// Continues at the builder's current point, which is to be Gen.
  void build();

private:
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

  /// The body of a case that appends `sign` and goes on copying.
  auto appendSign(Symbol sign) {
    return [this, sign] {
      b.set(carried, sign);
      b.jump(copyOn);
    };
  }

  Builder &b;
  const Tape &t;
  /// The routine for the root comes last. Each routine has a symbol that ends
  /// it, and starts at `base`.
  std::vector<Routine> routines;
  std::vector<Symbol> routineEnds;
  std::vector<Label> routineStarts;
  Register carried, x, y;
  Label gen, reject, accepted, resume, fail, failInScratch, copyOn, nameLoaded,
      cnt, abrt;
};

} // namespace rtmpi::guess
