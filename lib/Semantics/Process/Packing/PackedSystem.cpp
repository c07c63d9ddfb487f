#include "Semantics/Process/Packing/PackedSystem.h"

#include "Semantics/Process/Packing/Plans.h"
#include "Semantics/Process/ProcessSystem.h"

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

class PackedSystem final : public System {
public:
  PackedSystem(std::unique_ptr<System> system, Shapes table, size_t tableBytes)
      : System(system->universe, system->limits), plain(std::move(system)),
        shapes(std::move(table)), tableBytes(tableBytes) {
    if (Recipes *recipes = static_cast<ProcessSystem &>(*plain).usableRecipes())
      plans.emplace(*recipes, shapes, universe, limits, tableBytes);
  }

  Expected<std::string> initialState() override {
    Expected<std::string> state = plain->initialState();
    if (!state)
      return state;
    return shapes.pack(*state).str();
  }

  Error findSteps(StringRef state, StepList &steps) override {
    if (plans && plans->findSteps(state, steps))
      return Error::success();
    auto pack = [&](StringRef target) { return shapes.pack(target); };
    steps.pack = pack;
    Error error = plain->findSteps(unpack(state), steps);
    steps.pack = nullptr;
    return error;
  }

  size_t lengthOf(StringRef state) override {
    auto [shape, rest] = Shapes::partsOf(state);
    return (shape == Shapes::none ? rest : shapes[shape]).size();
  }

  std::unique_ptr<System> fork(size_t mostBytes) const override {
    return std::make_unique<PackedSystem>(plain->fork(mostBytes), shapes.fork(),
                                          tableBytes);
  }

  std::string describe(StringRef state, NameSpeller spell) override {
    return plain->describe(unpack(state), spell);
  }
  std::string describeSize(StringRef state) override {
    return plain->describeSize(unpack(state));
  }
  SMLoc locate(const Step &step) const override { return plain->locate(step); }
  std::optional<Growth> findGrowth(StringRef ancestor, StringRef descendant,
                                   int64_t &budget) override {
    return plain->findGrowth(shapes.unpack(ancestor, ancestorBuffer),
                             unpack(descendant), budget);
  }
  std::string describeGrowth(StringRef ancestor,
                             StringRef descendant) override {
    return plain->describeGrowth(shapes.unpack(ancestor, ancestorBuffer),
                                 unpack(descendant));
  }
  bool isOnTrial() const override { return plain->isOnTrial(); }
  bool dropsGarbage() const override { return plain->dropsGarbage(); }
  bool holdsGarbage(StringRef state) override {
    return plain->holdsGarbage(unpack(state));
  }

private:
  StringRef unpack(StringRef state) { return shapes.unpack(state, buffer); }

  std::unique_ptr<System> plain;
  Shapes shapes;
  size_t tableBytes;
  std::optional<Plans> plans;
  std::string buffer, ancestorBuffer;
};

} // namespace

bool sem::isWorthPacking(const System &system) {
  constexpr size_t mostWork = 1 << 18, longestState = 500;
  constexpr size_t leastStatesPerShape = 8;
  std::unique_ptr<System> probe = system.fork(mostWork);
  Expected<std::string> initial = probe->initialState();
  if (!initial) {
    llvm::consumeError(initial.takeError());
    return false;
  }
  StateStore states;
  states.intern(*initial);
  Shapes shapes(2 * mostWork);
  uint32_t shapeCount = 0;
  StepList steps;
  for (size_t id = 0, work = 0; work < mostWork; ++id) {
    if (id == states.size() || states[id].size() > longestState ||
        llvm::errorToBool(probe->findSteps(states[id], steps)))
      return false;
    work += steps.memoryUsed() + steps.skippedWork;
    for (size_t i = 0; i < steps.size(); ++i)
      if (StringRef state = steps[i].target.state; states.intern(state).second)
        shapeCount = std::max(shapeCount, shapes.split(state).shape);
  }
  return states.size() >= leastStatesPerShape * shapeCount;
}

std::unique_ptr<System> sem::packStates(std::unique_ptr<System> system,
                                        size_t tableBytes) {
  return std::make_unique<PackedSystem>(std::move(system), Shapes(tableBytes),
                                        tableBytes);
}
