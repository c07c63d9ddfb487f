// The steps of one state.

#pragma once

#include "Semantics/StateStore.h"
#include "Semantics/Step.h"
#include "Support/Limits.h"

#include "llvm/ADT/DenseMap.h"

namespace rtmpi::sem {

/// What is known of the steps of one state as a whole.
struct StepTotals {
  /// How many free names the source holds.
  uint32_t freeCount = 0;
  /// The pool hid a bound output, or every step.
  bool poolMayFakeDeadlock = false;
  /// The source has more steps, which are not known.
  bool isTruncated = false;
  /// A measure of the source that is unbounded in an infinite system.
  uint64_t sourceSize = 0;
  /// The inert steps that were run through and the targets that twins share,
  /// in about the unit of `StepList::memoryUsed`.
  uint64_t skippedWork = 0;

protected:
  size_t chargedBytes = 0;
  uint32_t firstEntry = 0, entryCount = 0;
};

/// Owns the data of its steps, and keeps its buffers when it is cleared. May
/// hold duplicates.
///
/// It also has a *shelf* for the steps of earlier states. They share its
/// buffers, so another thread can read them all in one sweep of memory.
class StepList : public StepTotals {
public:
  /// Leaves the shelf as it is.
  void clear() {
    static_cast<StepTotals &>(*this) = {};
    firstEntry = shelved.entries;
    entries.truncate(shelved.entries);
    objects.truncate(shelved.objects);
    bytes.truncate(shelved.bytes);
    names.truncate(shelved.names);
    if (!longTargets.empty())
      longTargets.clear();
  }

  void add(const Step &step) {
    StringRef state = step.target.state;
    add(step, StateKey(pack ? pack(state) : state), state.size());
  }

  /// The state that `step` leads to is `packed`, and had `length` bytes before.
  void add(const Step &step, StateKey packed, size_t length) {
    ArrayRef<Name> stateNames = step.target.names;
    Entry &entry = addEntry(step);
    entry.target = packed;
    entry.hash = packed.hash();
    entry.firstName = names.size();
    entry.nameCount = stateNames.size();
    entry.unpackedLength = length;
    chargedBytes += length + stateNames.size() * sizeof(Name);
    for (Name name : stateNames)
      names.push_back(name);
    if (!packed.isShort())
      keepLongTarget(stateNames);
  }

  /// Gives `step` the target of the one at `twin`, without a copy. The target
  /// counts as skipped work.
  void addTwin(const Step &step, uint32_t twin) {
    skippedWork += share(step, twin);
  }
  /// The same, but the target counts towards `memoryUsed` as a copy would.
  void addRepeat(const Step &step, uint32_t twin) {
    chargedBytes += share(step, twin);
  }

  /// Makes those steps silent. They count as much work as before.
  void silence(llvm::function_ref<bool(const Action &)> isHidden) {
    for (size_t position = 0; position < size(); ++position) {
      if (!isHidden((*this)[position].action))
        continue;
      Entry &entry = entries[firstEntry + position];
      entry.kind = ActionKind::Tau;
      entry.channelBits = entry.objectCount = 0;
      entry.ignoresObjects = false;
    }
  }

  size_t size() const { return entryCount; }
  bool empty() const { return entryCount == 0; }

  Step operator[](size_t position) const {
    const Entry &entry = entryAt(position);
    const StateKey &key = entry.target;
    return {{entry.kind,
             Name::fromBits(entry.channelBits),
             {objects.data() + entry.firstObject, entry.objectCount}},
            {key.isShort()
                 ? key.bytes()
                 : StringRef(bytes.data() + key.address(), key.size()),
             {names.data() + entry.firstName, entry.nameCount}},
            entry.origin,
            entry.ignoresObjects};
  }

  StateKey targetKey(size_t position) const {
    const StateKey &key = entryAt(position).target;
    return key.isShort() ? key
                         : key.movedTo(reinterpret_cast<uintptr_t>(
                               bytes.data() + key.address()));
  }
  uint32_t targetHash(size_t position) const { return entryAt(position).hash; }
  /// The size of a step's target before any packing.
  size_t targetLength(size_t position) const {
    return entryAt(position).unpackedLength;
  }
  /// The first step that is known to have the same target; mostly itself.
  uint32_t twinOf(size_t position) const { return entryAt(position).twin; }
  /// This counts each target in full, even if it is packed or repeats a long
  /// one. It is also the unit of work, so results depend on it.
  size_t memoryUsed() const { return chargedBytes; }
  uint64_t work() const { return chargedBytes + skippedWork; }
  /// A buffer that doubles needs three times its contents while it moves.
  bool fitsIn(const Limits &limits) const {
    return memoryUsed() * 3 <= limits.maxMemoryBytes();
  }

