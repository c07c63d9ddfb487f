// Works out what one step assigns to the parameters.
//
// Between steps, a register that its component's point does not need is blank.
// So the registers hold exactly the names that are free in the process, which
// is what extrusion and `new` have to avoid.

#include "Passes/PiToLinear/Layout.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace rtmpi;
using namespace rtmpi::linear;

using Expressions = std::vector<Expression>;

namespace {

/// A point at which a component starts or goes on, if `condition` holds.
struct Start {
  const Node *node;
  Expression condition;
};

struct Party {
  const Place *place;
  Component *component = place ? place->component : nullptr;
  std::vector<Start> others = {};
  /// The start that the component itself takes.
  std::optional<Start> own = {};
  /// Whether the component can leave this place in such a way only once.
  bool isOnce = true;
};

struct Step {
  Effect run(ArrayRef<Replacement> replacements) {
    for (const auto &[place, parts] : replacements)
      replace(place, parts);
    if (!extruded.empty())
      renameInBystanders();
    std::map<pi::TermId, std::vector<Start>> copied;
    for (const Party &party : parties) {
      // The component goes on at its own start, or else falls idle.
      if (Component *component = party.component) {
        budget.spend(30 * component->registers.size());
        next[component->parameter] = blankOf(Sort::Point);
        for (const Register &each : component->registers)
          next[each.parameter] = blankOf(each.sort);
        if (party.own)
          enter(*component, *party.own->node, party.own->condition);
      }
      if (party.isOnce)
        startChildren(party);
      else
        for (const Start &start : party.others)
          copied[start.node->term].push_back(start);
    }
    for (const auto &[entry, starts] : copied)
      startCopies(entry, starts);
    for (const Party &party : parties)
      if (party.place)
        dropKnown(*party.place);

    Effect effect{{}, anyOf(shortages)};
    for (auto &[parameter, value] : next)
      if (value != Expression{Expression::Parameter, parameter})
        effect.assignments.emplace_back(parameter, std::move(value));
    return effect;
  }

  void collectStarts(const Node &node, const Expression &condition,
                     std::vector<Start> &starts) {
    Expression holds = allOf(
        {condition, node.isPoint ? keepsPrefix(node, budget) : node.condition});
    if (holds.isFalse())
      return;
    if (node.isPoint)
      return starts.push_back({&node, holds});
    for (const Node &child : node.children)
      collectStarts(child, holds, starts);
  }

  void replace(const Place *place, ArrayRef<const Node *> parts) {
    Party &party = parties.emplace_back(Party{place});
    for (const Node *part : parts)
      collectStarts(*part, truth(true), party.others);
    if (!place)
      return;
    party.isOnce = !place->component->isCopy;
    if (party.others.empty())
      return;
    // The component follows the recursion, so that what it starts may end.
    auto closeness = [&](const Start &start) {
      return std::pair(terms.mayReturn(place->term, start.node->term),
                       place->term == start.node->term);
    };
    auto own = party.others.begin();
    for (auto other = own; other != party.others.end(); ++other)
      if (closeness(*other) > closeness(*own))
        own = other;
    party.isOnce &= !closeness(*own).first;
    party.own = *own;
    party.others.erase(own);
  }

  const Party *partyOf(const Component *component) const {
    for (const Party &party : parties)
      if (party.component == component)
        return &party;
    return nullptr;
  }

  void renameInBystanders() {
    budget.spend(layout.places.size());
    for (Place &place : layout.places)
      for (Slot &slot : place.slots)
        if (slot.sort == Sort::Value && !partyOf(place.component))
          layout.widen(place, slot, afterExtrusion(layout.read(slot)).origins);
    for (const Component &component : layout.components)
      for (const Register &each : component.registers) {
        if (partyOf(&component))
          continue;
        Operand old{{Expression::Parameter, each.parameter}, each.origins};
        if (Operand renamed = afterExtrusion(old); !renamed.isSameAs(old))
          assign(each.parameter, truth(true), renamed.value);
      }
  }

  /// Drops the assignments of what the component is known to hold already.
  void dropKnown(const Place &place) {
    auto drop = [&](uint32_t parameter, const Expression &known) {
      if (auto entry = next.find(parameter);
          entry != next.end() && entry->second == known)
        next.erase(entry);
    };
    drop(place.component->parameter, place.point);
    llvm::SmallPtrSet<const Register *, 8> inUse;
    for (const Slot &slot : place.slots)
      if (slot.holder)
        inUse.insert(slot.holder);
    for (const Register &each : place.component->registers)
      if (!inUse.contains(&each))
        drop(each.parameter, blankOf(each.sort));
  }

  void startChildren(const Party &party) {
    std::map<pi::TermId, unsigned> started;
    std::vector<Component *> children;
    for (const Start &start : party.others) {
      if (budget.isSpent())
        return;
      pi::TermId entry = start.node->term;
      children.push_back(&layout.childOf(party.place, entry, started[entry]++));
      if (!party.place)
        allocateAtStart(*children.back(), *start.node);
    }
    for (auto [child, start] : llvm::zip(children, party.others))
      enter(*child, *start.node, start.condition);
  }

  /// The k-th start that happens takes the k-th copy that is idle.
  void startCopies(pi::TermId entry, ArrayRef<Start> starts) {
    Expressions idleBefore;
    for (Component *copy : layout.copiesOf(entry)) {
      Expression isIdle =
          equal({Expression::Parameter, copy->parameter}, blankOf(Sort::Point));
      if (const Party *party = partyOf(copy))
        isIdle = party->own ? negation(party->own->condition) : truth(true);
      Expressions startedBefore;
      for (const Start &start : starts) {
        if (!budget.spend(10 * (idleBefore.size() + startedBefore.size())))
          return;
        enter(*copy, *start.node,
              allOf({start.condition, isIdle,
                     asMany(idleBefore, startedBefore)}));
        startedBefore.push_back(start.condition);
      }
      idleBefore.push_back(isIdle);
    }
    Expressions wanted;
    for (const Start &start : starts)
      wanted.push_back(start.condition);
    shortages.push_back(fewer(idleBefore, wanted));
  }

