#include "Semantics/LtsBuilder.h"

#include "IR/Label.h"
#include "IR/Spelling.h"
#include "Support/SortUnique.h"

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

/// All free names have one code, since they have one spelling.
static uint32_t codeOf(Name name, bool flag) {
  return (name.isFixed() ? name.bits() + 2 : 0) | (flag ? 1 : 0);
}

inline uint32_t LtsBuilder::childOf(uint32_t node, uint32_t code) {
  // `DenseMap` hashes only the low half of a key, so both numbers go there.
  uint64_t key = uint64_t{node} << 32 | (code + node * 0x9E3779B9);
  auto found = children.find(key);
  return LLVM_LIKELY(found != children.end()) ? found->second : addNode(key);
}

uint32_t LtsBuilder::addNode(uint64_t key) {
  labelOfNode.emplace_back();
  return children[key] = labelOfNode.size() - 1;
}

LLVM_ATTRIBUTE_ALWAYS_INLINE lts::LabelId LtsBuilder::labelOf(Action action) {
  if (action.isSilent())
    return lts::Lts::tau;
  uint32_t node =
      childOf(0, codeOf(action.channel, action.kind == ActionKind::Input));
  for (Object object : action.objects)
    node = childOf(node, codeOf(object.name, object.isExtruded));
  lts::LabelId &label = labelOfNode[node];
  if (LLVM_UNLIKELY(!label.isValid()))
    label = result.labels.intern(labelText(action, universe));
  return label;
}

/// Most states have few steps. Sorting those takes no branch that depends on
/// their order, which would be hard to predict.
static void sortArcs(SmallVectorImpl<lts::Arc> &arcs) {
  constexpr size_t mostFew = 8;
  bool isDone = arcs.size() <= mostFew;
  for (size_t last = 1; isDone && last < arcs.size(); ++last) {
    lts::Arc carried = arcs[last];
    for (size_t i = 0; i < last; ++i) {
      lts::Arc other = arcs[i];
      isDone &= other != carried;
      arcs[i] = other < carried ? other : carried;
      carried = other < carried ? carried : other;
    }
    arcs[last] = carried;
  }
  if (!isDone)
    sortUnique(arcs);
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

  sortArcs(outgoing);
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
