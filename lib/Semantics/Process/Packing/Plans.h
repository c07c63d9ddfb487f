// Finds the steps of a packed state without unpacking it.
//
// The *plan* of a shape lists the steps that `Stepper` would try, in its order,
// each with its recipe (Recipes.h). A step then costs a few bytes for each
// visible name of the target. A plan never changes a result, nor the work that
// is counted: it declines wherever it lacks a recipe.

#pragma once

#include "Semantics/Process/Packing/Shapes.h"
#include "Semantics/Process/Steps/Recipes.h"
#include "Semantics/StepList.h"

namespace rtmpi::sem {

class Plans {
public:
  /// Stops making plans once they take `mostBytes`.
  Plans(Recipes &recipes, Shapes &shapes, const Universe &universe,
        const Limits &limits, size_t mostBytes);

  /// Replaces `steps` by those of `packed`, or declines and returns false.
  bool findSteps(StringRef packed, StepList &steps);

private:
  /// A position in `values`.
  using Place = uint16_t;

  struct Move {
    ActionKind kind = ActionKind::Tau;
    bool ignoresObjects = false;
    /// A silent move is only possible if these two hold the same name.
    Place channel = 0, otherChannel = 0;
    uint32_t origin = 0;
    SmallVector<Place, 4> objects;
    /// The target has no shape if there is no recipe.
    uint32_t shape = Shapes::none;
    /// The lengths of the target, unpacked and packed.
    uint32_t length = 0, packedLength = 0;
    /// The bytes of the packed target, or of its key if that is short.
    SmallVector<Place, sizeof(StateKey)> bytes;
  };

  struct Plan {
    std::vector<Move> moves;
    uint64_t sourceSize = 0;
    uint8_t sightings = 0;
    bool isUsable = false;
  };

  const Plan *planFor(uint32_t shape);
  bool draw(Plan &plan, StringRef shape);
  bool drawMovesOf(Offer offer, Plan &plan);
  bool drawMeetings(Offer sender, Plan &plan);
  bool drawTarget(Move &move, Offer offer, const Offer *receiver);

  bool addInputs(const Move &move, StepList &steps);
  StateKey keyOf(const Move &move) const;
  StateKey renumberedKeyOf(const Move &move);
  void addStep(const Move &move, uint32_t freeCount, StepList &steps);

  Recipes &recipes;
  const Program &program;
  Shapes &shapes;
  const Universe &universe;
  const Limits &limits;
  int64_t bytesLeft;
  std::vector<Plan> plans;

  /// The shape being planned, with a free name of its own for each zero.
  Soup pattern;
  Offers offers;

  /// Each byte stands at its own position. Then come the names of the source,
  /// and those received.
  std::vector<uint8_t> values;
  std::vector<uint8_t> target;
  SmallVector<Name, 0> freeNames;
};

} // namespace rtmpi::sem
