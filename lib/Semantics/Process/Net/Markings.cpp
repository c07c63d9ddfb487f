// Packs the states of a closed process as markings of its net (Net.h), and
// finds their steps without unpacking them.
//
// A state that is no pinned marking is packed as a 0 and its own bytes. A state
// with a step to one is left to the `Stepper`.
//
// Where inert steps are kept, the steps are exactly those of the `Stepper`.
// They come in its order, which costs one canonical order for each state rather
// than one for each step. A search for a verdict needs no order. It skips the
// inert steps and drops the garbage that the net can see.

#include "Semantics/Process/Net/Net.h"
#include "Semantics/Process/ProcessSystem.h"

#include <cstring>

using namespace rtmpi;
using namespace rtmpi::sem;
using Transition = Net::Transition;

/// A run of inert steps may be a cycle.
static constexpr unsigned longestRun = 100;

static bool isMarked(const Marking &marking, uint32_t place) {
  return (marking[place / 64] >> place % 64 & 1) != 0;
}

static void mark(Marking &marking, uint32_t place) {
  marking[place / 64] |= uint64_t{1} << place % 64;
}

static bool isPinned(const Net &net, uint32_t name, const Marking &marking) {
  return net.anchors[name].meets(marking) || !net.holders[name].meets(marking);
}

/// Adds to `live` the places of `all` that it can wake, and returns whether any
/// are left. Those wait only for each other, which `settle` does not see.
static bool leavesDead(const Net &net, const Marking &all, Marking &live) {
  for (uint64_t woken = 1; std::exchange(woken, 0) != 0;) {
    uint64_t left = 0;
    for (uint32_t word = 0; word < all.size(); ++word) {
      for (uint64_t bits = all[word] & ~live[word]; bits != 0;
           bits &= bits - 1) {
        unsigned bit = std::countr_zero(bits);
        uint64_t wakes = net.places[64 * word + bit].wakers.meets(live);
        live[word] |= wakes << bit;
        woken |= wakes;
      }
      left |= all[word] & ~live[word];
    }
    if (left == 0)
      return false;
  }
  return true;
}

static bool isPlain(StringRef packed) { return packed.front() == 0; }

/// Fails if `state` is no pinned marking. Renames its private names.
static bool markState(const Net &net, Soup &state, Marking &marking) {
  SmallVector<Name, 32> names(state.privateCount);
  for (Atom atom : state.atoms) {
    ArrayRef<Name> words = state.wordsOf(atom);
    std::optional<uint32_t> look =
        net.looks.find(bytesOfWords(Net::lookOf(words)));
    if (!look || atom.count != 1)
      return false;
    for (auto [word, name] : llvm::zip(words, net.namesOfLook[*look]))
      if (name.isPrivate())
        names[word.index()] = name;
  }
  for (Name &word : state.words)
    word = word.isPrivate() ? names[word.index()] : word;
  llvm::sort(names);
  if (!llvm::all_of(names, std::mem_fn(&Name::isPrivate)) ||
      std::adjacent_find(names.begin(), names.end()) != names.end())
    return false;
  marking.assign(net.wordCount(), 0);
  marking[0] = 1;
  return llvm::all_of(state.atoms, [&](Atom atom) {
    auto place = net.placeNumbers.find(bytesOfWords(state.wordsOf(atom)));
    if (place)
      mark(marking, *place);
    return place.has_value();
  });
}

namespace {

class Markings final : public Packer {
public:
  Markings(std::shared_ptr<const Net> shared, bool isForVerdict)
      : shared(std::move(shared)), net(*this->shared),
        isForVerdict(isForVerdict), soup(net.soup), ranks(net.places.size()) {
    allPlaces.reset(soup);
  }

  std::unique_ptr<Packer> fork(Stepper &) const override {
    return std::make_unique<Markings>(shared, isForVerdict);
  }
  bool isExact() const override { return !isForVerdict; }

