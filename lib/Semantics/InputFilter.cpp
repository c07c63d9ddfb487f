#include "Semantics/InputFilter.h"

#include "Flow/InputTests.h"
#include "Semantics/Hiding.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr Name otherChannel = Name::free(0);

bool InputFilter::Slot::admits(ArrayRef<Name> chosen,
                               uint32_t freeCount) const {
  Name name = chosen.back();
  if (!isSymbolic || name.isFixed())
    return !isSymbolic || llvm::is_contained(constants, name);
  return name.index() >= freeCount &&
         !llvm::is_contained(chosen.drop_back(), name);
}

ArrayRef<InputFilter::Slot> InputFilter::slotsOf(Name channel,
                                                 size_t length) const {
  auto found = slots.find({channel, length});
  if (found == slots.end())
    found = slots.find({otherChannel, length});
  if (found == slots.end())
    return {};
  return found->second;
}

/// Whether hiding may depend on a name, or make a model choose one silently.
/// Such a name may be a guess of what an input will receive.
static bool hidesNames(ArrayRef<std::string> words,
                       const flow::InputTests &tests,
                       const Universe &universe) {
  auto isHidden = matchActions(words, universe);
  if (!isHidden)
    return false;
  auto hides = [&](ActionKind kind, StringRef channel) {
    return isHidden({kind, *universe.findConstant(channel), Object()});
  };
  for (const auto &[slot, names] : tests.slots)
    if (!slot.channel || hides(ActionKind::Input, *slot.channel))
      return true;
  for (StringRef channel : tests.outlets.constants)
    if (hides(ActionKind::Output, channel))
      return true;
  return tests.outlets.isOpen ||
         llvm::any_of(words, [](StringRef word) { return word.contains('('); });
}

std::shared_ptr<const InputFilter> InputFilter::of(ArrayRef<ModelRef> models,
                                                   const Universe &universe,
                                                   Observer observer) {
  std::optional<flow::InputTests> tests = flow::findInputTests(models);
  if (!tests || hidesNames(observer.hidden, *tests, universe))
    return nullptr;
  flow::NameSet everywhere{
      {observer.constants.begin(), observer.constants.end()}};
  if (observer.comparesNames)
    for (const auto &[slot, names] : tests->slots)
      everywhere.add(names);

  auto filter = std::make_shared<InputFilter>();
  bool isUseful = false;
  for (auto [slot, names] : tests->slots) {
    names.add(everywhere);
    if (auto any = tests->slots.find({{}, slot.length, slot.position});
        any != tests->slots.end())
      names.add(any->second);
    std::vector<Slot> &tuple = filter->slots[{
        slot.channel ? *universe.findConstant(*slot.channel) : otherChannel,
        slot.length}];
    tuple.resize(slot.length);
    isUseful |= tuple[slot.position].isSymbolic = !names.isOpen;
    for (StringRef constant : names.constants)
      tuple[slot.position].constants.push_back(
          *universe.findConstant(constant));
  }
  return isUseful ? filter : nullptr;
}
