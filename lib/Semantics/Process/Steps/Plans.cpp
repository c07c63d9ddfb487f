// Packs states by their skeletons, and finds their steps in that form.
//
// Systems that carry data have few skeletons (Skeletons.h) and many states. If
// a step compares no visible names, and the skeleton of its target alone
// decides the canonical order, then the target is always the same skeleton with
// the source's names put in. Such a *recipe* costs a copy, where taking the
// step costs a canonical form.
//
// The *plan* of a skeleton lists the steps that `Stepper` would try, in its
// order, each with its recipe. A plan never changes a result, nor the work that
// is counted: it declines wherever it lacks a recipe.

#include "Semantics/Process/ProcessSystem.h"
#include "Semantics/Process/State/Skeletons.h"

#include <array>
#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr size_t mostEntries = 128, mostObjects = 4;
/// Recipes need all visible names to take one byte, as this many of each kind
/// do.
static constexpr uint32_t shortNames = 32;
/// A recipe costs as much as a step, so a rarer skeleton gets none.
static constexpr uint8_t leastSightings = 3;

namespace {

/// A position in `Plans::values`.
using Place = uint16_t;
constexpr Place firstNamePlace = 0x100;

struct Recipe {
  bool isUsable() const { return packedLength != 0; }
  /// The target must be short, and hold no free names.
  StateKey keyFor(const uint8_t *values) const {
    auto wordAt = [&](const Place *places) {
      uint64_t word = 0;
      for (unsigned i = 0; i < sizeof(word); ++i)
        word |= uint64_t{values[places[i]]} << 8 * i;
      return word;
    };
    return {wordAt(&bytes[0]), wordAt(&bytes[sizeof(uint64_t)])};
  }

  /// The lengths of the target, unpacked and packed.
  uint32_t length = 0, packedLength = 0;
  uint32_t skippedWork = 0;
  /// Where the bytes of the packed target come from, or those of its key if
  /// that is short.
  SmallVector<Place, sizeof(StateKey)> bytes;
};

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

class Plans final : public Packer {
public:
  /// Stops making plans once they take `mostBytes`.
  Plans(Stepper &stepper, Skeletons skeletons, size_t mostBytes)
      : stepper(stepper), skeletons(std::move(skeletons)),
        mostBytes(mostBytes) {
    std::iota(values.begin(), values.end(), 0);
  }

  std::unique_ptr<Packer> fork(Stepper &other) const override {
    return std::make_unique<Plans>(other, skeletons.fork(), mostBytes);
  }
  StringRef pack(StringRef state) override { return skeletons.pack(state); }
  StringRef unpack(StringRef packed) override {
    return skeletons.unpack(packed);
  }
  size_t lengthOf(StringRef packed) override {
    auto [skeleton, rest] = Skeletons::partsOf(packed);
    return (skeleton == Skeletons::none ? rest : skeletons[skeleton]).size();
  }

