#include "Unit/Support/NaiveOrbits.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::test::naive {
namespace {

class LtsState : public State {
public:
  LtsState(const lts::Lts &system, Constants &constants, lts::StateId id)
      : system(system), constants(constants), id(id) {}

  std::vector<Step> steps(const Names &) const override {
    std::vector<Step> steps;
    for (auto [from, label, to] : system.transitions)
      if (from == id)
        steps.push_back({actionOf(label),
                         std::make_shared<LtsState>(system, constants, to)});
    return steps;
  }

  std::optional<Key> key(const Names &) const override {
    return Key{static_cast<int>(id.index())};
  }

private:
  Action actionOf(lts::LabelId label) const {
    if (label == lts::Lts::tau)
      return {};
    return {ActionKind::Input, constants.intern(system.labels[label]), {}};
  }

  const lts::Lts &system;
  Constants &constants;
  lts::StateId id;
};

Move rename(Move move, const Names &from, const Names &to) {
  auto apply = [&](Name &name) {
    if (!isConstant(name))
      name = to[llvm::find(from, name) - from.begin()];
  };
  apply(move.action.channel);
  for (Action::Object &object : move.action.objects)
    apply(object.name);
  llvm::for_each(move.target.names, apply);
  return move;
}

} // namespace

Names join(const Names &first, const Names &second) {
  Names names;
  for (Name name : llvm::concat<const Name>(first, second))
    if (!isConstant(name))
      positionIn(names, name);
  return names;
}

Name newName(const Names &taken) {
  Name name = firstOther;
  while (llvm::is_contained(taken, name))
    ++name;
  return name;
}

Point normalise(Point point, const Names &known) {
  Names taken = known;
  for (Name &name : point.names)
    if (!llvm::is_contained(known, name))
      taken.push_back(name = newName(taken));
  return point;
}

void Orbits::spend(size_t amount) {
  if (amount > effort)
    throw TooLarge();
  effort -= amount;
}

Point Orbits::add(ModelRef model) {
  StatePtr initial = model.process()
                         ? initialState(*model.process(), constants)
                         : initialState(*model.machine(), constants);
  return locate(systemCount++, initial, {});
}

Point Orbits::add(const lts::Lts &system) {
  return locate(systemCount++,
                std::make_shared<LtsState>(system, constants, system.initial),
                {});
}

Key Orbits::keyOf(const State &state, const Names &pinned) {
  std::optional<Key> key = state.key(pinned);
  if (!key)
    throw TooLarge();
  spend(key->size() / 2);
  return *key;
}

/// `state` holds names of `source`, and a few more that its step brought in.
Point Orbits::locate(size_t system, const StatePtr &state,
                     const Names &source) {
  constexpr size_t mostBroughtIn = 4, mostHeld = 4;
  Names candidates = source, held;
  while (candidates.size() < source.size() + mostBroughtIn)
    candidates.push_back(newName(candidates));
  Name unused = 2 * firstOther;
  for (Name name : candidates) {
    // A name is held if it matters whether it or an unused one is pinned.
    if (keyOf(*state, join(held, {name})) !=
        keyOf(*state, join(held, {unused})))
      held.push_back(name);
  }
  if (held.size() > mostHeld || llvm::is_contained(held, candidates.back()))
    throw TooLarge();

  auto [entry, isNew] =
      numbers.try_emplace({system, keyOf(*state, {})}, orbits.size());
  if (isNew)
    orbits.push_back({system, state, held});
  const Orbit &orbit = orbits[entry->second];
  Key wanted = keyOf(*orbit.state, orbit.names);
  while (keyOf(*state, held) != wanted)
    std::next_permutation(held.begin(), held.end());
  return {entry->second, held};
}

const std::vector<Move> &Orbits::movesOf(Orbit &orbit) {
  if (!orbit.moves) {
    std::vector<Move> moves;
    for (const auto &[action, target] : orbit.state->steps(constants.all()))
      moves.push_back({action, locate(orbit.system, target,
                                      join(orbit.names, action.names()))});
    orbit.moves = std::move(moves);
  }
  return *orbit.moves;
}

std::vector<Move> Orbits::moves(const Point &point, const Names &known,
                                std::optional<ActionKind> kind) {
  Orbit &orbit = orbits[point.orbit];
  std::vector<Move> moves;
  for (const Move &move : movesOf(orbit)) {
    if (kind && move.action.kind != kind)
      continue;
    Names from =
        join(join(orbit.names, move.action.names()), move.target.names);
    for (const Names &brought :
         allTuples(from.size() - point.names.size(), join(point.names, known)))
      if (Names to = join(point.names, brought); to.size() == from.size())
        moves.push_back(rename(move, from, to));
  }
  spend(1 + moves.size() / 4);
  return moves;
}

Points Orbits::after(const Point &point, const Action &action,
                     const Names &known) {
  spend(1);
  std::tuple key(point, known, action.kind);
  auto found = foundMoves.find(key);
  if (found == foundMoves.end())
    found = foundMoves.emplace(key, moves(point, known, action.kind)).first;
  Points targets;
  for (const Move &move : found->second)
    if (move.action == action)
      targets.insert(normalise(move.target, known));
  return targets;
}

Points Orbits::closure(const Point &point, const Names &known,
                       const std::function<bool(const Point &)> &isAllowed) {
  Points reached;
  for (std::vector<Point> pending{normalise(point, known)}; !pending.empty();) {
    Point next = pending.back();
    pending.pop_back();
    if (!reached.contains(next) && (!isAllowed || isAllowed(next))) {
      reached.insert(next);
      llvm::append_range(pending, after(next, Action(), known));
    }
  }
  return reached;
}

bool Orbits::diverges(const Point &point, const Names &known,
                      const std::function<bool(const Point &)> &isAllowed) {
  Points left = closure(point, known, isAllowed);
  auto isEnd = [&](const Point &each) {
    return llvm::none_of(after(each, Action(), known),
                         [&](const Point &to) { return left.contains(to); });
  };
  while (std::erase_if(left, isEnd) > 0) {
  }
  return !left.empty();
}

} // namespace rtmpi::test::naive
