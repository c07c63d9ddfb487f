// Simulation follows one run of a process or a machine, with names as the user
// spells them, and never builds the whole state space. Start with the class
// below, which takes single steps. Search.h looks through silent steps, Walks.h
// uses that to replay a trace or to pick a random action, and Menu.h lists what
// a person can choose from.

#pragma once

#include "IR/Classical/ClassicalOrigin.h"
#include "IR/Trace/Trace.h"
#include "Semantics/Simulation/Instances.h"
#include "Semantics/Simulation/Runnable.h"

#include "llvm/ADT/StringSet.h"

namespace rtmpi::sem {

class Simulator {
public:
  /// Chooses the system of a process. That of a machine is always the same.
  enum class Use : uint8_t {
    /// Every step is taken, and nothing is dropped.
    Run,
    /// Confluent steps are skipped, and garbage is dropped.
    Decide,
    /// Confluent steps are skipped, and `portray` is possible.
    Locate,
  };

  /// With an `origin`, the run of a machine is told in the terms of its
  /// classical original. Both must outlive the simulator.
  static Expected<std::unique_ptr<Simulator>>
  create(ModelRef model, const Limits &limits, Use use = Use::Run,
         const classical::Origin *origin = nullptr);

  const Situation &start() const { return initial; }
  Runnable &system() { return *owned; }
  const Limits &limits() const { return owned->limits; }
  bool isMachine() const { return owned->narratedCode() == nullptr; }

  /// The silent steps of `source`, and the `wanted` instances of the others.
  Error findSteps(const Situation &source, StepList &steps,
                  Instances wanted = {});

  /// Where `step` leads, if it can be `action`.
  std::optional<Situation> follow(const Situation &source, const Step &step,
                                  const trace::Action &action);

  /// The action of `step`, with a spelling that was never reserved for each
  /// name that has none.
  trace::Action instantiate(const Situation &source, const Step &step);
  /// `wanted`, with the name that `step` has for each `trace::anyOtherName`.
  trace::Action fillIn(const Situation &source, const Step &step,
                       trace::Action wanted);
  /// Keeps `instantiate` from inventing the names of `action`.
  void reserveNames(const trace::Action &action);

  /// Runs a machine through lone silent steps. Leaves a process as it is.
  SilentRun settle(Situation &situation, uint64_t mostWork);

  /// What the free names are called. Those without a spelling show as `_1`,
  /// `_2`, …
  std::vector<std::string> spellNames(const Situation &situation) const;
  /// These two are those of `Runnable`, with the same spellings.
  StuckTerm portray(const Situation &situation);
  void forEachCell(const Situation &situation, CellVisitor visit);

  bool hasOriginalHalted(const Situation &situation) {
    return owned->roleOf(situation.state) == Runnable::Role::Halted;
  }
  /// What a step from `source` adds to the count of steps: 1, or 0 if the
  /// original does not take it.
  uint64_t countStepFrom(const Situation &source) {
    return owned->roleOf(source.state) == Runnable::Role::Own ? 1 : 0;
  }

private:
  explicit Simulator(ModelRef model) : universe(model) {}

  bool match(Name name, StringRef spelling, std::vector<Binding> &names);
  std::string invent(StringRef prefix, uint64_t &number) const;
  auto spellerFor(const Situation &situation) const;

  Universe universe;
  std::unique_ptr<Runnable> owned;
  Situation initial;
  StringTable<WordId> words;
  llvm::StringSet<> reserved;
  /// The spellings from `n1` up to this number are all taken.
  uint64_t lastTaken = 0;
};

} // namespace rtmpi::sem