  bool findSteps(StringRef packed, StepList &steps) override {
    auto [skeleton, names] = Skeletons::partsOf(packed);
    if (skeleton == Skeletons::none || stepper.inertSteps == InertSteps::Skip ||
        universe.fixedCount() > shortNames)
      return false;
    const Plan *plan = planFor(skeleton);
    if (!plan)
      return false;
    steps.clear();
    steps.sourceSize = plan->sourceSize;
    llvm::copy(names, &values[firstNamePlace]);
    if (!universe.hasPool())
      for (uint8_t byte : names.bytes())
        steps.freeCount += byte == Name::free(steps.freeCount).bits() ? 1 : 0;
    // Any further free name would be part of the skeleton.
    if (steps.freeCount == shortNames)
      return false;

    for (const Entry &entry : plan->entries) {
      if (entry.kind == ActionKind::Tau &&
          values[entry.channel] != values[entry.otherChannel])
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
    return steps.fitsIn(stepper.limits);
  }

private:
  /// `name` is a visible name of a pattern, or a constant of the code. The
  /// names that are received follow those of the pattern.
  static Place placeOf(Name name) {
    return name.isFree() ? firstNamePlace + name.index() : name.bits();
  }

  const Plan *planFor(uint32_t skeleton) {
    if (skeleton >= plans.size())
      plans.resize(skeleton + 1);
    Plan &plan = plans[skeleton];
    if (plan.sightings <= leastSightings && bytesUsed < mostBytes &&
        plan.sightings++ == leastSightings) {
      plan.isUsable = draw(plan, skeletons[skeleton]);
      if (!plan.isUsable)
        plan.entries.clear();
      plan.entries.shrink_to_fit();
      for (const Entry &entry : plan.entries) {
        const auto &bytes = entry.recipe.bytes;
        bool isInline = bytes.size() <= sizeof(StateKey);
        bytesUsed += sizeof(Entry) + (isInline ? 0 : bytes.capacity_in_bytes());
      }
    }
    return plan.isUsable ? &plan : nullptr;
  }

  bool draw(Plan &plan, StringRef skeleton) {
    pattern.decode(skeleton);
    symmetries.select(pattern);
    // A scope has to be opened. Twins and mirrored steps count other work.
    if (symmetries.areFound() || llvm::any_of(pattern.atoms, [&](Atom atom) {
          return pattern.headOf(atom).isOwned() ||
                 atom.size >= Symmetries::fewestWords;
        }))
      return false;
    pattern.freeCount = 0;
    for (Name &word : pattern.words)
      if (word.isVisible())
        word = Name::free(pattern.freeCount++);
    plan.sourceSize = pattern.componentCount();
    offers.collect(program, pattern);
    return llvm::all_of(offers.all, [&](Offer offer) {
      return drawEntriesOf(offer, plan) && plan.entries.size() <= mostEntries;
    });
  }

  bool drawEntriesOf(Offer offer, Plan &plan) {
    const CompiledPrefix &prefix = program.prefixes[offer.prefix];
    if (prefix.kind == ActionKind::Tau)
      return drawTarget(plan.entries.emplace_back(), offer, std::nullopt);
    bool isInput = prefix.kind == ActionKind::Input;
    if (Name channel = channelOf(program, pattern, offer);
        !channel.isPrivate()) {
      Entry &entry = plan.entries.emplace_back();
      entry.kind = prefix.kind;
      entry.channel = placeOf(channel);
      entry.ignoresObjects = isInput && !prefix.usesReceivedNames;
      if (prefix.objects.size() > mostObjects)
        return false;
      for (Operand operand : prefix.objects) {
        Name name = isInput
                        ? Name::free(pattern.freeCount + entry.objects.size())
                        : evaluate(operand, offer.slotsIn(pattern));
        if (name.isPrivate())
          return false;
        entry.objects.push_back(placeOf(name));
      }
      if (!drawTarget(entry, offer, std::nullopt))
        return false;
    }
    return isInput || drawMeetings(offer, plan);
  }

  bool drawMeetings(Offer sender, Plan &plan) {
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
        entry.channel = placeOf(channel);
        entry.otherChannel = placeOf(other);
      }
      if (!drawTarget(entry, sender, receiver) && isCertain)
        return false;
    }
    return true;
  }

