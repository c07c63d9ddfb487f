// One configuration of a machine, with names as they are spelled. The caller
// takes the steps where there is a choice, and `sem::Runner` takes the others.
// A cell may hold at most one name, and a rule may choose at most one.

#pragma once

#include "IR/Trace/Trace.h"
#include "Semantics/Machine/Runner.h"

#include <optional>

namespace rtmpi::guess {

class ConcreteMachine {
public:
  /// The blank has an empty tag.
  struct Cell {
    StringRef tag = {};
    std::optional<StringRef> name = {};

    bool operator==(const Cell &) const = default;
  };

  /// A step that the machine can take now.
  struct Option {
    uint32_t rule;
    trace::Event action;
    sem::TaggedNames target, written;
    bool choosesName;
  };

  /// The machine also stops running in the state that has the tag `stop`.
  ConcreteMachine(const rtm::Machine &machine, StringRef stop);

  /// Goes to the initial state, on a blank tape.
  void reset();
  /// Goes to a state without names, with the head just behind `cells`. The
  /// table must mention the state and the symbols.
  void place(StringRef tag, ArrayRef<Cell> cells);
  /// Frees the room that compiled rules take. Once that room is full, the
  /// states that are met later run more slowly.
  void forgetCompiledRules();

  /// Takes silent steps as long as there is no choice. Returns false if that is
  /// more than about `maxSteps`, or if the tape grows beyond all reason.
  bool run(uint64_t maxSteps);
  /// Lists the possible steps. A rule that chooses a name gets `chosen`.
  std::vector<Option> findOptions(StringRef chosen = {});
  void take(const Option &option);

  StringRef tagOf(const sem::TaggedNames &state) const {
    return table.tagOfState(state);
  }
  StringRef stateTag() const { return tagOf(current.state); }
  Cell cellOf(const sem::TaggedNames &symbol) const;
  /// Lists the cells, without the blanks at the ends of the tape.
  std::vector<Cell> tape() const;
  bool isHeadBehindTape() const;

  sem::Configuration current;
  sem::RunMonitor monitor;

private:
  using NameId = Index<struct ConcreteNameTag>;

  /// Every name counts as fixed, so that the store never renumbers one.
  sem::Name nameOf(StringRef spelling) {
    return sem::Name::fixed(spellings.intern(spelling).index());
  }
  StringRef spell(sem::Name name) const {
    return spellings[NameId(name.index())];
  }

  sem::Universe universe;
  sem::RuleTable table;
  sem::RuleMatcher matcher;
  sem::ConfigurationStore store;
  std::optional<sem::Runner> runner;
  /// The constants come first, in the order of `universe`.
  StringTable<NameId> spellings;
};

} // namespace rtmpi::guess
