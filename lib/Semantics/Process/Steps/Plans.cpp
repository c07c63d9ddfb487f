#include "Semantics/Process/Steps/Plans.h"

#include "Semantics/NameChoice.h"
#include "Semantics/Process/Steps/Twins.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr size_t mostMoves = 128, mostObjects = 4;

Plans::Plans(const Program &program, Recipes &recipes, Skeletons &skeletons,
             const Universe &universe, const Limits &limits, size_t mostBytes)
    : recipes(recipes), program(program), skeletons(skeletons),
      universe(universe), limits(limits),
      bytesLeft(static_cast<int64_t>(mostBytes)) {}

bool Plans::drawTarget(Move &move, Offer offer, std::optional<Offer> receiver) {
  move.origin = offer.prefix.index();
  move.recipe = recipes.derive(
      pattern, offer, receiver,
      move.kind == ActionKind::Input ? move.objects.size() : 0, skeletons);
  return move.recipe.isUsable();
}

bool Plans::drawMeetings(Offer sender, Plan &plan) {
  Name channel = channelOf(program, pattern, sender);
  for (Offer receiver : offers.all) {
    if (program.prefixes[receiver.prefix].kind != ActionKind::Input ||
        !canMeet(program, pattern, sender, receiver))
      continue;
    Name other = channelOf(program, pattern, receiver);
    bool isCertain = channel == other;
    if (!isCertain && (channel.isPrivate() || other.isPrivate() ||
                       (channel.isFixed() && other.isFixed())))
      continue;
    Move &move = plan.moves.emplace_back();
    if (!isCertain) {
      move.channel = Recipes::placeOf(channel);
      move.otherChannel = Recipes::placeOf(other);
    }
    if (!drawTarget(move, sender, receiver) && isCertain)
      return false;
  }
  return true;
}

bool Plans::drawMovesOf(Offer offer, Plan &plan) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  if (prefix.kind == ActionKind::Tau)
    return drawTarget(plan.moves.emplace_back(), offer, std::nullopt);
  bool isInput = prefix.kind == ActionKind::Input;
  if (Name channel = channelOf(program, pattern, offer); !channel.isPrivate()) {
    Move &move = plan.moves.emplace_back();
    move.kind = prefix.kind;
    move.channel = Recipes::placeOf(channel);
    move.ignoresObjects = isInput && !prefix.usesReceivedNames;
    if (prefix.objects.size() > mostObjects)
      return false;
    for (Operand operand : prefix.objects) {
      Name name = isInput ? Name::free(pattern.freeCount + move.objects.size())
                          : evaluate(operand, offer.slotsIn(pattern));
      if (name.isPrivate())
        return false;
      move.objects.push_back(Recipes::placeOf(name));
    }
    if (!drawTarget(move, offer, std::nullopt))
      return false;
  }
  return isInput || drawMeetings(offer, plan);
}

bool Plans::draw(Plan &plan, StringRef skeleton) {
  pattern.decode(skeleton);
  symmetries.select(pattern);
  // A scope has to be opened. Twins and mirrored steps count other work.
  if (symmetries.areFound() || llvm::any_of(pattern.atoms, [&](Atom atom) {
        return pattern.headOf(atom).isOwned() ||
               atom.size >= Twins::fewestWords;
      }))
    return false;
  Recipes::generalize(pattern);
  plan.sourceSize = pattern.componentCount();
  offers.collect(program, pattern);
  return llvm::all_of(offers.all, [&](Offer offer) {
    return drawMovesOf(offer, plan) && plan.moves.size() <= mostMoves;
  });
}

