#include "Unit/Support/NaiveLogic.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::test::naive {

using claim::Item;
using claim::Kind;
using claim::Node;
using claim::NodeId;

Name Evaluator::valueOf(const Item &item, const Bindings &values) const {
  if (item.kind == Item::Variable)
    return values[item.variable.index()].name;
  const auto &spellings = worlds.model.constants.spellings;
  return static_cast<Name>(llvm::find(spellings, item.constants.front()) -
                           spellings.begin());
}

bool Evaluator::fits(const Item &item, Name name, Bindings &values) const {
  if (item.kind == Item::Constant)
    return isConstant(name) &&
           llvm::is_contained(item.constants,
                              worlds.model.constants.spellings[name]);
  if (item.kind == Item::Capture)
    values[item.variable.index()] = {name, true};
  return item.kind == Item::Wildcard ||
         values[item.variable.index()].name == name;
}

bool Evaluator::matches(NodeId path, const Action &action,
                        Bindings &values) const {
  const Node &node = formula[path];
  auto operandMatches = [&](NodeId operand) {
    Bindings local = values;
    return matches(operand, action, local);
  };
  if (node.kind == Kind::Any || node.kind == Kind::Except)
    return llvm::none_of(node.operands, operandMatches);
  if (node.kind == Kind::Choice)
    return llvm::any_of(node.operands, operandMatches);
  if ((node.kind == Kind::Sends) != (action.kind == ActionKind::Output) ||
      node.items.size() != action.objects.size() + 1 ||
      !fits(node.items[0], action.channel, values))
    return false;
  for (size_t i = 0; i < action.objects.size(); ++i) {
    const Item &item = node.items[i + 1];
    if ((item.mustBeExtruded && !action.objects[i].isExtruded) ||
        !fits(item, action.objects[i].name, values))
      return false;
  }
  return true;
}

/// Says whether `ends` has changed.
template <typename Ends>
static bool relax(Ends &ends, typename Ends::key_type end, unsigned length) {
  auto [entry, isNew] = ends.try_emplace(end, length);
  bool isShorter = length < entry->second;
  entry->second = std::min(entry->second, length);
  return isNew || isShorter;
}

Evaluator::Ends Evaluator::close(Ends ends, bool takesVisible) {
  for (bool hasChanged = true; std::exchange(hasChanged, false);)
    for (auto [end, length] : ends)
      for (Worlds::Move &move : worlds.movesOf(end.first))
        if (move.isSilent || takesVisible)
          hasChanged |= relax(
              ends,
              {worlds.follow(move, worlds.valuesOf(end.first)), end.second},
              length + !move.isSilent);
  return ends;
}

/// `from` and the result are closed under silent steps.
Evaluator::Ends Evaluator::after(NodeId path, const Ends &from) {
  const Node &node = formula[path];
  Ends ends;
  if (node.kind == Kind::Sequence) {
    ends = from;
    for (NodeId operand : node.operands)
      ends = after(operand, ends);
  } else if (node.kind == Kind::Star) {
    ends = from;
    for (bool hasChanged = true; std::exchange(hasChanged, false);)
      for (auto [end, length] : afterLocal(node.operands[0], ends))
        hasChanged |= relax(ends, end, length);
  } else if (node.kind == Kind::Choice) {
    for (NodeId operand : node.operands)
      for (auto [end, length] : afterLocal(operand, from))
        relax(ends, end, length);
  } else {
    for (auto [end, length] : from)
      for (Worlds::Move &move : worlds.movesOf(end.first))
        if (Bindings values = worlds.valuesOf(end.first);
            !move.isSilent && matches(path, move.step.action, values))
          relax(ends, {worlds.follow(move, values), true}, length + 1);
    ends = close(ends, false);
  }
  return ends;
}

/// Forgets what the path has captured.
Evaluator::Ends Evaluator::afterLocal(NodeId path, const Ends &from) {
  Ends ends;
  for (auto [end, length] : after(path, from)) {
    Bindings values = worlds.valuesOf(end.first);
    formula.forEachItem(path, [&](const Item &item) {
      if (item.kind == Item::Capture)
        values[item.variable.index()] = {};
    });
    relax(ends, {worlds.with(end.first, values), end.second}, length);
  }
  return ends;
}

/// Where a modality's path leads, if that refutes a box or proves a diamond.
Evaluator::Ends Evaluator::decidingEnds(const Node &node, Worlds::Id world) {
  Ends ends = close({{{world, false}, 0}},
                    node.kind != Kind::Box && node.kind != Kind::Diamond);
  if (node.kind != Kind::Always)
    ends = after(node.operands.front(), ends);
  if (node.kind != Kind::Never && node.kind != Kind::Possibly)
    std::erase_if(ends, [&](const auto &entry) {
      return holds(node.operands.back(), entry.first.first) !=
             (node.kind == Kind::Diamond);
    });
  return ends;
}