  /// False if that many steps cannot fit, whatever their targets.
  static bool mayFit(double stepCount, size_t objectsEach,
                     const Limits &limits) {
    return stepCount * static_cast<double>(
                           3 * (bytesPerStep + objectsEach * sizeof(Object))) <=
           static_cast<double>(limits.maxMemoryBytes());
  }

  /// Puts the steps on the shelf. Call `clear` before adding more.
  void shelve() {
    shelf.push_back(*this);
    claimAhead(shelf.end());
    shelved = {entries.size(), objects.size(), bytes.size(), names.size()};
  }
  size_t shelfSize() const { return shelf.size(); }
  /// Shows the steps that were shelved in that turn, until the next `clear`.
  void recall(size_t turn) { static_cast<StepTotals &>(*this) = shelf[turn]; }
  /// These two count through all the steps on the shelf, in a row.
  size_t shelvedStepCount() const { return shelved.entries; }
  uint32_t shelvedHash(size_t step) const { return entries[step].hash; }
  /// Leaves no steps at all.
  void clearShelf() {
    shelf.clear();
    shelved = {};
    clear();
  }

  /// While this is set, `add` passes each target through it.
  llvm::function_ref<StringRef(StringRef)> pack;

private:
  static constexpr size_t bytesPerStep = 56;

  struct Entry {
    /// The address of a long target is a position in `bytes`.
    StateKey target;
    uint32_t firstObject, firstName, nameCount, unpackedLength;
    uint32_t hash, origin, twin;
    uint32_t channelBits, objectCount;
    ActionKind kind;
    bool ignoresObjects;
  };

  const Entry &entryAt(size_t position) const {
    return entries[firstEntry + position];
  }

  /// Another core may have read the buffers since they were last filled, and a
  /// write would have to wait until it has given up its copy.
  static void claimAhead([[maybe_unused]] const void *end) {
#ifdef __x86_64__
    // The built-in function gives only a prefetch for reading here.
    asm volatile("prefetchw 1024(%0)" : : "r"(end));
#endif
  }

  Entry &addEntry(const Step &step) {
    const Action &action = step.action;
    entries.resize_for_overwrite(entries.size() + 1);
    Entry &entry = entries.back();
    claimAhead(&entry);
    claimAhead(objects.end());
    entry.firstObject = objects.size();
    entry.origin = step.origin;
    entry.twin = entryCount++;
    entry.channelBits = action.channel.bits();
    entry.objectCount = action.objects.size();
    entry.kind = action.kind;
    entry.ignoresObjects = step.ignoresObjects;
    for (Object object : action.objects)
      objects.push_back(object);
    chargedBytes += bytesPerStep + action.objects.size() * sizeof(Object);
    return entry;
  }

  /// Returns the bytes that a copy of the target would take.
  size_t share(const Step &step, uint32_t twin) {
    Entry &entry = addEntry(step);
    const Entry &first = entryAt(entry.twin = twin);
    entry.target = first.target;
    entry.hash = first.hash;
    entry.firstName = first.firstName;
    entry.nameCount = first.nameCount;
    entry.unpackedLength = first.unpackedLength;
    return entry.unpackedLength + entry.nameCount * sizeof(Name);
  }

  /// A very long target is stored once, however many of the steps lead to it.
  void keepLongTarget(ArrayRef<Name> stateNames) {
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

  SmallVector<Entry, 0> entries;
  SmallVector<Object, 0> objects;
  SmallVector<char, 0> bytes;
  SmallVector<Name, 0> names;
  /// The first step with a very long target, by half of that target's hash.
  llvm::DenseMap<uint32_t, uint32_t> longTargets;

  SmallVector<StepTotals, 0> shelf;
  /// How much of each buffer belongs to the shelf.
  struct {
    size_t entries = 0, objects = 0, bytes = 0, names = 0;
  } shelved;
};

} // namespace rtmpi::sem
