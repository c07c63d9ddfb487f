#include "Semantics/Process/Packing/Plans.h"

#include "Semantics/NameChoice.h"
#include "Semantics/Process/Steps/Twins.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

/// This many of each kind of name take one byte.
static constexpr uint32_t shortNames = 32;
static constexpr uint32_t firstNamePlace = 0x100;
static constexpr size_t mostMoves = 128, mostObjects = 4;
/// A plan costs as much as all the steps, so a rare shape gets none.
static constexpr uint8_t sightingsBeforePlan = 3;

Plans::Plans(Recipes &recipes, Shapes &shapes, const Universe &universe,
             const Limits &limits, size_t mostBytes)
    : recipes(recipes), program(recipes.program), shapes(shapes),
      universe(universe), limits(limits),
      bytesLeft(static_cast<int64_t>(mostBytes)), values(firstNamePlace) {
  std::iota(values.begin(), values.end(), 0);
}

/// `name` is a visible name of the pattern, or a constant of the code.
static uint16_t placeOf(Name name) {
  return name.isFree() ? firstNamePlace + name.index() : name.bits();
}

bool Plans::drawTarget(Move &move, Offer offer, const Offer *receiver) {
  move.origin = offer.prefix.index();
  Recipes::Recipe recipe =
      recipes.derive(pattern, offer, receiver,
                     move.kind == ActionKind::Input ? move.objects.size() : 0);
  if (!recipe.isUsable)
    return false;
  auto [shape, constants] =
      shapes.split({recipe.bytes.data(), recipe.bytes.size()});
  if (shape == Shapes::none)
    return false;
  move.shape = shape;
  move.length = recipe.bytes.size();
  uint8_t number[sizeof(uint64_t)];
  move.bytes.assign(number, number + llvm::encodeULEB128(shape, number));
  size_t firstName = move.bytes.size();
  move.bytes.append(constants.bytes_begin(), constants.bytes_end());
  StringRef blanked = shapes[shape];
  for (Recipes::Hole hole : recipe.holes)
    move.bytes[firstName + blanked.take_front(hole.position).count('\0')] =
        placeOf(Name::free(hole.visible));
  move.packedLength = move.bytes.size();
  if (move.packedLength <= StateKey::longestShort) {
    move.bytes.resize(StateKey::longestShort);
    move.bytes.push_back(move.packedLength);
  }
  target.resize(std::max(target.size(), move.bytes.size()));
  return true;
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
      move.channel = placeOf(channel);
      move.otherChannel = placeOf(other);
    }
    if (!drawTarget(move, sender, &receiver) && isCertain)
      return false;
  }
  return true;
}

bool Plans::drawMovesOf(Offer offer, Plan &plan) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  if (prefix.kind == ActionKind::Tau)
    return drawTarget(plan.moves.emplace_back(), offer, nullptr);
  bool isInput = prefix.kind == ActionKind::Input;
  if (Name channel = channelOf(program, pattern, offer); !channel.isPrivate()) {
    Move &move = plan.moves.emplace_back();
    move.kind = prefix.kind;
    move.channel = placeOf(channel);
    move.ignoresObjects = isInput && !prefix.usesReceivedNames;
    if (prefix.objects.size() > mostObjects)
      return false;
    for (Operand operand : prefix.objects) {
      Name name = isInput ? Name::free(pattern.freeCount + move.objects.size())
                          : evaluate(operand, offer.slotsIn(pattern));
      if (name.isPrivate())
        return false;
      move.objects.push_back(placeOf(name));
    }
    if (!drawTarget(move, offer, nullptr))
      return false;
  }
  return isInput || drawMeetings(offer, plan);
}

bool Plans::draw(Plan &plan, StringRef shape) {
  pattern.decode(shape);
  // A scope has to be opened, and twins count their work differently.
  if (llvm::any_of(pattern.atoms, [&](Atom atom) {
        return pattern.headOf(atom).isOwned() ||
               atom.size >= Twins::fewestWords;
      }))
    return false;
  for (Name &word : pattern.words)
    if (word.isVisible())
      word = Name::free(pattern.freeCount++);
  values.resize(std::max(values.size(),
                         mostObjects + firstNamePlace + pattern.freeCount));
  plan.sourceSize = pattern.componentCount();
  offers.collect(program, pattern);
  return llvm::all_of(offers.all, [&](Offer offer) {
    return drawMovesOf(offer, plan) && plan.moves.size() <= mostMoves;
  });
}