/// One round of an endless run that `node` is about. A run that is stuck
/// counts against `inevitably` as an endless one does.
std::set<Worlds::Id> Evaluator::successors(const Node &node, Worlds::Id world) {
  std::set<Worlds::Id> found;
  if (node.kind == Kind::Forever) {
    for (auto [end, length] :
         afterLocal(node.operands[0], close({{{world, false}, 0}}, false)))
      if (end.second)
        found.insert(end.first);
    return found;
  }
  if (node.kind == Kind::Inevitably && worlds.movesOf(world).empty())
    return {world};
  for (Worlds::Move &move : worlds.movesOf(world))
    if (Bindings local = worlds.valuesOf(world);
        move.isSilent || (node.kind == Kind::Inevitably &&
                          !matches(node.operands[0], move.step.action, local)))
      found.insert(worlds.follow(move, worlds.valuesOf(world)));
  return found;
}

/// The greatest set in which each world has a successor.
bool Evaluator::isEndless(const Node &node, Worlds::Id world) {
  std::map<Worlds::Id, std::set<Worlds::Id>> left;
  for (std::vector<Worlds::Id> agenda = {world}; !agenda.empty();) {
    Worlds::Id next = agenda.back();
    agenda.pop_back();
    if (!left.contains(next))
      llvm::append_range(agenda, left[next] = successors(node, next));
  }
  while (std::erase_if(left, [&](const auto &entry) {
    return llvm::none_of(entry.second,
                         [&](Worlds::Id id) { return left.contains(id); });
  })) {
  }
  return left.contains(world);
}

bool Evaluator::decide(NodeId part, Worlds::Id world) {
  const Node &node = formula[part];
  const Bindings &values = worlds.valuesOf(world);
  auto holdsHere = [&](NodeId operand) { return holds(operand, world); };
  switch (node.kind) {
  case Kind::Stuck:
    return worlds.movesOf(world).empty();
  case Kind::Equal:
    return valueOf(node.items[0], values) == valueOf(node.items[1], values);
  case Kind::Unequal:
    return valueOf(node.items[0], values) != valueOf(node.items[1], values);
  case Kind::Not:
    return !holdsHere(node.operands[0]);
  case Kind::And:
    return llvm::all_of(node.operands, holdsHere);
  case Kind::Or:
    return llvm::any_of(node.operands, holdsHere);
  case Kind::Implies:
    return !holdsHere(node.operands[0]) || holdsHere(node.operands[1]);
  case Kind::Box:
  case Kind::Always:
  case Kind::Never:
    return decidingEnds(node, world).empty();
  case Kind::Diamond:
  case Kind::Possibly:
    return !decidingEnds(node, world).empty();
  case Kind::Inevitably:
    return !isEndless(node, world);
  case Kind::Diverges:
  case Kind::Forever:
    return isEndless(node, world);
  default:
    return node.kind == Kind::True;
  }
}

bool Evaluator::holds(NodeId part, Worlds::Id world) {
  if (!known.contains({part, world}))
    known.emplace(std::pair(part, world), decide(part, world));
  return known.at({part, world});
}

std::vector<Worlds::Id> Evaluator::starts() {
  std::vector<Worlds::Id> found;
  for (const Names &tuple :
       allTuples(formula.quantifiedCount, worlds.model.constants.all())) {
    Bindings values(formula.variables.size());
    for (size_t i = 0; i < tuple.size(); ++i)
      values[i].name = tuple[i];
    found.push_back(worlds.find(worlds.model.initial, values));
  }
  return found;
}

bool Evaluator::holds() {
  return llvm::all_of(
      starts(), [&](Worlds::Id world) { return holds(formula.root, world); });
}

static unsigned leastOrZero(const std::set<unsigned> &lengths) {
  return lengths.empty() ? 0 : *lengths.begin();
}

unsigned Evaluator::distance(NodeId part, Worlds::Id world) {
  const Node &node = formula[part];
  if (node.kind == Kind::Not)
    return distance(node.operands[0], world);
  std::set<unsigned> lengths;
  if (node.kind >= Kind::And && node.kind <= Kind::Implies)
    for (NodeId operand : node.operands) {
      bool isPremise =
          node.kind == Kind::Implies && operand == node.operands[0];
      if (holds(operand, world) == (node.kind != Kind::And && !isPremise))
        lengths.insert(distance(operand, world));
    }
  if (node.kind >= Kind::Box && node.kind <= Kind::Possibly)
    for (auto [end, length] : decidingEnds(node, world))
      lengths.insert(node.kind >= Kind::Never
                         ? length
                         : length + distance(node.operands.back(), end.first));
  return leastOrZero(lengths);
}

unsigned Evaluator::distance() {
  std::set<unsigned> lengths;
  for (Worlds::Id world : starts())
    if (holds(formula.root, world) == holds())
      lengths.insert(distance(formula.root, world));
  return leastOrZero(lengths);
}

} // namespace rtmpi::test::naive
