// The steps of a finite or orbit-finite machine.

#pragma once

#include "Semantics/Machine/Configuration.h"
#include "Semantics/Machine/RuleMatcher.h"
#include "Semantics/System.h"

namespace rtmpi::sem {

class MachineSystem final : public System {
public:
  MachineSystem(const rtm::Machine &machine, const Universe &universe,
                const Limits &limits);

  Expected<std::string> initialState() override;
  Error findSteps(StringRef state, StepList &steps) override;
  std::string describe(StringRef state, NameSpeller spell) override;
  std::string describeSize(StringRef state) override;
  SMLoc locate(const Step &step) const override;
  size_t memoryUsed() const override { return store.memoryUsed(); }

private:
  void addInstance(uint32_t position, StepList &steps);
  bool hasUnpooledInstance(uint32_t freeCount);

  RuleTable table;
  RuleMatcher matcher;
  ConfigurationStore store;
  Configuration source, target;
  SmallVector<Object> objects;
};

} // namespace rtmpi::sem
