#include "Semantics/LtsBuilder.h"

#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Support/Algorithms.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static std::string nameText(Name name, const Universe &universe) {
  if (universe.isConstant(name))
    return spellLabelName(universe.constantSpelling(name));
  return name.isFixed() ? universe.numberedSpelling(name)
                        : lts::Label::otherName.str();
}

static std::string labelText(Action action, const Universe &universe) {
  std::vector<trace::Object> objects;
  for (Object object : action.objects)
    objects.push_back({nameText(object.name, universe), object.isExtruded});
  return lts::Label::of(action.kind, nameText(action.channel, universe),
                        std::move(objects))
      .text();
}

/// Visits a number for each name. Free names have one spelling, and so they
/// have one number.
template <typename Visit>
static void forEachCode(Action action, Visit visit) {
  auto visitName = [&](Name name, bool flag) {
    visit((name.isFixed() ? name.bits() + 2 : 0) | (flag ? 1 : 0));
  };
  visitName(action.channel, action.kind == ActionKind::Input);
  for (Object object : action.objects)
    visitName(object.name, object.isExtruded);
}

lts::LabelId LtsBuilder::lookUpLabel(Action action) {
  labelKey.start(1 + action.objects.size());
  forEachCode(action, [&](uint32_t code) { labelKey.write(code); });
  auto [key, isNew] = labelKeys.intern(labelKey.bytes());
  if (isNew)
    labelOfKey.push_back(result.labels.intern(labelText(action, universe)));
  return labelOfKey[key];
}

LLVM_ATTRIBUTE_ALWAYS_INLINE lts::LabelId LtsBuilder::labelOf(Action action) {
  constexpr unsigned codeBits = 12, mostCodes = 5;
  if (action.isSilent())
    return lts::Lts::tau;
  uint64_t word = 1, allCodes = 0;
  forEachCode(action, [&](uint32_t code) {
    word = word << codeBits | code;
    allCodes |= code;
  });
  if (action.objects.size() >= mostCodes || allCodes >> codeBits != 0)
    return lookUpLabel(action);
  constexpr uint64_t goldenRatio = 0x9E3779B9'7F4A7C15;
  RecentLabel &recent = recentLabels[word * goldenRatio >> (64 - recentBits)];
  if (recent.word != word)
    recent = {word, lookUpLabel(action)};
  return recent.label;
}

void LtsBuilder::add(const Expansion &expansion) {
  lts::StateId source = expansion.source;
  bool isTruncated = false;
  outgoing.clear();
  for (size_t i = 0; i < expansion.steps.size(); ++i) {
    if (expansion.targets[i].isValid())
      outgoing.push_back(
          lts::Arc(labelOf(expansion.steps[i].action), expansion.targets[i]));
    else
      isTruncated = true;
  }
  if (isTruncated) {
    outgoing.push_back(lts::Arc(lts::Lts::truncated, source));
    ++truncatedCount;
  }
  poolMayFakeDeadlock |= expansion.steps.poolMayFakeDeadlock;

  sortUnique(outgoing);
  if (packed)
    return packed->addState(outgoing);
  for (lts::Arc arc : outgoing)
    result.transitions.push_back({source, arc.label(), arc.target()});
}

size_t LtsBuilder::memoryUsed() const {
  constexpr size_t bytesPerLabel = 160;
  return (packed ? packed->memoryUsed()
                 : result.transitions.size() * sizeof(lts::Transition)) +
         result.labels.size() * bytesPerLabel;
}

lts::Lts LtsBuilder::finish(size_t stateCount) {
  // A search by depth does not expand states in the order of their numbers.
  if (!std::is_sorted(result.transitions.begin(), result.transitions.end()))
    std::sort(result.transitions.begin(), result.transitions.end());
  result.stateCount = stateCount;
  return std::move(result);
}
