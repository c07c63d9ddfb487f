// Breadth-first search of a system, by the number of visible actions if there
// is a depth limit. States are numbered from 0 as they are found.

#pragma once

#include "IR/Lts/Lts.h"
#include "Semantics/GrowthCheck.h"

namespace rtmpi::sem {

/// A state with all its steps.
struct Expansion {
  lts::StateId source;
  const StepList &steps;
  /// One for each step; invalid where the depth limit cuts the step off.
  ArrayRef<lts::StateId> targets;
};

class Lookahead;

class Explorer {
public:
  /// Returns the memory that the visitor holds in all, which counts towards the
  /// limit.
  using Visitor = llvm::function_ref<size_t(const Expansion &)>;

  explicit Explorer(System &system,
                    std::optional<unsigned> depthLimit = std::nullopt);

  /// Work is the size in bytes of all the steps found, repeats too.
  void limitWork(uint64_t mostWork) { workLeft = mostWork; }
  bool isOutOfWork() const { return ranOutOfWork; }

  /// By default a search ends as soon as it finds growth.
  void goOnAfterGrowth() { stopsAtGrowth = false; }
  const std::optional<GrowthFinding> &foundGrowth() const {
    return growthCheck.finding;
  }
  bool hasCreptTooFar() const { return growthCheck.hasCreptTooFar(); }

  /// Lets another thread run the visitor while the search goes on. The visitor
  /// must then use neither the explorer nor the system, and hold at most
  /// `bytesPerStep` more for each step, and half of that for each state.
  void letVisitorLag(size_t bytesPerStep);

  /// Visits each state once; without a depth limit, in ascending order.
  Error run(Visitor visit);

  size_t stateCount() const { return states.size(); }
  StringRef state(lts::StateId id) const { return states[id.index()]; }

private:
  Error runUnbounded(Visitor visit);
  Error runAhead(Lookahead &lookahead, Visitor visit);
  Error runByDepth(Visitor visit);
  Error admit(uint32_t source, const StepList &steps);
  void numberTarget(uint32_t source, const StepList &steps, size_t position,
                    MutableArrayRef<lts::StateId> targets);
  size_t ownMemory() const;
  Error checkLimits(size_t memory);
  bool mustStopGrowing() const { return foundGrowth() && stopsAtGrowth; }
  Error explainGrowth() const;
  bool mayFitWithoutGarbage();
  StringRef adviceAtLimit() const;
  Error explainLimit(Error error);

  System &system;
  std::optional<unsigned> depthLimit;
  uint64_t workLeft = UINT64_MAX;
  /// The visitor may lag while less memory than this is known to be in use.
  size_t mostMemoryToLag = 0;
  bool ranOutOfWork = false, stopsAtGrowth = true;
  StateStore states;
  GrowthCheck growthCheck;
};

} // namespace rtmpi::sem
