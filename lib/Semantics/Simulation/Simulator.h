// Simulation follows one run of a process or a machine, with names as the user
// spells them, and never builds the whole state space. Start with the class
// below, which takes single steps. Search.h looks through silent steps, Walks.h
// uses that to replay a trace or to pick a random action, and Menu.h lists what
// a person can choose from.

#pragma once

#include "IR/Classical/ClassicalOrigin.h"
#include "IR/Snapshot.h"
#include "IR/Trace/Trace.h"
#include "Semantics/Machine/SilentRun.h"
#include "Semantics/Process/Display/StuckTerm.h"
#include "Semantics/Simulation/Instances.h"
#include "Semantics/System.h"

#include "llvm/ADT/StringSet.h"

namespace rtmpi::sem {

class MachineSystem;
class Narrator;

class Simulator {
public:
  /// Chooses the system of a process. That of a machine is always the same.
  enum class Use : uint8_t {
    /// Every step is taken, and nothing is dropped.
    Run,
    /// Confluent steps are skipped, and garbage is dropped.
    Decide,
    /// Confluent steps are skipped, and `describeStuck` is possible.
    Locate,
  };

  /// The model must outlive the simulator.
  static Expected<std::unique_ptr<Simulator>>
  create(ModelRef model, const Limits &limits, Use use = Use::Run);

  const Situation &start() const { return initial; }
  System &system() { return *owned; }
  const Limits &limits() const { return owned->limits; }
  bool isMachine() const { return machine != nullptr; }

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

  /// The term, or the state and the cells near the head. Names without a
  /// spelling show as `_1`, `_2`, …
  std::string describe(const Situation &situation);
  /// What the free names are called, with the same stand-ins.
  std::vector<std::string> spellNames(const Situation &situation) const;
  /// Of a process that is run: what retells its runs in the source's names.
  std::unique_ptr<Narrator> makeNarrator() const;
  /// Of a machine: what `describe` says, cell by cell.
  TapeView viewTape(const Situation &situation);
  /// Of a process that has no step: its term, and where its components wait.
  StuckTerm describeStuck(const Situation &situation);
  /// Of a machine: how often each symbol but the blank is on the tape.
  std::map<std::string, size_t> countSymbols(const Situation &situation);
  /// Of a machine: its tape's tags, without the blanks at the ends.
  std::vector<StringRef> listTags(const Situation &situation, StringRef blank);

  /// Tells the run of a machine in the terms of its classical original.
  void setOrigin(const classical::Origin &origin);
  bool hasOriginalHalted(const Situation &situation);
  /// What a step from `source` adds to the count of steps: 1, or 0 if the
  /// original does not take it.
  uint64_t countStepFrom(const Situation &source);

private:
  explicit Simulator(ModelRef model) : universe(model) {}

  void setPicker(NamePicker picker);
  bool match(Name name, StringRef spelling, std::vector<Binding> &names);
  std::string invent(StringRef prefix, uint64_t &number) const;
  std::string spell(Name name, ArrayRef<std::string> freeNames) const;

  Universe universe;
  std::unique_ptr<System> owned;
  /// This is the system if the model is a machine, and null for a process.
  MachineSystem *machine = nullptr;
  Situation initial;
  StringTable<WordId> words;
  llvm::StringSet<> reserved;
  /// The spellings from `n1` up to this number are all taken.
  uint64_t lastTaken = 0;
};

} // namespace rtmpi::sem
