// A search through silent steps for the actions that make progress.
//
// Going deep finds an action behind many silent choices far sooner than a whole
// closure does, but can be lost in an endless branch. So three *lanes* share
// one set of nodes. One goes depth first, and gets three quarters of the work.
// One goes breadth first among the nodes with the most progress. The last goes
// breadth first among all nodes, which makes the search complete. Each turn has
// these steps:
//
// 1. The lane that is furthest behind its share of the work takes a node.
// 2. If the node has lone silent steps, the search runs through those.
// 3. Otherwise the subclass says which steps of the node to follow.
// 4. The targets that are new become nodes, which wait for the lanes.

#pragma once

#include "Semantics/Simulation/Simulator.h"
#include "Semantics/StateStore.h"

#include <array>
#include <deque>
#include <queue>

namespace rtmpi::sem {

/// A part of a path: one step, or a run of silent ones.
struct Leg {
  trace::Event action;
  Situation target;
  /// The count is more than one for a run of lone silent steps.
  uint64_t stepCount = 1;
  /// This is false for a silent step that only leads to the next action.
  bool isProgress = true;
};

using Path = std::vector<Leg>;

bool hasVisibleStep(const StepList &steps);

class Search {
public:
  enum class Order : uint8_t { MostlyDeep, Broad };

  Search(Simulator &simulator, const Situation &start,
         Order order = Order::MostlyDeep);
  virtual ~Search() = default;

  /// Whether a node with that much progress is reached. Fails only with a
  /// `LimitError`.
  Expected<bool> run(uint32_t goal, std::optional<uint64_t> mostWork = {});
  /// The same for a caller to whom a limit is as good as a no.
  bool reaches(uint32_t goal, std::optional<uint64_t> mostWork = {}) {
    Expected<bool> isReached = run(goal, mostWork);
    return !llvm::errorToBool(isReached.takeError()) && *isReached;
  }

  /// Returns the path to the goal or to where the search was stopped, or else
  /// to the first node with the most progress.
  Path path() const;
  Situation end() const { return situationOf(best); }
  uint64_t pathLength() const { return nodes[best].distance; }
  /// A unit of work is about what a small state costs.
  uint64_t workDone() const { return spent[0] + spent[1] + spent[2]; }
  bool hasTakenSilentStep() const { return tookSilentStep; }

protected:
  virtual Instances instancesAt(uint32_t /*progress*/) const { return {}; }
  /// Whether to run through lone silent steps at this point.
  virtual bool skipsAt(uint32_t /*progress*/) const { return true; }
  /// Adds the steps to follow, the most promising first.
  virtual void expand(const Situation &source, uint32_t progress,
                      const StepList &steps) = 0;

  /// Follows a step without making progress.
  void addSilent(const Situation &source, const Step &step);
  /// An action that was not asked for adds an `amount` of 0.
  void addProgress(trace::Event action, const Situation &target,
                   uint32_t amount = 1);
  /// The number of steps to the node that is being expanded.
  uint64_t currentDistance() const { return nodes[current].distance; }
  /// Ends the search as if nothing were left.
  void stop() {
    isStopped = true;
    best = current;
  }

  Simulator &simulator;

private:
  enum Lane : uint8_t { Deep, Furthest, All };
  static constexpr uint32_t none = UINT32_MAX;

  struct Node {
    uint32_t parent = none, progress = 0, depth = 0;
    /// The action from the parent, if it made progress.
    uint32_t action = none;
    bool isVisited = false;
    /// The number of steps from the start.
    uint64_t distance = 0;
    /// The length so far of a silent run that goes on from here.
    uint64_t runLength = 0;
  };

  void add(const Node &node, const Situation &situation);
  Node successor(uint64_t stepCount) const;
  Situation situationOf(uint32_t node) const;
  Lane chooseLane() const;
  uint32_t take(Lane lane);
  Error visit(Lane lane, uint64_t mostWork);
  bool runThrough(Situation &situation, uint64_t &work);
  void schedule(uint32_t firstNew, Lane lane);
  Error checkLimits(uint64_t mostWork) const;

  Order order;
  /// The key of a node is its situation, followed by its progress.
  StateStore keys;
  std::deque<Node> nodes;
  std::vector<trace::Event> actions;
  StepList steps;

  std::vector<uint32_t> stack{0};
  std::deque<uint32_t> furthest{0};
  /// Holds the depth and the number of each node. In the order of their
  /// numbers, the nodes of the deep lane would hold up all others.
  using Ranked = std::pair<uint32_t, uint32_t>;
  std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> byDepth;
  uint32_t current = 0, best = 0;
  /// What one step from the current node adds to the distance.
  uint64_t currentStepCount = 1;
  std::array<uint64_t, 3> spent = {};
  /// Why a silent run was given up, if one was.
  std::optional<SilentRun::End> abandonedRun;
  bool isStopped = false, tookSilentStep = false;
};

} // namespace rtmpi::sem
