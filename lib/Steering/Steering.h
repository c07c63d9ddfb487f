// The guess-and-check machine guesses a derivation sign by sign, checks it, and
// performs its action. Left alone it would almost never guess a valid one. This
// library *steers* it: it builds a derivation, makes the machine guess that by
// its own rules, and requires every other step to be the only one possible.
//
// Start with the class below, which drives the machine. Terms.h has the terms
// of the tape, Derivations.h finds their transitions, Paths.h searches through
// those, and Verify.h puts all of this together for `--verify`.

#pragma once

#include "IR/Rtm/Rtm.h"
#include "Steering/ConcreteMachine.h"
#include "Steering/Derivations.h"

#include "llvm/Support/Error.h"

namespace rtmpi::guess {

/// The error for something that does not behave as the paper says it must.
Error fault(const Twine &message);

/// A call fails if the machine has no rule or several where it should have
/// one, or does not arrive where it should; and with a `LimitError` if it takes
/// more than `maxSteps` steps. After a failure only `start` and `place` help.
class Steering {
public:
  /// `machine` must outlive this.
  explicit Steering(const rtm::Machine &machine, const Limits &limits = {});

  /// Runs Init from a blank tape, up to Gen.
  Error start();
  /// Puts the machine in Gen, with `term` and `#` on the tape.
  void place(ArrayRef<Token> term);

  /// From Gen: writes `tokens`, which hold no `#`, and `#`, and runs Check.
  /// True if that ends in Exec, and false if it ends in Gen.
  Expected<bool> guess(ArrayRef<Token> tokens);
  /// From Exec: performs the action, and goes on to Gen.
  Expected<TapeAction> perform();
  /// From Exec: gives the action up, and goes on to Gen.
  Error abort();

  /// From Gen: guesses a sound derivation, and performs or aborts its action.
  /// Fails unless the label and the term that is left are the right ones.
  Error follow(const Derivation &derivation);
  Error followAndAbort(const Derivation &derivation);
  Error expectTerm(const Term &expected) const;

  /// Reads the tape from its first symbol to its last. Fails if there is a
  /// blank between them, or a symbol that is no sign.
  Expected<Tokens> tape() const;
  /// In Gen: reads the tape without its `#`. Fails unless the head is just
  /// behind it.
  Expected<Tokens> term() const;

  /// Says for each rule of the machine whether it has ever fired.
  std::vector<bool> firedRules() const { return machine.monitor.hasFired; }

  /// This bounds each silent run.
  uint64_t maxSteps;

private:
  Error guessSound(const Derivation &derivation);

  ConcreteMachine machine;
};

} // namespace rtmpi::guess
