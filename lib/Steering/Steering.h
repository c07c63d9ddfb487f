// The guess-and-check machine guesses a derivation sign by sign, checks it, and
// performs its action. Left alone it would almost never guess a valid one. This
// library *steers* it: it builds a derivation, makes the machine guess that by
// its own rules, and requires every other step to be the only one possible.
//
// Start with the class below, which drives the machine. Derivations.h has the
// terms of the tape, finds their transitions and searches through those,
// and `verifyBySteering` puts all of this together for `--verify`.

#pragma once

#include "Semantics/Machine/Runner.h"
#include "Steering/Derivations.h"

namespace rtmpi::guess {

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
  void place(Tokens term);

  /// From Gen: writes `tokens`, which hold no `#`, and `#`, and runs Check.
  /// True if that ends in Exec, and false if it ends in Gen.
  Expected<bool> guess(Tokens tokens);
  /// From Exec: goes on to Gen through the state `way`. That is `continueState`
  /// to perform the action, or `abortState` to give it up. The machine must
  /// offer both.
  Expected<TapeAction> leaveExec(StringRef way);

  /// From Gen: guesses a sound derivation, and performs or aborts its action.
  /// Fails unless the label and the term that is left are the right ones.
  Error follow(const Derivation &derivation, StringRef way = continueState);
  Error expectTerm(const Term &expected) const;

  /// Reads the tape from its first symbol to its last. Fails if there is a
  /// blank between them, or a symbol that is no sign.
  Expected<Tokens> tape() const;
  /// In Gen: reads the tape without its `#`. Fails unless the head is just
  /// behind it.
  Expected<Tokens> term() const;

  /// Says for each rule of the machine whether it has ever fired.
  std::vector<bool> firedRules() const { return monitor.hasFired; }

  /// This bounds each silent run.
  uint64_t maxSteps;

private:
  using NameId = Index<struct ConcreteNameTag>;

  /// A step that the machine can take now.
  struct Option {
    uint32_t rule;
    trace::Event action;
    sem::TaggedNames target, written;
  };

  /// Takes silent steps as long as there is no choice, and stops in Exec too.
  Error runToChoice();
  /// Runs to Gen, or to Exec if that is allowed.
  Error runToEnd(bool mayAccept);
  /// Lists the possible steps. A rule that chooses a name gets `chosen`.
  std::vector<Option> findOptions(StringRef chosen = {});
  void take(const Option &option);

  StringRef state() const { return table.tagOfState(current.state); }
  Error expectState(StringRef tag) const {
    return state() == tag ? Error::success()
                          : faultHere("should be in " + tag + ", but is");
  }
  Error faultHere(const Twine &what) const;
  std::optional<Token> tokenOf(const sem::TaggedNames &symbol) const;
  std::string describe(const sem::TaggedNames &symbol) const;
  /// Every name counts as fixed, so that the store never renumbers one.
  sem::Name nameOf(StringRef spelling) {
    return sem::Name::fixed(spellings.intern(spelling).index());
  }
  std::string spell(sem::Name name) const {
    return spellings[NameId(name.index())].str();
  }

  sem::Configuration current;
  sem::RunMonitor monitor;
  sem::Universe universe;
  sem::RuleTable table;
  sem::RuleMatcher matcher;
  sem::ConfigurationStore store;
  std::optional<sem::Runner> runner;
  /// The constants come first, in the order of `universe`.
  StringTable<NameId> spellings;
};

/// Steers `machine` through every transition that the lowered `process` has
/// within `depth` visible actions. A note says what was tested. Returns false,
/// after reporting why, if the machine fails the test. An error other than a
/// `LimitError` is a bug in rtmpi.
Expected<bool> verifyBySteering(const pi::Module &process,
                                const rtm::Machine &machine, unsigned depth,
                                const Limits &limits, Diagnostics &diagnostics);

} // namespace rtmpi::guess
