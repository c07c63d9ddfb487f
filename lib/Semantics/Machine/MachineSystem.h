// The steps of a finite or orbit-finite machine.

#pragma once

#include "Semantics/Machine/Endless.h"
#include "Semantics/Simulation/Runnable.h"

namespace rtmpi::sem {

class MachineSystem final : public Runnable {
public:
  /// With an `origin`, which must outlive the system, runs count and states
  /// show as in the classical original.
  MachineSystem(const rtm::Machine &machine, const Universe &universe,
                const Limits &limits, InertSteps inertSteps = InertSteps::Keep,
                const classical::Origin *origin = nullptr);

  Expected<std::string> initialState() override;
  Error findSteps(StringRef state, StepList &steps) override;
  std::string describe(StringRef state, NameSpeller spell) override;
  std::string describeSize(StringRef state) override;
  SMLoc locate(const Step &step) const override;
  bool canFillTape(StringRef state) override;
  size_t memoryUsed() const override {
    return store.memoryUsed() + runner.memoryUsed();
  }

  void setPicker(NamePicker picker) override { matcher.picker = picker; }
  StuckTerm portray(StringRef state, NameSpeller spell) override;
  const Program *narratedCode() const override { return nullptr; }
  std::pair<SilentRun, Target> runSilently(StringRef state, uint64_t mostWork,
                                           bool provesRunaways) override;
  size_t forEachCell(StringRef state, NameSpeller spell,
                     CellVisitor visit) override;
  Role roleOf(StringRef state) override;

private:
  /// Shows at most `reach` cells on each side of the head.
  TapeView viewNearHead(StringRef state, NameSpeller spell, size_t reach);
  /// Returns the original's tapes, if it has several and all heads are at rest.
  std::vector<classical::Tape> unfoldTapes(const Configuration &configuration);
  SilentRun runWithProofs(Configuration &configuration, uint64_t mostWork);
  bool skipInertSteps(Configuration &configuration);
  bool addInstance(uint32_t position, StepList &steps);
  bool hasUnpooledInstance(uint32_t freeCount);

  RuleTable table;
  RuleMatcher matcher;
  ConfigurationStore store;
  Runner runner;
  std::optional<Filling> filling;
  InertSteps inertSteps;
  const classical::Origin *origin;
  SilentRun lastRun;
  Configuration source, target;
  SmallVector<Object> objects;
};

} // namespace rtmpi::sem
