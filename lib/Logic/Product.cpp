#include "Logic/Product.h"

using namespace rtmpi;
using namespace rtmpi::logic;
using claim::Item;
using claim::Kind;
using claim::VariableId;
using sem::Name;

Error Product::findSteps(StringRef node, sem::StepList &steps) {
  steps.clear();
  Gaps gaps = forEachLink(node, [&](const Link &each) {
    sem::Action action;
    if ((each.flags & IsVisible) != 0)
      action.kind = ActionKind::Output;
    steps.add({action, {each.target, {}}, each.flags});
    if (!steps.fitsIn(limits))
      choices.exhaust();
  });
  steps.isTruncated = gaps.isSilent;
  // A visible gap is a step, so that a limit on the depth cuts it off too.
  if (gaps.isVisible)
    steps.add({{ActionKind::Output, {}, {}}, {unknown, {}}, IsVisible});
  return choices.isSpent() ? stateLimitReached(limits) : Error::success();
}

Product::Gaps Product::forEachLink(StringRef node, LinkVisitor visitor) {
  visit = visitor;
  choices = Budget(limits.maxStates);
  if (node == start)
    visitStarts();
  if (node == start || node == goal || node == unknown)
    return {node == unknown};

  sem::Decoder decoder(node);
  placeId = PlaceId(decoder.number());
  orbit = decoder.number();
  outsideCount = 0;
  const Place &place = question.places[placeId];
  for (VariableId variable : place.live) {
    uint32_t code = decoder.number();
    Name name = Name::fromBits(code / 4);
    values[variable] = {name, (code & 1) != 0, (code & 2) != 0};
    if (name.isPrivate())
      outsideCount = std::max(outsideCount, name.index() + 1);
  }

  Gaps gaps;
  if (isTrue(place, gaps)) {
    visit({goal, 0, nullptr, nullptr, before, values});
    return {};
  }
  for (Test test : place.tests)
    link(test.place, test.isNegated ? IsNegated : 0U);
  if (!place.waits)
    return gaps;
  for (const sem::Edge &edge : graph.edgesOf(orbit))
    if (!place.moves.empty() || question.isSilent[edge.action.index()])
      question.offered ? visitSymbolic(edge) : visitInstances(edge, 0);
  const sem::Orbit &source = graph.orbits[orbit];
  return {source.lacksSilent, source.lacksVisible && !place.moves.empty()};
}

bool Product::areEqual(Value left, Value right) {
  isInDoubt |= left.name != right.name && left.isVague && right.isVague &&
               !(left.name.isFixed() && right.name.isFixed()) &&
               !llvm::is_contained(*question.offered, left.name) &&
               !llvm::is_contained(*question.offered, right.name);
  return left.name == right.name;
}

bool Product::isTrue(const Place &place, Gaps &gaps) {
  if (place.condition == Place::IsStuck) {
    const sem::Orbit &source = graph.orbits[orbit];
    gaps.isSilent = source.edgeCount == 0 && source.lacksSilent;
    return source.edgeCount == 0 && !source.lacksVisible;
  }
  if (place.condition != Place::AreEqual)
    return place.condition == Place::Always;
  auto valueAt = [&](size_t position) {
    const Item &item = question.formula[place.part].items[position];
    return item.kind == Item::Constant
               ? Value{question.constants[place.part][position].front()}
               : values[item.variable];
  };
  bool holds = areEqual(valueAt(0), valueAt(1));
  gaps.isSilent = std::exchange(isInDoubt, false);
  return holds;
}

void Product::visitStarts() {
  orbit = graph.initial;
  Test counter = !question.places.root;
  ArrayRef<VariableId> variables = question.places[counter.place].live;
  SmallVector<Name> names(variables.size());
  sem::forEachNameChoice(
      names, universe.constantCount(), 0,
      [](size_t) { return sem::NameRange(); }, [](size_t) { return true; },
      [&](uint32_t) {
        uint32_t flags = counter.isNegated ? IsNegated : 0U;
        for (auto [variable, name] : llvm::zip(variables, names)) {
          values[variable] = {name.isFree() ? Name::priv(name.index()) : name,
                              name.isFree()};
          flags |= name.isFixed() ? IsSpecific : 0U;
        }
        link(counter.place, flags);
        return choices.spend();
      });
}

/// Lets each outside name from `first` on be one that the edge brings in. Each
/// level of the recursion tries more names than the last, so `choices` bounds
/// it.
void Product::visitInstances(const sem::Edge &edge, uint32_t first) {
  visitMoves(edge);
  ArrayRef<VariableId> live = question.places[placeId].live;
  auto holderOf = [&](Name name) {
    return llvm::find_if(
        live, [&](VariableId each) { return values[each].name == name; });
  };
  auto replace = [&](Name old, Name name) {
    for (VariableId variable : live)
      if (values[variable].name == old)
        values[variable].name = name;
  };
  ArrayRef<sem::Object> shown = graph.actionOf(edge).names;
  for (size_t index = graph.orbits[orbit].nameCount,
              end = first < outsideCount ? graph.nameCountOf(edge) : 0;
       index < end && choices.spend(); ++index) {
    Name name = Name::free(index);
    if (holderOf(name) != live.end())
      continue;
    bool isExtruded = llvm::is_contained(shown, sem::Object{name, true});
    for (uint32_t each = first; each < outsideCount && choices.spend();
         ++each) {
      Name outside = Name::priv(each);
      auto [old, isUnseen, isVague] = values[*holderOf(outside)];
      if (isExtruded && isUnseen && isVague)
        visit({unknown, 0, nullptr, nullptr, before, values});
      if (isExtruded && (!isUnseen || isVague))
        continue;
      replace(outside, name);
      visitInstances(edge, each + 1);
      replace(name, outside);
    }
  }
}

