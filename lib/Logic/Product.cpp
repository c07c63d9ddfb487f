#include "Logic/Product.h"

#include "Semantics/NameChoice.h"

using namespace rtmpi;
using namespace rtmpi::logic;
using claim::Item;
using claim::Kind;
using claim::VariableId;
using sem::Name;

Product::Product(const Question &question, const sem::Universe &universe,
                 const Limits &limits)
    : System(universe, limits), question(question), graph(question.graph),
      before(question.formula.variables.size()), values(before) {}

std::unique_ptr<sem::System> Product::fork(size_t) const {
  return std::make_unique<Product>(question, universe, limits);
}

PlaceId Product::placeOf(StringRef node) {
  return PlaceId(sem::Decoder(node).number());
}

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
    Name name = Name::fromBits(code / 2);
    values[variable] = {name, code % 2 != 0};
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
      visitInstances(edge, 0);
  const sem::Orbit &source = graph.orbits[orbit];
  return {source.lacksSilent, source.lacksVisible && !place.moves.empty()};
}

bool Product::isTrue(const Place &place, Gaps &gaps) const {
  if (place.condition == Place::IsStuck) {
    const sem::Orbit &source = graph.orbits[orbit];
    gaps.isSilent = source.edgeCount == 0 && source.lacksSilent;
    return source.edgeCount == 0 && !source.lacksVisible;
  }
  if (place.condition != Place::AreEqual)
    return place.condition == Place::Always;
  auto nameAt = [&](size_t position) {
    const Item &item = question.formula[place.part].items[position];
    return item.kind == Item::Constant
               ? question.constants[place.part][position].front()
               : values[item.variable].name;
  };
  return nameAt(0) == nameAt(1);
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
      if (isExtruded && !values[*holderOf(outside)].isUnseen)
        continue;
      replace(outside, name);
      visitInstances(edge, each + 1);
      replace(name, outside);
    }
  }
}

void Product::visitMoves(const sem::Edge &edge) {
  const Place &place = question.places[placeId];
  const sem::StoredAction &action = graph.actionOf(edge);
  uint32_t flags = 0;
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
    if (!move.action.isValid() || fits(move.action, action) != move.avoids)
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
    auto [name, isUnseen] = values[variable];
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
    encoder.write(2 * name.bits() + (isUnseen ? 1 : 0));
  }
  visit({encoder.bytes(), flags, edge, move, before, values});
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
  for (size_t position = 0; position < node.items.size(); ++position)
    if (!fits(pattern, position, action.names[position]))
      return false;
  return true;
}

bool Product::fits(claim::NodeId pattern, size_t position, sem::Object object) {
  const Item &item = question.formula[pattern].items[position];
  if (item.mustBeExtruded && !object.isExtruded)
    return false;
  if (item.kind == Item::Capture)
    values[item.variable] = {object.name};
  if (item.kind == Item::Constant)
    return llvm::is_contained(question.constants[pattern][position],
                              object.name);
  return item.kind != Item::Variable ||
         values[item.variable].name == object.name;
}
