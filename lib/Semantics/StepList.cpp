#include "Semantics/StepList.h"

using namespace rtmpi::sem;

void StepList::add(const Step &step) {
  StringRef state = step.target.state;
  add(step, StateKey(pack ? pack(state) : state), state.size());
}

/// A very long target is stored once, however many of the steps lead to it.
void StepList::keepLongTarget(ArrayRef<Name> stateNames) {
  constexpr size_t shortestShared = 1024;
  Entry &entry = entries.back();
  const StateKey key = entry.target;
  if (key.size() >= shortestShared) {
    auto [first, isNew] = longTargets.try_emplace(key.hash() / 2, entry.twin);
    if (!isNew && targetKey(first->second) == key &&
        (*this)[first->second].target.names == stateNames) {
      entry.twin = first->second;
      entry.target = entryAt(entry.twin).target;
      names.truncate(entry.firstName);
      entry.firstName = entryAt(entry.twin).firstName;
      return;
    }
  }
  entry.target = key.movedTo(bytes.size());
  bytes.append(key.bytes().begin(), key.bytes().end());
}

void StepList::addTwin(const Step &step, uint32_t twin) {
  Entry &entry = addEntry(step);
  const Entry &first = entryAt(entry.twin = twin);
  entry.target = first.target;
  entry.hash = first.hash;
  entry.firstName = first.firstName;
  entry.nameCount = first.nameCount;
  entry.unpackedLength = first.unpackedLength;
  skippedWork += entry.unpackedLength + entry.nameCount * sizeof(Name);
}

void StepList::addRepeat(const Step &step, uint32_t twin) {
  uint64_t before = skippedWork;
  addTwin(step, twin);
  chargedBytes += std::exchange(skippedWork, before) - before;
}

void StepList::silence(llvm::function_ref<bool(const Action &)> isHidden) {
  for (size_t position = 0; position < size(); ++position) {
    if (!isHidden((*this)[position].action))
      continue;
    Entry &entry = entries[firstEntry + position];
    entry.kind = ActionKind::Tau;
    entry.channelBits = entry.objectCount = 0;
    entry.ignoresObjects = false;
  }
}

void StepList::clearShelf() {
  shelf.clear();
  shelved = {};
  clear();
}
