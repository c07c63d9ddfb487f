#include "Semantics/System.h"

#include "Semantics/Process/ProcessSystem.h"

using namespace rtmpi;
using namespace rtmpi::sem;

Expected<std::unique_ptr<System>>
sem::makeSystem(ModelRef model, const Universe &universe, const Limits &limits,
                InertSteps inertSteps, Garbage garbage) {
  if (const rtm::Machine *machine = model.machine())
    return makeMachineSystem(*machine, universe, limits, inertSteps);
  return ProcessSystem::create(*model.process(), universe, limits, inertSteps,
                               garbage);
}
