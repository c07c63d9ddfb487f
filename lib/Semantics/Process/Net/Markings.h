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

#pragma once

#include "Semantics/Process/Canonical/Canonicalizer.h"
#include "Semantics/Process/Net/Net.h"
#include "Semantics/StepList.h"

namespace rtmpi::sem {

class Markings {
public:
  Markings(std::shared_ptr<const Net> shared, bool isForVerdict)
      : shared(std::move(shared)), net(*this->shared),
        isForVerdict(isForVerdict), soup(net.soup), ranks(net.places.size()) {
    allPlaces.reset(soup);
  }

  Markings fork() const { return {shared, isForVerdict}; }

  /// The results of these two are valid until the next call of either.
  StringRef pack(StringRef state);
  StringRef unpack(StringRef packed);
  size_t lengthOf(StringRef packed);
  /// Replaces `steps` by those of `packed`, or declines and returns false.
  bool findSteps(StringRef packed, StepList &steps);

private:
  /// Reads `source` and `marked`, and returns the length of the state.
  size_t load(StringRef packed);
  StringRef bytesOf(const Marking &marking);
  bool addStep(const Net::Transition &step, size_t length, StepList &steps);
  bool fire(const Net::Transition &step);
  bool settle(const Net::Transition &step);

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

} // namespace rtmpi::sem
