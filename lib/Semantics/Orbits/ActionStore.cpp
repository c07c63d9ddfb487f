#include "Semantics/Orbits/ActionStore.h"

using namespace rtmpi;
using namespace rtmpi::sem;

StoredAction StoredAction::of(const Action &action) {
  if (action.isSilent())
    return {};
  StoredAction stored{action.kind, {{action.channel}}};
  llvm::append_range(stored.names, action.objects);
  return stored;
}

Action StoredAction::view() const {
  if (isSilent())
    return {};
  return {kind, names[0].name, ArrayRef<Object>(names).drop_front()};
}

void StoredAction::encode(Encoder &encoder) const {
  encoder.write(static_cast<uint32_t>(kind));
  encoder.write(names.size());
  for (Object object : names) {
    encoder.write(object.name);
    encoder.write(object.isExtruded ? 1 : 0);
  }
}

StoredAction StoredAction::decode(Decoder &decoder) {
  StoredAction action;
  action.kind = static_cast<ActionKind>(decoder.number());
  action.names.resize(decoder.number());
  for (Object &object : action.names)
    object = {decoder.name(), decoder.number() != 0};
  return action;
}

uint32_t Renumbering::operator()(uint32_t name) {
  size_t position = llvm::find(order, name) - order.begin();
  if (position == order.size())
    order.push_back(name);
  return position;
}

StoredAction Renumbering::operator()(StoredAction action) {
  for (Object &object : action.names)
    if (object.name.isFree())
      object.name = Name::free((*this)(object.name.index()));
  return action;
}

ActionId ActionStore::intern(const StoredAction &action) {
  encoder.start(action.encodedSize());
  action.encode(encoder);
  auto [id, isNew] = ids.intern(encoder.bytes());
  if (!isNew)
    return ActionId(id);
  storage.push_back(action);
  auto &[constants, lastFree] = specificity.emplace_back();
  for (const Object &object : action.names) {
    if (object.name.isFree())
      lastFree = std::min(lastFree, ~static_cast<int32_t>(object.name.index()));
    else if (&object != action.names.begin())
      ++constants;
  }
  return ActionId(id);
}

ActionId ActionStore::intern(const Action &action) {
  return action.isSilent() ? tau : intern(StoredAction::of(action));
}