  StringRef pack(StringRef state) override {
    plain.decode(state);
    if (markState(net, plain, target))
      return bytesOf(target);
    bytes.assign(1, 0);
    return bytes.append(state.begin(), state.end());
  }

  StringRef unpack(StringRef packed) override {
    if (isPlain(packed))
      return packed.drop_front();
    load(packed);
    soup.atoms.clear();
    for (uint32_t place : marked)
      soup.atoms.push_back(net.soup.atoms[place]);
    return canonicalizer.canonicalize(soup).state;
  }

  size_t lengthOf(StringRef packed) override {
    return isPlain(packed) ? packed.size() - 1 : load(packed);
  }

  bool findSteps(StringRef packed, StepList &steps) override {
    if (isPlain(packed))
      return false;
    size_t length = load(packed);
    target.resize(source.size());
    steps.clear();
    steps.sourceSize = marked.size();
    if (!isForVerdict) {
      ArrayRef<uint32_t> order = canonicalizer.order(allPlaces, marked);
      ordered.resize_for_overwrite(order.size());
      for (uint32_t rank = 0; rank < order.size(); ++rank)
        ranks[ordered[rank] = marked[order[rank]]] = rank;
      std::swap(marked, ordered);
    }
    // An alternative acts alone before it meets the receivers, in their order.
    auto orderOf = [&](const Transition *step) {
      return std::tuple(step->senderPosition, step->kind == ActionKind::Tau,
                        ranks[step->receiver], step->receiverPosition);
    };
    Marking live(source.size());
    mark(live, 0);
    for (uint32_t place : marked) {
      enabled.clear();
      for (const Transition &step : net.places[place].transitions)
        if (isMarked(source, step.receiver))
          enabled.push_back(&step);
      if (enabled.size() > 1 && !isForVerdict)
        std::sort(enabled.begin(), enabled.end(), [&](auto *left, auto *right) {
          return orderOf(left) < orderOf(right);
        });
      for (const Transition *step : enabled) {
        if (!addStep(*step, length, steps))
          return false;
        if (!isForVerdict)
          continue;
        mark(live, place);
        mark(live, step->receiver);
      }
    }
    if (!isForVerdict || !leavesDead(net, source, live))
      return true;
    // The targets must not inherit the garbage. This recurs only once.
    for (uint32_t place : marked)
      for (uint32_t name : net.places[place].names)
        if (!isPinned(net, name, live))
          return false;
    return findSteps(bytesOf(live), steps);
  }

private:
  StringRef bytesOf(const Marking &marking) {
    bytes.resize(sizeof(uint64_t) * marking.size());
    for (size_t i = 0; i < marking.size(); ++i)
      llvm::support::endian::write64le(&bytes[sizeof(uint64_t) * i],
                                       marking[i]);
    return StringRef(bytes).take_front(byteCount);
  }

  /// Reads `source` and `marked`, and returns the length of the state.
  size_t load(StringRef packed) {
    source.assign(net.wordCount(), 0);
    std::memcpy(source.data(), packed.data(), packed.size());
    marked.clear();
    size_t length = 0;
    for (uint32_t word = 0; word < source.size(); ++word) {
      source[word] = llvm::support::endian::read64le(&source[word]);
      for (uint64_t bits = source[word] & (word == 0 ? ~1ULL : ~0ULL);
           bits != 0; bits &= bits - 1)
        length +=
            net.places[marked.emplace_back(64 * word + std::countr_zero(bits))]
                .length;
    }
    return length;
  }

  /// Changes `target`. Fails if the result is no marking.
  bool fire(const Transition &step) {
    for (auto [word, bits] : step.taken.parts)
      target[word] &= ~bits;
    if (step.clashes.meets(target))
      return false;
    for (auto [word, bits] : step.given.parts)
      target[word] |= bits;
    growth += step.growth;
    for (uint32_t name : step.loosened)
      loosened.push_back(name);
    return true;
  }

