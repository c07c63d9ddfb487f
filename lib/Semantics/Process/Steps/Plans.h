// Finds the steps of a packed state without unpacking it.
//
// The *plan* of a skeleton lists the steps that `Stepper` would try, in its
// order, each with its recipe (Recipes.h). A step then costs a few bytes for
// each visible name of the target. A plan never changes a result, nor the work
// that is counted: it declines wherever it lacks a recipe.

#pragma once

#include "Semantics/Process/Steps/Recipes.h"
#include "Semantics/Process/Steps/Symmetries.h"
#include "Semantics/StepList.h"

namespace rtmpi::sem {

class Plans {
public:
  /// Stops making plans once they take `mostBytes`.
  Plans(const Program &program, Recipes &recipes, Skeletons &skeletons,
        const Universe &universe, const Limits &limits, size_t mostBytes)
      : recipes(recipes), program(program), skeletons(skeletons),
        universe(universe), limits(limits),
        bytesLeft(static_cast<int64_t>(mostBytes)) {}

  /// Replaces `steps` by those of `packed`, or declines and returns false.
  bool findSteps(StringRef packed, StepList &steps);

private:
  struct Entry {
    ActionKind kind = ActionKind::Tau;
    bool ignoresObjects = false;
    /// A silent step is only possible if these two hold the same name.
    Place channel = 0, otherChannel = 0;
    uint32_t origin = 0;
    SmallVector<Place, 4> objects;
    Recipe recipe;
  };

  struct Plan {
    std::vector<Entry> entries;
    uint64_t sourceSize = 0;
    uint8_t sightings = 0;
    bool isUsable = false;
  };

  const Plan *planFor(uint32_t skeleton);
  bool draw(Plan &plan, StringRef skeleton);
  bool drawEntriesOf(Offer offer, Plan &plan);
  bool drawMeetings(Offer sender, Plan &plan);
  bool drawTarget(Entry &entry, Offer offer, std::optional<Offer> receiver);

  bool addInputs(const Entry &entry, StepList &steps);
  void addStep(const Entry &entry, uint32_t freeCount, StepList &steps);

  Recipes &recipes;
  const Program &program;
  Skeletons &skeletons;
  const Universe &universe;
  const Limits &limits;
  int64_t bytesLeft;
  std::vector<Plan> plans;

  /// The skeleton being planned, with a free name of its own for each zero.
  Soup pattern;
  Offers offers;
  Symmetries symmetries;
};

} // namespace rtmpi::sem
