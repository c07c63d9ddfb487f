#include "Semantics/Process/Steps/Stepper.h"

#include "Support/Bounds.h"
#include "Support/Progress.h"

#include "llvm/Support/FormatVariadic.h"

#include <numeric>

using namespace rtmpi;
using namespace rtmpi::sem;

/// A word of a state is copied into several buffers while a step is found.
static constexpr uint64_t bytesPerWord = 128;

Stepper::Stepper(const Program &program, const SlotUses *slotUses,
                 const Universe &universe, const Limits &limits,
                 InertSteps inertSteps, Garbage garbage)
    : program(program), universe(universe), limits(limits),
      inertSteps(inertSteps),
      firing(
          program, slotUses,
          std::min<uint64_t>(limits.maxMemoryBytes() / bytesPerWord, 1 << 28),
          inertSteps, garbage) {}

std::optional<std::string> Stepper::initialState() {
  source.decode(sourceState = "");
  steps = nullptr;
  target.clear();
  if (!firing.spawner.spawn(program.init, {}, {}, target))
    return std::nullopt;
  StringRef state = finish(target).state;
  skippedWork = 0;
  if (std::exchange(isOverBudget, false))
    return std::nullopt;
  return state.str();
}

bool Stepper::findSteps(StringRef state, StepList &result) {
  source.decode(sourceState = state);
  steps = &result;
  steps->clear();
  symmetries.forget();
  targetOrigin = nullptr;
  culprit.reset();
  scopeBudget = Budget(bounds::scopeWork.under(limits));
  steps->freeCount = source.freeCount;
  steps->sourceSize = source.componentCount();

  if (inertSteps == InertSteps::SkipFreely ||
      (inertSteps == InertSteps::Keep && !isPlain))
    symmetries.select(source);
  sourceOffers.collect(program, source);
  uint32_t openedAtom = ScopeTree::none, promotedAtom = 0;
  for (Offer offer : sourceOffers.all) {
    bool isOwned = source.headOf(source.atoms[offer.atom]).isOwned();
    if (isOwned && offer.atom != openedAtom) {
      opened = source;
      targetOrigin = nullptr;
      openedAtom = offer.atom;
      Offer promoted = offer;
      if (!promote(opened, promoted))
        return false;
      promotedAtom = promoted.atom;
      openedOffers.collect(program, opened);
    }
    if (!(isOwned ? addStepsOf(opened, openedOffers,
                               {promotedAtom, offer.position, offer.prefix})
                  : addStepsOf(source, sourceOffers, offer)))
      return false;
  }
  return true;
}

bool Stepper::promote(Soup &soup, Offer &offer) {
  offer.atom = bringToTop(soup, offer.atom, scopeBudget);
  if (offer.atom == ScopeTree::none)
    culprit = {offer.prefix, Culprit::StandsTooDeep};
  return !culprit;
}

void Stepper::makeSymbolic() {
  isPlain = true;
  firing.spawner.cases = &cases.emplace();
}

template <typename Add>
bool Stepper::inEachCase(ArrayRef<Fact> assumed, Add addCase) {
  if (cases)
    cases->start(assumed);
  while (addCase())
    if (!cases || !cases->advance())
      return true;
  return false;
}

bool Stepper::addStepsOf(const Soup &soup, const Offers &offers, Offer offer) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  if (prefix.kind == ActionKind::Tau)
    return inEachCase({}, [&] { return addStep(soup, {}, offer); });
  Name channel = channelOf(program, soup, offer);
  bool isInput = prefix.kind == ActionKind::Input;
  if (!channel.isPrivate() && !inEachCase({}, [&] {
        return isInput ? addInputs(soup, offer, channel)
                       : addOutputs(soup, offer, channel);
      }))
    return false;
  if (isInput)
    return true;

  auto meet = [&](Offer receiver, ArrayRef<Fact> assumed) {
    return !canMeet(program, soup, offer, receiver) || inEachCase(assumed, [&] {
      return addStep(soup, {}, offer, receiver);
    });
  };
  for (Offers::Receiver each : offers.receiversOn(channel))
    if (!meet(offers.all[each.offer], {}))
      return false;
  // Two variables, or a variable and a constant, might be one channel.
  return !cases || channel.isPrivate() ||
         llvm::all_of(offers.all, [&](Offer receiver) {
           if (program.prefixes[receiver.prefix].kind != ActionKind::Input)
             return true;
           Name other = channelOf(program, soup, receiver);
           return other.isPrivate() || decide({}, channel, other).has_value() ||
                  meet(receiver, Fact::between(channel, other));
         });
}