  /// Only the neighbours of a change can have become inert or dead.
  bool settle(const Transition &first) {
    auto unsettle = [&](const Places &places) {
      for (auto [word, bits] : places.parts)
        unsettled[word] |= bits;
    };
    unsettled.assign(target.size(), 0);
    unsettle(first.neighbours);
    for (uint32_t word = 0, run = 0;
         word < target.size() && run < longestRun;) {
      uint64_t bits = unsettled[word] & target[word];
      if (bits == 0) {
        ++word;
        continue;
      }
      uint64_t lowest = bits & -bits;
      unsettled[word] &= ~lowest;
      const Net::Place &place = net.places[64 * word + std::countr_zero(bits)];
      if (place.mayDie && !place.wakers.meets(target)) {
        target[word] &= ~lowest;
        growth -= place.length;
        for (uint32_t name : place.names)
          unsettle(net.holders[loosened.emplace_back(name)]);
        word = 0;
        continue;
      }
      for (const Transition &step : place.transitions) {
        if (!step.mayBeInert || !isMarked(target, step.receiver) ||
            step.rivals.meets(target))
          continue;
        if (!fire(step))
          return false;
        unsettle(step.neighbours);
        word = 0;
        ++run;
        break;
      }
    }
    return true;
  }

  bool addStep(const Transition &step, size_t length, StepList &steps) {
    std::copy(source.begin(), source.end(), target.begin());
    loosened.clear();
    growth = 0;
    if (!fire(step) || (!step.neighbours.parts.empty() && !settle(step)))
      return false;
    for (uint32_t name : loosened)
      if (!isPinned(net, name, target))
        return false;
    Step result{
        {step.kind, {}, {}}, {}, step.origin.index(), step.ignoresObjects};
    if (step.kind != ActionKind::Tau)
      result.action = {step.kind, step.shown.front().name,
                       ArrayRef<Object>(step.shown).drop_front()};
    steps.add(result,
              byteCount == StateKey::longestShort
                  ? StateKey(target[0], target[1] | uint64_t{byteCount} << 56)
                  : StateKey(bytesOf(target)),
              length + growth);
    return true;
  }

  std::shared_ptr<const Net> shared;
  const Net &net;
  const bool isForVerdict;
  /// A short marking fills its key, which is then quick to make.
  const size_t byteCount =
      std::max((net.places.size() + 7) / 8, StateKey::longestShort);
  Soup soup, plain;
  Traversal allPlaces;
  Canonicalizer canonicalizer;
  std::string bytes;
  Marking source, target, unsettled;
  /// The places of `source`, and for each place its position there.
  SmallVector<uint32_t, 0> marked, ordered;
  std::vector<uint32_t> ranks;
  SmallVector<const Net::Transition *, 0> enabled;
  SmallVector<uint32_t, 8> loosened;
  int64_t growth = 0;
};

} // namespace

bool ProcessSystem::packAsMarkings(const StateStore &samples) {
  // The length of a state with more names depends on their order.
  constexpr uint32_t mostExactNames = 32;
  bool isForVerdict = inertSteps == InertSteps::SkipFreely;
  if (isForVerdict ? !dropsGarbage()
                   : inertSteps == InertSteps::Skip || dropsGarbage())
    return false;
  std::optional<Net> net =
      Net::of(program, isForVerdict ? code->uses() : nullptr, *initial);
  if (!net || (!isForVerdict && net->soup.privateCount > mostExactNames))
    return false;
  packer = std::make_unique<Markings>(std::make_shared<Net>(std::move(*net)),
                                      isForVerdict);
  StepList steps;
  size_t declined = 0;
  for (uint32_t id = 0; id < samples.size(); ++id)
    declined += packer->findSteps(pack(samples[id]).str(), steps) ? 0 : 1;
  if (declined > samples.size() / 4)
    packer.reset();
  return packer != nullptr;
}
