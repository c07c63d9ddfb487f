#include "Semantics/Process/Steps/Recipes.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

static bool isShort(Name name) { return name.index() < Recipes::shortNames; }

Recipes::Recipes(Firing &firing) : firing(firing) {
  std::iota(values.begin(), values.end(), 0);
}

/// Recipes are on trial for a stretch of states. If they were of little use
/// there, they rest for much longer.
bool Recipes::isResting() {
  constexpr int64_t trial = 4096, rest = 15 * trial;
  if (++statesOnTrial == trial)
    statesOnTrial = std::exchange(usesOnTrial, 0) < trial / 4 ? -rest : 0;
  return statesOnTrial < 0;
}

void Recipes::select(StringRef state, const Soup &soup) {
  source = nullptr;
  if (isResting())
    return;
  if (cache.skeletons.isFull() || cache.recipeBytes > mostRecipeBytes)
    cache = Cache();
  auto [number, names] = cache.skeletons.split(state);
  if (number == Skeletons::none)
    return;
  if (number >= cache.sightings.size())
    cache.sightings.resize(number + 1, 0);
  if (cache.sightings[number] < leastSightings) {
    ++cache.sightings[number];
    return;
  }
  source = &soup;
  skeleton = number;
  visibleCount = names.size();
  load(names);
}

void Recipes::generalize(Soup &soup) {
  soup.freeCount = 0;
  for (Name &word : soup.words)
    if (word.isVisible())
      word = Name::free(soup.freeCount++);
}

Recipe Recipes::derive(Soup pattern, Offer offer, std::optional<Offer> receiver,
                       size_t receivedCount, Skeletons &table) {
  SmallVector<Name> received;
  while (received.size() < receivedCount)
    received.push_back(Name::free(pattern.freeCount++));
  size_t firstNew = pattern.atoms.size();
  uint64_t work = 0;
  firing.takeNameComparison();
  if (!fire(firing.spawner, pattern, offer, receiver, received) ||
      !firing.settle(pattern, firstNew, work) || firing.takeNameComparison())
    return {};
  std::optional<Target> target = canonicalizer.canonicalizeBySkeleton(pattern);
  if (!target)
    return {};

  // A pattern may have long free names, which `Skeletons::split` would leave
  // in.
  Recipe recipe;
  encoder.start(target->state.size());
  for (Decoder decoder(target->state); !decoder.atEnd();) {
    AtomHeader header = AtomHeader::decode(decoder.number());
    encoder.write(header.encode());
    if (header.hasCount)
      encoder.write(decoder.number());
    for (uint32_t i = 0; i < header.size; ++i) {
      Name word = decoder.name();
      bool isLeftOut = word.isFree() || (word.isVisible() && isShort(word));
      encoder.write(isLeftOut ? 0 : word.bits());
      if (isLeftOut)
        recipe.bytes.push_back(
            placeOf(word.isFree() ? target->names[word.index()] : word));
    }
  }
  uint32_t number = table.numberOf(encoder.bytes());
  if (number == Skeletons::none)
    return {};
  uint8_t digits[sizeof(uint64_t)];
  recipe.bytes.insert(recipe.bytes.begin(), digits,
                      digits + llvm::encodeULEB128(number, digits));
  recipe.length = encoder.bytes().size();
  recipe.packedLength = recipe.bytes.size();
  recipe.skippedWork = work;
  if (recipe.packedLength <= StateKey::longestShort) {
    recipe.bytes.resize(StateKey::longestShort);
    recipe.bytes.push_back(recipe.packedLength);
  }
  return recipe;
}

/// Numbers the free names as they appear.
Target Recipes::fill(const Recipe &recipe) {
  packed.resize_for_overwrite(recipe.packedLength);
  freeNames.clear();
  const Place *next = recipe.bytes.begin();
  for (char &byte : packed) {
    Place place = *next++;
    Name name = Name::fromBits(values[place]);
    if (place >= firstNamePlace && name.isFree()) {
      size_t number = llvm::find(freeNames, name) - freeNames.begin();
      if (number == freeNames.size())
        freeNames.push_back(name);
      name = Name::free(number);
    }
    byte = static_cast<char>(name.bits());
  }
  return {{packed.data(), packed.size()}, freeNames};
}

std::optional<Target> Recipes::apply(Offer offer, std::optional<Offer> receiver,
                                     ArrayRef<Name> received, uint64_t &work) {
  if (!source || received.size() > shortNames ||
      !llvm::all_of(received, isShort))
    return std::nullopt;
  auto positionOf = [&](std::optional<Offer> each) -> uint64_t {
    return each ? source->atoms[each->atom].offset + each->position + 1 : 0;
  };
  auto [entry, isNew] = cache.recipes.try_emplace(
      {skeleton, positionOf(offer) << 32 | positionOf(receiver)});
  Recipe &recipe = entry->second;
  if (isNew) {
    Soup pattern = *source;
    generalize(pattern);
    // Otherwise the skeleton holds a long name.
    if (pattern.freeCount == visibleCount)
      recipe = derive(std::move(pattern), offer, receiver, received.size(),
                      cache.skeletons);
    cache.recipeBytes += 2 * sizeof(*entry) + recipe.bytes.size_in_bytes();
  }
  if (!recipe.isUsable())
    return std::nullopt;
  usesOnTrial += isNew ? 0 : 1;
  work += recipe.skippedWork;
  for (size_t i = 0; i < received.size(); ++i)
    values[firstNamePlace + visibleCount + i] = received[i].bits();
  Target target = fill(recipe);
  return Target{cache.skeletons.unpack(target.state, unpacked), target.names};
}