/// A value stays exact if the formula compares it with the one symbolic name
/// that the edge receives, since the case that they are equal is then split
/// off.
void Product::visitSymbolic(const sem::Edge &edge) {
  const Place &place = question.places[placeId];
  sem::Action action = graph.actionOf(edge).view();
  size_t count = llvm::count_if(
      action.objects, [](sem::Object each) { return each.name.isFree(); });
  if (action.kind != ActionKind::Input || count == 0)
    return visitInstances(edge, 0);
  const SmallVector<Value> saved(values.begin(), values.end());
  for (VariableId variable : place.live)
    values[variable].isVague |=
        count > 1 || !llvm::is_contained(place.compared, variable);
  visitInstances(edge, 0);
  llvm::copy(saved, values.begin());
  for (VariableId compared : place.live) {
    Value aliased = saved[compared.index()];
    if (count > 1 || !llvm::is_contained(place.compared, compared) ||
        aliased.isVague || aliased.name.isPrivate() ||
        llvm::is_contained(*question.offered, aliased.name))
      continue;
    for (VariableId variable : place.live) {
      if (values[variable].name == aliased.name)
        values[variable].name = Name::free(graph.orbits[orbit].nameCount);
      values[variable].isVague = true;
    }
    isAliased = true;
    visitMoves(edge);
    isAliased = false;
    llvm::copy(saved, values.begin());
  }
}

void Product::visitMoves(const sem::Edge &edge) {
  const Place &place = question.places[placeId];
  const sem::StoredAction &action = graph.actionOf(edge);
  uint32_t flags = isAliased ? IsSpecific : 0U;
  if (action.kind == ActionKind::Input)
    for (sem::Object object : llvm::drop_begin(action.names))
      if (object.name.isFixed() ||
          object.name.index() < graph.orbits[orbit].nameCount)
        flags = IsSpecific;
  for (VariableId variable : place.live)
    before[variable] = values[variable];
  if (question.isSilent[edge.action.index()])
    return link(placeId, flags | (place.acceptsWaiting ? IsAccepted : 0U),
                &edge);
  for (const Move &move : place.moves) {
    bool isTaken =
        !move.action.isValid() || fits(move.action, action) != move.avoids;
    if (std::exchange(isInDoubt, false))
      visit({unknown, IsVisible, nullptr, nullptr, before, values});
    else if (isTaken)
      link(move.target, flags | IsVisible | (move.isAccepted ? IsAccepted : 0U),
           &edge, &move);
    // In a loop, one move may capture anew what another still compares.
    for (VariableId variable : place.live)
      values[variable] = before[variable];
  }
}

void Product::link(PlaceId target, uint32_t flags, const sem::Edge *edge,
                   const Move *move) {
  ArrayRef<VariableId> live = question.places[target].live;
  encoder.start(2 + live.size());
  encoder.write(target.index());
  encoder.write(edge ? edge->target : orbit);
  sem::Renumbering outside;
  for (VariableId variable : live) {
    auto [name, isUnseen, isVague] = values[variable];
    if (edge && isUnseen)
      isUnseen = llvm::none_of(
          graph.actionOf(*edge).names,
          [shown = name](sem::Object each) { return each.name == shown; });
    bool isOutside = name.isPrivate();
    if (edge && name.isFree()) {
      ArrayRef<uint32_t> kept = graph.namesOf(*edge);
      const uint32_t *found = llvm::find(kept, name.index());
      if (isOutside = found == kept.end(); !isOutside)
        name = Name::free(found - kept.begin());
    }
    if (isOutside)
      name = Name::priv(outside(name.bits()));
    encoder.write(4 * name.bits() + (isUnseen ? 1 : 0) + (isVague ? 2 : 0));
  }
  visit({encoder.bytes(), flags, edge, move, before, values, isAliased});
}

bool Product::fits(claim::NodeId pattern, const sem::StoredAction &action) {
  const claim::Node &node = question.formula[pattern];
  if (node.kind == Kind::Any)
    return true;
  if (node.kind == Kind::Except || node.kind == Kind::Choice)
    return llvm::any_of(node.operands, [&](claim::NodeId each) {
             return fits(each, action);
           }) == (node.kind == Kind::Choice);
  if ((node.kind == Kind::Sends) != (action.kind == ActionKind::Output) ||
      node.items.size() != action.names.size())
    return false;
  for (auto [item, constants, object] :
       llvm::zip(node.items, question.constants[pattern], action.names)) {
    if ((item.mustBeExtruded && !object.isExtruded) ||
        (item.kind == Item::Constant &&
         !llvm::is_contained(constants, object.name)) ||
        (item.kind == Item::Variable &&
         !areEqual(values[item.variable], {object.name, false, true})))
      return false;
    if (item.kind == Item::Capture)
      values[item.variable] = {object.name, false,
                               question.offered.has_value()};
  }
  return true;
}