  /// The component must be idle, with blank registers, if `when` holds.
  void enter(Component &component, const Node &point, const Expression &when) {
    if (when.isFalse() || budget.isSpent())
      return;
    Expressions outcomes;
    collectOutcomes(point, truth(true), outcomes);
    Place &place = layout.placeOf(component, point.term, outcomes.size());
    assign(component.parameter, when, place.point);
    auto store = [&](Slot &slot, const Operand &operand,
                     const Expression &isStored) {
      layout.widen(place, slot, operand.origins);
      if (operand.source)
        layout.flows.push_back({operand.source, &place, &slot});
      if (slot.holder && operand.value != blankOf(slot.sort))
        assign(slot.holder->parameter, isStored, operand.value);
    };
    auto slot = place.slots.begin();
    for (const Operand &name : point.names) {
      Slot &own = *slot++;
      Expression isLive =
          point.isPrefix ? truth(true) : keepsPrefix(point, budget, &name);
      if (isLive.isFalse())
        continue;
      Operand stored = afterExtrusion(name);
      store(own, stored.fresh != 0 ? allocate(stored) : stored,
            allOf({when, isLive}));
    }
    for (const Expression &outcome : outcomes) {
      if (budget.isSpent())
        return;
      Operand stored{outcome};
      for (uint32_t value : {0, 1})
        if (outcome != truth(value == 0))
          stored.origins.set(value);
      store(*slot++, stored, when);
    }
  }

  Operand afterExtrusion(const Operand &name) const {
    Operand result = name;
    for (uint32_t i = 0; i < extruded.size(); ++i) {
      Expression same = areEqual(name, extruded[i]);
      Expression variable{Expression::Variable, i};
      if (same.isTrue())
        return {variable, only(layout.poolOrigin())};
      if (same.isFalse())
        continue;
      result.value = choose(same, variable, result.value);
      result.origins.set(layout.poolOrigin());
    }
    return result;
  }

  Operand allocate(const Operand &name) {
    auto [entry, isNew] = allocated.try_emplace(name.fresh);
    if (!isNew)
      return entry->second;
    bool isOnce = !name.maker || partyOf(name.maker->component)->isOnce;
    unsigned ordinal = allocations[{name.maker, name.binder}]++;
    Supply &supply =
        isOnce ? layout.supplyOf(name.maker, name.binder, ordinal,
                                 /*isSingle=*/true)
               : layout.supplyOf(name.maker->component, name.binder, ordinal);
    Expressions held = isOnce ? Expressions() : survivingHolders(supply.origin);
    // One more candidate than there are holders is always enough.
    Expression value{Expression::Unused,
                     static_cast<uint32_t>(held.size() + 1)};
    for (size_t i = 0; i < value.index; ++i)
      value.operands.push_back(layout.valueOf(supply, i));
    llvm::append_range(value.operands, held);
    return entry->second = {held.empty() ? value.operands.front() : value,
                            only(supply.origin)};
  }

  /// A name that `init` makes comes from the supply that the component will use
  /// when it comes round to the same `new`. Otherwise its first round would
  /// have states of its own.
  void allocateAtStart(const Component &component, const Node &point) {
    std::map<pi::NameId, unsigned> taken;
    for (const Operand &name : point.names) {
      if (name.fresh == 0 || !terms.mayReturn(name.restriction, point.term) ||
          allocated.count(name.fresh) != 0)
        continue;
      Supply &supply =
          layout.supplyOf(&component, name.binder, taken[name.binder]++);
      allocated[name.fresh] = {layout.valueOf(supply, 0), only(supply.origin)};
    }
  }

  /// The registers whose names of this origin may still be held after the step.
  Expressions survivingHolders(uint32_t origin) const {
    Expressions passedOn, holders;
    auto addNames = [&](const Start &start) {
      for (const Operand &name : start.node->names)
        if (name.origins.test(origin))
          passedOn.push_back(name.value);
    };
    for (const Party &party : parties) {
      llvm::for_each(party.others, addNames);
      if (party.own)
        addNames(*party.own);
    }
    budget.spend(layout.process.parameters.size());
    for (const Component &component : layout.components)
      for (const Register &each : component.registers) {
        Expression holder{Expression::Parameter, each.parameter};
        if (partyOf(&component) ? llvm::is_contained(passedOn, holder)
                                : each.origins.test(origin))
          holders.push_back(holder);
      }
    return holders;
  }

  void assign(uint32_t parameter, const Expression &when, Expression value) {
    budget.spend(50 + 10 * (when.operands.size() + value.operands.size()));
    Expression old{Expression::Parameter, parameter};
    Expression &entry = next.try_emplace(parameter, old).first->second;
    entry = choose(when, std::move(value), std::move(entry));
  }

  Layout &layout;
  ArrayRef<Operand> extruded;
  const Terms &terms = layout.terms;
  Budget &budget = layout.budget;
  std::vector<Party> parties = {};
  std::map<uint64_t, Operand> allocated = {};
  std::map<std::pair<const Place *, pi::NameId>, unsigned> allocations = {};
  std::map<uint32_t, Expression> next = {};
  Expressions shortages = {};
};

} // namespace

Effect linear::effectOf(ArrayRef<Replacement> replacements, Layout &layout,
                        ArrayRef<Operand> extruded) {
  return Step{layout, extruded}.run(replacements);
}