/// A step only appends words, so those of a large state need no second copy.
void Stepper::resetTarget(const Soup &soup) {
  if (std::exchange(targetOrigin, &soup) == &soup)
    target.words.truncate(soup.words.size());
  else
    target.words = soup.words;
  target.atoms = soup.atoms;
  target.freeCount = soup.freeCount;
  target.privateCount = soup.privateCount;
}

std::optional<Stepper::Outcome> Stepper::take(const Soup &soup, Offer offer,
                                              std::optional<Offer> receiver,
                                              ArrayRef<Name> received,
                                              uint32_t freeCount) {
  if (&soup == &source && !receiver && !isPlain &&
      soup.atoms[offer.atom].size >= Symmetries::fewestWords)
    if (auto twin =
            symmetries.findTwin(program, soup, offer, received, steps->size()))
      return Outcome{{}, twin};
  if (&soup == &source &&
      !(receiver && soup.headOf(soup.atoms[receiver->atom]).isOwned()))
    if (auto first = symmetries.find(offer, receiver, received, steps->size()))
      return Outcome{{}, {}, first};
  resetTarget(soup);
  target.freeCount = std::max(soup.freeCount, freeCount);
  if ((receiver && !promote(target, *receiver)) ||
      !fire(firing.spawner, target, offer, receiver, received))
    return std::nullopt;
  return Outcome{finish(target)};
}

bool Stepper::addStep(const Soup &soup, Action action, Offer offer,
                      std::optional<Offer> receiver) {
  std::optional<Outcome> result = take(soup, offer, receiver, {}, 0);
  return result && add(action, *result, offer);
}

/// Spares filling the memory with instances to find that they do not fit.
bool Stepper::mayList(double instances, Offer offer) {
  constexpr double leastAnnounced = 1e6;
  if (!StepList::mayFit(instances,
                        program.prefixes[offer.prefix].objects.size(), limits))
    culprit = {offer.prefix, Culprit::HasTooManyInstances};
  else if (limits.progress && instances >= leastAnnounced)
    limits.progress->announce(
        llvm::formatv("listing {0:N} ways to choose the names of one action",
                      static_cast<uint64_t>(instances)));
  return !culprit;
}

bool Stepper::addInputs(const Soup &soup, Offer offer, Name channel) {
  const CompiledPrefix &prefix = program.prefixes[offer.prefix];
  names.resize(prefix.objects.size());
  std::optional<Outcome> result;
  auto receive = [&](uint32_t freeCount) {
    if (!result || prefix.usesReceivedNames)
      result = take(soup, offer, std::nullopt, names, freeCount);
    if (!result)
      return false;
    objects.clear();
    for (Name name : names)
      objects.push_back({name});
    return add({ActionKind::Input, channel, objects}, *result, offer,
               !prefix.usesReceivedNames);
  };
  if (picker && !names.empty()) {
    SmallVector<uint32_t> places(names.size());
    std::iota(places.begin(), places.end(), 1);
    return picker({ActionKind::Input, names.size(), names, places,
                   soup.freeCount, [](size_t) { return true; }, receive});
  }
  if (cases) {
    for (size_t i = 0; i < names.size(); ++i)
      names[i] = Name::free(soup.freeCount + i);
    return receive(soup.freeCount + names.size());
  }
  size_t length = names.size() -
                  llvm::count_if(slotsOf(universe, channel, names.size()),
                                 std::mem_fn(&InputFilter::Slot::isSymbolic));
  return mayList(countNameChoices(length,
                                  universe.fixedCount() + soup.freeCount,
                                  !universe.hasPool()),
                 offer) &&
         forEachReceived(channel, names, universe, soup.freeCount, receive);
}

