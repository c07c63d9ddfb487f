#include "Unit/Support/NaiveLogic.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::test::naive {

Worlds::Worlds(const Model &model, ArrayRef<std::string> hidden)
    : model(model), hidden(hidden) {}

Key Worlds::keyOf(const State &state, const Names &pinned) {
  std::optional<Key> key = state.key(pinned);
  // Large states are slow out of all proportion.
  size_t cost = key ? key->size() * (1 + key->size() / 64) : SIZE_MAX;
  if (cost > effort)
    throw TooLarge();
  effort -= cost;
  return *key;
}

Worlds::Id Worlds::find(const StatePtr &state, const Bindings &values) {
  Names pinned;
  Bindings shape = values;
  for (Binding &value : shape)
    if (value.name >= firstOther)
      value.name = firstOther + positionIn(pinned, value.name);
    else
      value.hasOccurred = false;
  auto [entry, isNew] =
      ids.try_emplace({keyOf(*state, pinned), shape}, worlds.size());
  if (isNew)
    worlds.push_back({state, values});
  return entry->second;
}

Worlds::Id Worlds::with(Id world, const Bindings &values) {
  World &old = worlds[world];
  if (values == old.values)
    return world;
  if (!old.variants.contains(values))
    old.variants.emplace(values, find(old.state, values));
  return old.variants.at(values);
}

bool Worlds::reusesName(const World &world, const Action &action) {
  constexpr Name stranger = 2 * firstOther;
  return llvm::any_of(action.objects, [&](const Action::Object &object) {
    return object.isExtruded && !isConstant(object.name) &&
           llvm::is_contained(world.values, Binding{object.name, true}) &&
           keyOf(*world.state, {object.name}) ==
               keyOf(*world.state, {stranger});
  });
}

std::vector<Worlds::Move> &Worlds::movesOf(Id id) {
  World &world = worlds[id];
  if (world.moves)
    return *world.moves;
  Names known = model.constants.all();
  for (Binding value : world.values)
    if (value.name != Binding::none)
      positionIn(known, value.name);
  std::vector<Move> moves;
  for (const Step &step : world.state->steps(known)) {
    const Action &action = step.action;
    bool isSilent =
        action.kind == ActionKind::Tau ||
        (isConstant(action.channel) &&
         llvm::is_contained(hidden, model.constants.spellings[action.channel]));
    if (!reusesName(world, action))
      moves.push_back({step, isSilent});
  }
  return world.moves.emplace(std::move(moves));
}

Worlds::Id Worlds::follow(Move &move, const Bindings &values) {
  if (auto entry = move.targets.find(values); entry != move.targets.end())
    return entry->second;
  Bindings later = values;
  for (Binding &value : later)
    value.hasOccurred |=
        llvm::is_contained(move.step.action.names(), value.name);
  Id target = find(move.step.target, later);
  move.targets.emplace(values, target);
  return target;
}

} // namespace rtmpi::test::naive