const Plans::Plan *Plans::planFor(uint32_t shape) {
  if (shape >= plans.size())
    plans.resize(shape + 1);
  Plan &plan = plans[shape];
  if (plan.sightings <= sightingsBeforePlan && bytesLeft > 0 &&
      plan.sightings++ == sightingsBeforePlan) {
    plan.isUsable = draw(plan, shapes[shape]);
    if (!plan.isUsable)
      plan.moves.clear();
    plan.moves.shrink_to_fit();
    for (const Move &move : plan.moves) {
      bool isInline = move.bytes.size() <= sizeof(StateKey);
      bytesLeft -= static_cast<int64_t>(
          sizeof(Move) + (isInline ? 0 : move.bytes.capacity_in_bytes()));
    }
  }
  return plan.isUsable ? &plan : nullptr;
}

/// The target must be short, and hold no free names.
inline StateKey Plans::keyOf(const Move &move) const {
  auto wordAt = [from = values.data()](const Place *places) {
    uint64_t word = 0;
    for (unsigned i = 0; i < sizeof(word); ++i)
      word |= uint64_t{from[places[i]]} << 8 * i;
    return word;
  };
  return {wordAt(&move.bytes[0]), wordAt(&move.bytes[sizeof(uint64_t)])};
}

/// Numbers the free names as they appear, and lists them in `freeNames`.
StateKey Plans::renumberedKeyOf(const Move &move) {
  uint8_t *first = target.data();
  freeNames.clear();
  for (uint32_t i = 0; i < move.packedLength; ++i) {
    Place place = move.bytes[i];
    Name name = Name::fromBits(values[place]);
    if (place >= firstNamePlace && name.isFree()) {
      size_t number = llvm::find(freeNames, name) - freeNames.begin();
      if (number == freeNames.size())
        freeNames.push_back(name);
      name = Name::free(number);
    }
    first[i] = name.bits();
  }
  return StateKey({reinterpret_cast<const char *>(first), move.packedLength});
}

/// `freeCount` covers the names received.
void Plans::addStep(const Move &move, uint32_t freeCount, StepList &steps) {
  Object objects[mostObjects];
  size_t count = 0;
  for (Place place : move.objects)
    objects[count++] = {Name::fromBits(values[place])};
  Name channel = move.kind == ActionKind::Tau
                     ? Name()
                     : Name::fromBits(values[move.channel]);
  Step step{{move.kind, channel, {objects, count}},
            {},
            move.origin,
            move.ignoresObjects};
  if (freeCount == 0 && move.packedLength <= StateKey::longestShort)
    return steps.add(step, keyOf(move), move.length);
  StateKey key = renumberedKeyOf(move);
  step.target.names = freeNames;
  steps.add(step, key, move.length);
}

bool Plans::addInputs(const Move &move, StepList &steps) {
  SmallVector<Name, mostObjects> received(move.objects.size());
  return steps.freeCount + received.size() <= shortNames &&
         forEachNameChoice(
             received, universe.fixedCount(), steps.freeCount,
             [&](size_t) {
               return NameRange{0, !universe.hasPool()};
             },
             [](size_t) { return true; },
             [&](uint32_t freeCount) {
               for (size_t i = 0; i < received.size(); ++i)
                 values[move.objects[i]] = received[i].bits();
               addStep(move, freeCount, steps);
               return steps.fitsIn(limits);
             });
}

bool Plans::findSteps(StringRef packed, StepList &steps) {
  auto [shape, names] = Shapes::partsOf(packed);
  if (shape == Shapes::none || universe.fixedCount() > shortNames)
    return false;
  const Plan *plan = planFor(shape);
  if (!plan)
    return false;
  steps.clear();
  steps.sourceSize = plan->sourceSize;
  llvm::copy(names, values.begin() + firstNamePlace);
  if (!universe.hasPool())
    for (uint8_t byte : names.bytes())
      steps.freeCount += byte == Name::free(steps.freeCount).bits() ? 1 : 0;
  // Any further free name would be part of the shape.
  if (steps.freeCount == shortNames)
    return false;

  for (const Move &move : plan->moves) {
    if (move.kind == ActionKind::Tau &&
        values[move.channel] != values[move.otherChannel])
      continue;
    if (move.shape == Shapes::none)
      return false;
    if (move.kind != ActionKind::Input)
      addStep(move, steps.freeCount, steps);
    else if (!addInputs(move, steps))
      return false;
  }
  return steps.fitsIn(limits);
}