bool Stepper::addOutputs(const Soup &soup, Offer offer, Name channel) {
  uint32_t extruded = 0;
  objects.clear();
  for (Operand operand : program.prefixes[offer.prefix].objects) {
    Name name = evaluate(operand, offer.slotsIn(soup));
    if (name.isPrivate() && extruded == 0)
      extrusionOf.assign(soup.privateCount, 0);
    bool isFirst = name.isPrivate() && extrusionOf[name.index()] == 0;
    if (isFirst)
      extrusionOf[name.index()] = ++extruded;
    objects.push_back({name, isFirst});
  }
  Action action{ActionKind::Output, channel, objects};
  if (extruded == 0)
    return addStep(soup, action, offer);
  resetTarget(soup);
  return fire(firing.spawner, target, offer) &&
         addExtrusions(soup, action, offer, extruded);
}

bool Stepper::addExtrusions(const Soup &soup, Action action, Offer offer,
                            size_t count) {
  names.resize(count);
  extrusionOf.resize(target.privateCount, 0);
  auto reveal = [&](Name &name) {
    if (name.isPrivate() && extrusionOf[name.index()] != 0)
      name = names[extrusionOf[name.index()] - 1];
  };
  auto extrude = [&](uint32_t freeCount) {
    SmallVector<Object> shown(action.objects.begin(), action.objects.end());
    for (Object &object : shown)
      reveal(object.name);
    Outcome outcome;
    if (&soup == &source)
      outcome.mirrored = symmetries.find(offer, {}, names, steps->size());
    if (!outcome.mirrored) {
      renamed = target;
      renamed.freeCount = freeCount;
      llvm::for_each(renamed.words, reveal);
      outcome.target = finish(renamed);
    }
    return add({action.kind, action.channel, shown}, outcome, offer);
  };

  if (!universe.hasPool()) {
    for (size_t i = 0; i < names.size(); ++i)
      names[i] = Name::free(source.freeCount + i);
    return extrude(source.freeCount + names.size());
  }

  SmallVector<Name> taken;
  for (Name word : source.words)
    if (word.isFixed() && word.isVisible() && !universe.isConstant(word) &&
        !llvm::is_contained(taken, word))
      taken.push_back(word);
  size_t choices =
      universe.fixedCount() - universe.constantCount() - taken.size();
  if (names.size() > choices) {
    steps->poolMayFakeDeadlock = true;
    return true;
  }
  double orders = 1;
  for (size_t position = 0; position < names.size(); ++position)
    orders *= static_cast<double>(choices - position);
  if (!mayList(orders, offer))
    return false;
  return forEachNameChoice(
      names, universe.fixedCount(), 0,
      [&](size_t) {
        return NameRange{universe.constantCount(), false};
      },
      [&](size_t position) {
        return !llvm::is_contained(taken, names[position]) &&
               llvm::find(names, names[position]) == &names[position];
      },
      extrude);
}

/// `after` is `before` with other counts and more atoms.
static bool hasSameAtoms(const Soup &before, const Soup &after) {
  for (size_t i = 0; i < after.atoms.size(); ++i)
    if (after.atoms[i].count !=
        (i < before.atoms.size() ? before.atoms[i].count : 0))
      return false;
  return true;
}

Target Stepper::finish(Soup &soup) {
  isOverBudget |= !firing.settle(soup, source.atoms.size(), skippedWork);
  // A symmetric state may have hundreds of loops, and is costly to put in
  // order.
  if (&soup == &target && hasSameAtoms(source, target)) {
    while (identity.size() < source.freeCount)
      identity.push_back(Name::free(identity.size()));
    return {sourceState, ArrayRef<Name>(identity).take_front(source.freeCount)};
  }
  Target result = canonicalizer.canonicalize(soup);
  // A step that mirrors this one might then number the free names otherwise.
  if (std::exchange(canonicalizer.hasChosenFreeNames, false) && steps)
    symmetries.retract(steps->size());
  return result;
}

bool Stepper::add(Action action, const Outcome &outcome, Offer offer,
                  bool ignoresObjects) {
  Step step{action, outcome.target, offer.prefix.index(), ignoresObjects};
  if (cases) {
    label = SymbolicLabel{StoredAction::of(action), cases->condition()}.pack(
        universe);
    step = {label.view(), outcome.target};
  }
  if (outcome.twin)
    steps->addTwin(step, *outcome.twin);
  else if (outcome.mirrored)
    steps->addRepeat(step, *outcome.mirrored);
  else
    steps->add(step);
  steps->skippedWork += std::exchange(skippedWork, 0);
  return !std::exchange(isOverBudget, false) && steps->fitsIn(limits);
}
