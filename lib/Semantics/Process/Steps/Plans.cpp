#include "Semantics/Process/Steps/Plans.h"

#include "Semantics/NameChoice.h"
#include "Semantics/Process/Steps/Twins.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr size_t mostEntries = 128, mostObjects = 4;

bool Plans::drawTarget(Entry &entry, Offer offer,
                       std::optional<Offer> receiver) {
  entry.origin = offer.prefix.index();
  entry.recipe = recipes.derive(
      pattern, offer, receiver,
      entry.kind == ActionKind::Input ? entry.objects.size() : 0, skeletons);
  return entry.recipe.isUsable();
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
    Entry &entry = plan.entries.emplace_back();
    if (!isCertain) {
      entry.channel = Recipes::placeOf(channel);
      entry.otherChannel = Recipes::placeOf(other);
    }
    if (!drawTarget(entry, sender, receiver) && isCertain)
      return false;
  }
  return true;
}

bool Plans::drawEntriesOf(Offer offer, Plan &plan) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  if (prefix.kind == ActionKind::Tau)
    return drawTarget(plan.entries.emplace_back(), offer, std::nullopt);
  bool isInput = prefix.kind == ActionKind::Input;
  if (Name channel = channelOf(program, pattern, offer); !channel.isPrivate()) {
    Entry &entry = plan.entries.emplace_back();
    entry.kind = prefix.kind;
    entry.channel = Recipes::placeOf(channel);
    entry.ignoresObjects = isInput && !prefix.usesReceivedNames;
    if (prefix.objects.size() > mostObjects)
      return false;
    for (Operand operand : prefix.objects) {
      Name name = isInput ? Name::free(pattern.freeCount + entry.objects.size())
                          : evaluate(operand, offer.slotsIn(pattern));
      if (name.isPrivate())
        return false;
      entry.objects.push_back(Recipes::placeOf(name));
    }
    if (!drawTarget(entry, offer, std::nullopt))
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
    return drawEntriesOf(offer, plan) && plan.entries.size() <= mostEntries;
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
      plan.entries.clear();
    plan.entries.shrink_to_fit();
    for (const Entry &entry : plan.entries) {
      const auto &bytes = entry.recipe.bytes;
      bool isInline = bytes.size() <= sizeof(StateKey);
      bytesLeft -= static_cast<int64_t>(
          sizeof(Entry) + (isInline ? 0 : bytes.capacity_in_bytes()));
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
void Plans::addStep(const Entry &entry, uint32_t freeCount, StepList &steps) {
  Object objects[mostObjects];
  size_t count = 0;
  for (Place place : entry.objects)
    objects[count++] = {Name::fromBits(recipes.values[place])};
  Name channel = entry.kind == ActionKind::Tau
                     ? Name()
                     : Name::fromBits(recipes.values[entry.channel]);
  Step step{{entry.kind, channel, {objects, count}},
            {},
            entry.origin,
            entry.ignoresObjects};
  const Recipe &recipe = entry.recipe;
  if (freeCount == 0 && recipe.packedLength <= StateKey::longestShort)
    return steps.add(step, keyOf(recipe, recipes.values.data()), recipe.length);
  step.target = recipes.fill(recipe);
  steps.add(step, StateKey(step.target.state), recipe.length);
}

bool Plans::addInputs(const Entry &entry, StepList &steps) {
  SmallVector<Name, mostObjects> received(entry.objects.size());
  return steps.freeCount + received.size() <= Recipes::shortNames &&
         forEachReceived(
             Name::fromBits(recipes.values[entry.channel]), received, universe,
             steps.freeCount, [&](uint32_t freeCount) {
               for (size_t i = 0; i < received.size(); ++i)
                 recipes.values[entry.objects[i]] = received[i].bits();
               if (!entry.ignoresObjects)
                 steps.skippedWork += entry.recipe.skippedWork;
               addStep(entry, freeCount, steps);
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

  for (const Entry &entry : plan->entries) {
    if (entry.kind == ActionKind::Tau &&
        recipes.values[entry.channel] != recipes.values[entry.otherChannel])
      continue;
    if (!entry.recipe.isUsable())
      return false;
    if (entry.kind != ActionKind::Input || entry.ignoresObjects)
      steps.skippedWork += entry.recipe.skippedWork;
    if (entry.kind != ActionKind::Input)
      addStep(entry, steps.freeCount, steps);
    else if (!addInputs(entry, steps))
      return false;
  }
  return steps.fitsIn(limits);
}