  /// Derives the recipe of `entry`, if there is one.
  bool drawTarget(Entry &entry, Offer offer, std::optional<Offer> receiver) {
    entry.origin = offer.prefix.index();
    Firing &firing = stepper.firing;
    Soup soup = pattern;
    SmallVector<Name> received;
    while (entry.kind == ActionKind::Input &&
           received.size() < entry.objects.size())
      received.push_back(Name::free(soup.freeCount++));
    size_t firstNew = soup.atoms.size();
    uint64_t work = 0;
    firing.takeNameComparison();
    if (!fire(firing.spawner, soup, offer, receiver, received) ||
        !firing.settle(soup, firstNew, work) || firing.takeNameComparison())
      return false;
    std::optional<Target> target = canonicalizer.canonicalizeBySkeleton(soup);
    if (!target)
      return false;

    // A pattern may have long free names, which `Skeletons::split` would leave
    // in.
    Recipe &recipe = entry.recipe;
    encoder.start(target->state.size());
    for (Decoder decoder(target->state); !decoder.atEnd();) {
      AtomHeader header = AtomHeader::decode(decoder.number());
      encoder.write(header.encode());
      if (header.hasCount)
        encoder.write(decoder.number());
      for (uint32_t i = 0; i < header.size; ++i) {
        Name word = decoder.name();
        bool isLeftOut =
            word.isFree() || (word.isVisible() && word.index() < shortNames);
        encoder.write(isLeftOut ? 0 : word.bits());
        if (isLeftOut)
          recipe.bytes.push_back(
              placeOf(word.isFree() ? target->names[word.index()] : word));
      }
    }
    uint32_t number = skeletons.numberOf(encoder.bytes());
    if (number == Skeletons::none)
      return false;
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
    return true;
  }

  /// Gives the packed target, with its free names numbered as they appear.
  Target fill(const Recipe &recipe) {
    filled.resize_for_overwrite(recipe.packedLength);
    freeNames.clear();
    const Place *next = recipe.bytes.begin();
    for (char &byte : filled) {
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
    return {{filled.data(), filled.size()}, freeNames};
  }

  bool addInputs(const Entry &entry, StepList &steps) {
    SmallVector<Name, mostObjects> received(entry.objects.size());
    return steps.freeCount + received.size() <= shortNames &&
           forEachReceived(Name::fromBits(values[entry.channel]), received,
                           universe, steps.freeCount, [&](uint32_t freeCount) {
                             for (size_t i = 0; i < received.size(); ++i)
                               values[entry.objects[i]] = received[i].bits();
                             if (!entry.ignoresObjects)
                               steps.skippedWork += entry.recipe.skippedWork;
                             addStep(entry, freeCount, steps);
                             return steps.fitsIn(stepper.limits);
                           });
  }

  /// `freeCount` covers the names received.
  void addStep(const Entry &entry, uint32_t freeCount, StepList &steps) {
    Object objects[mostObjects];
    size_t count = 0;
    for (Place place : entry.objects)
      objects[count++] = {Name::fromBits(values[place])};
    Name channel = entry.kind == ActionKind::Tau
                       ? Name()
                       : Name::fromBits(values[entry.channel]);
    Step step{{entry.kind, channel, {objects, count}},
              {},
              entry.origin,
              entry.ignoresObjects};
    const Recipe &recipe = entry.recipe;
    if (freeCount == 0 && recipe.packedLength <= StateKey::longestShort)
      return steps.add(step, recipe.keyFor(values.data()), recipe.length);
    step.target = fill(recipe);
    steps.add(step, StateKey(step.target.state), recipe.length);
  }

  Stepper &stepper;
  const Program &program = stepper.program;
  const Universe &universe = stepper.universe;
  Skeletons skeletons;
  size_t mostBytes, bytesUsed = 0;
  std::vector<Plan> plans;
  /// Each byte stands at its own position. Then come the names of the source,
  /// and those received.
  std::array<uint8_t, firstNamePlace + Skeletons::longest + shortNames> values;
  SmallVector<char, 0> filled;
  SmallVector<Name, 0> freeNames;

  /// The skeleton being planned, with a free name of its own for each zero.
  Soup pattern;
  Offers offers;
  Symmetries symmetries;
  Canonicalizer canonicalizer;
  Encoder encoder;
};

} // namespace

void ProcessSystem::packStates(size_t bytes) {
  packer = std::make_unique<Plans>(stepper, Skeletons(bytes), bytes);
}