const Plans::Plan *Plans::planFor(uint32_t skeleton) {
  if (skeleton >= plans.size())
    plans.resize(skeleton + 1);
  Plan &plan = plans[skeleton];
  if (plan.sightings <= Recipes::leastSightings && bytesLeft > 0 &&
      plan.sightings++ == Recipes::leastSightings) {
    plan.isUsable = draw(plan, skeletons[skeleton]);
    if (!plan.isUsable)
      plan.moves.clear();
    plan.moves.shrink_to_fit();
    for (const Move &move : plan.moves) {
      const auto &bytes = move.recipe.bytes;
      bool isInline = bytes.size() <= sizeof(StateKey);
      bytesLeft -= static_cast<int64_t>(
          sizeof(Move) + (isInline ? 0 : bytes.capacity_in_bytes()));
    }
  }
  return plan.isUsable ? &plan : nullptr;
}

/// The target must be short, and hold no free names.
static StateKey keyOf(const Recipe &recipe, const uint8_t *values) {
  auto wordAt = [&](const Place *places) {
    uint64_t word = 0;
    for (unsigned i = 0; i < sizeof(word); ++i)
      word |= uint64_t{values[places[i]]} << 8 * i;
    return word;
  };
  return {wordAt(&recipe.bytes[0]), wordAt(&recipe.bytes[sizeof(uint64_t)])};
}

/// `freeCount` covers the names received.
void Plans::addStep(const Move &move, uint32_t freeCount, StepList &steps) {
  Object objects[mostObjects];
  size_t count = 0;
  for (Place place : move.objects)
    objects[count++] = {Name::fromBits(recipes.values[place])};
  Name channel = move.kind == ActionKind::Tau
                     ? Name()
                     : Name::fromBits(recipes.values[move.channel]);
  Step step{{move.kind, channel, {objects, count}},
            {},
            move.origin,
            move.ignoresObjects};
  const Recipe &recipe = move.recipe;
  if (freeCount == 0 && recipe.packedLength <= StateKey::longestShort)
    return steps.add(step, keyOf(recipe, recipes.values.data()), recipe.length);
  step.target = recipes.fill(recipe);
  steps.add(step, StateKey(step.target.state), recipe.length);
}

bool Plans::addInputs(const Move &move, StepList &steps) {
  SmallVector<Name, mostObjects> received(move.objects.size());
  return steps.freeCount + received.size() <= Recipes::shortNames &&
         forEachNameChoice(
             received, universe.fixedCount(), steps.freeCount,
             [&](size_t) {
               return NameRange{0, !universe.hasPool()};
             },
             [](size_t) { return true; },
             [&](uint32_t freeCount) {
               for (size_t i = 0; i < received.size(); ++i)
                 recipes.values[move.objects[i]] = received[i].bits();
               if (!move.ignoresObjects)
                 steps.skippedWork += move.recipe.skippedWork;
               addStep(move, freeCount, steps);
               return steps.fitsIn(limits);
             });
}

bool Plans::findSteps(StringRef packed, StepList &steps) {
  auto [skeleton, names] = Skeletons::partsOf(packed);
  if (skeleton == Skeletons::none ||
      universe.fixedCount() > Recipes::shortNames)
    return false;
  const Plan *plan = planFor(skeleton);
  if (!plan)
    return false;
  steps.clear();
  steps.sourceSize = plan->sourceSize;
  recipes.load(names);
  if (!universe.hasPool())
    for (uint8_t byte : names.bytes())
      steps.freeCount += byte == Name::free(steps.freeCount).bits() ? 1 : 0;
  // Any further free name would be part of the skeleton.
  if (steps.freeCount == Recipes::shortNames)
    return false;

  for (const Move &move : plan->moves) {
    if (move.kind == ActionKind::Tau &&
        recipes.values[move.channel] != recipes.values[move.otherChannel])
      continue;
    if (!move.recipe.isUsable())
      return false;
    if (move.kind != ActionKind::Input || move.ignoresObjects)
      steps.skippedWork += move.recipe.skippedWork;
    if (move.kind != ActionKind::Input)
      addStep(move, steps.freeCount, steps);
    else if (!addInputs(move, steps))
      return false;
  }
  return steps.fitsIn(limits);
}
