// Simulation follows one run of a process or a machine, with names as the user
// spells them, and never builds the whole state space. Start with the class
// `Simulator`, which takes single steps. Search.h looks through silent steps,
// to replay a trace, to pick a random action, or to list what a person can
// choose.

#pragma once

#include "IR/Trace/Trace.h"
#include "Semantics/Simulation/Runnable.h"

#include "llvm/ADT/StringSet.h"

#include <random>

namespace rtmpi::sem {

/// A spelling that is not a constant's.
using WordId = Index<struct WordTag>;

struct Binding {
  /// The word is invalid while no action has shown the name.
  WordId word;
  /// While the name has no word, these are the dropped names that it cannot be,
  /// in ascending order.
  SmallVector<WordId, 0> excluded;

  bool operator==(const Binding &) const = default;
};

/// A state together with what its free names are called.
///
/// A name that a machine has chosen silently has no spelling until an action
/// shows it. It may then turn out to be any name except those that the machine
/// has held at the same time, so those are remembered when they are dropped.
struct Situation {
  /// `names` are those of the step that leads to `target`.
  static Situation after(const Target &target, ArrayRef<Binding> names);

  bool operator==(const Situation &) const = default;
  /// Bytes that are equal exactly for equal situations.
  std::string key() const;
  static Situation decode(StringRef key);

  bool hasSpelling(Name name) const {
    return name.isFixed() ||
           (name.index() < names.size() && names[name.index()].word.isValid());
  }

  std::string state;
  /// Each free name of the state has a binding here.
  std::vector<Binding> names;
};

/// Which instances of each label a simulation needs. An input of k names has
/// exponentially many, and a run performs just one.
///
/// Whichever is asked for, a prefix or rule that can fire keeps a step. By
/// default an input receives new names wherever its guards allow that.
struct Instances {
  /// This asks for all instances that can be the action.
  const trace::Event *action = nullptr;
  /// This asks for all instances of a label that has few, and otherwise for a
  /// random one.
  std::mt19937_64 *random = nullptr;
  /// This asks for all instances of every label.
  bool areAll = false;
};

/// What `std::shuffle` does differs between libraries, and a seed must not.
template <typename Range>
void shuffleWith(std::mt19937_64 &random, Range &range) {
  for (size_t left = range.size(); left > 1; --left)
    std::swap(range[left - 1], range[random() % left]);
}

class Simulator {
public:
  /// Chooses the system of a process. That of a machine is always the same.
  enum class Use : uint8_t {
    /// Every step is taken, and nothing is dropped.
    Run,
    /// Confluent steps are skipped, and garbage is dropped.
    Decide,
  };

  /// With an `origin`, the run of a machine is told in the terms of its
  /// classical original. Both must outlive the simulator. To decide, it
  /// needs the `hidden` words (Hiding.h), which may tell names apart.
  static Expected<std::unique_ptr<Simulator>>
  create(ModelRef model, const Limits &limits, Use use = Use::Run,
         const classical::Origin *origin = nullptr,
         ArrayRef<std::string> hidden = {});

  const Situation &start() const { return initial; }
  Runnable &system() { return *owned; }
  const Limits &limits() const { return owned->limits; }
  bool isMachine() const { return owned->narratedCode() == nullptr; }

  /// The silent steps of `source`, and the `wanted` instances of the others.
  Error findSteps(const Situation &source, StepList &steps,
                  Instances wanted = {});

  /// Where `step` leads, if it can be `action`.
  std::optional<Situation> follow(const Situation &source, const Step &step,
                                  const trace::Event &action);
  /// Whether `name` can be called `spelling`, which `names` then records.
  bool match(Name name, StringRef spelling, std::vector<Binding> &names);

  /// The action of `step`, with a spelling that was never reserved for each
  /// name that has none.
  trace::Event instantiate(const Situation &source, const Step &step);
  /// `wanted`, with the name that `step` has for each `trace::anyOtherName`.
  trace::Event fillIn(const Situation &source, const Step &step,
                      trace::Event wanted);
  /// Keeps `instantiate` from inventing the names of `action`.
  void reserveNames(const trace::Event &action);

  /// Runs a machine through lone silent steps. Leaves a process as it is.
  SilentRun settle(Situation &situation, uint64_t mostWork,
                   bool provesRunaways = false);

  /// What the free names are called. Those without a spelling show as `_1`,
  /// `_2`, …
  std::vector<std::string> spellNames(const Situation &situation) const;
  auto spellerFor(const Situation &situation) const {
    return [this, freeNames = spellNames(situation)](Name name) {
      return name.isFixed() ? universe.constantSpelling(name).str()
                            : freeNames[name.index()];
    };
  }
  StuckTerm portray(const Situation &situation) {
    return owned->portray(situation.state, spellerFor(situation));
  }
  size_t forEachCell(const Situation &situation, CellVisitor visit) {
    return owned->forEachCell(situation.state, spellerFor(situation), visit);
  }

  bool hasOriginalHalted(const Situation &situation) {
    return owned->roleOf(situation.state) == Runnable::Role::Halted;
  }
  /// What a step from `source` adds to the count of steps: 1, or 0 if the
  /// original does not take it.
  uint64_t countStepFrom(const Situation &source) {
    return owned->roleOf(source.state) == Runnable::Role::Own ? 1 : 0;
  }
  /// A finite automaton takes no step for the action that ends its word.
  bool endsWord(const trace::Event &action, const Situation &target) {
    return !action.isSilent() && hasOriginalHalted(target);
  }

private:
  explicit Simulator(ModelRef model) : universe(model) {}

  /// The first unused spelling after `number`, which it advances.
  std::string invent(StringRef prefix, unsigned &number) const;

  Universe universe;
  std::unique_ptr<Runnable> owned;
  Situation initial;
  StringTable<WordId> words;
  llvm::StringSet<> reserved;
  /// The spellings from `n1` up to this number are all taken.
  unsigned lastTaken = 0;
};

} // namespace rtmpi::sem
