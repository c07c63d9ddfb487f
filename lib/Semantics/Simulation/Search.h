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
// 3. Otherwise it follows the steps that are silent or make progress.
// 4. The targets that are new become nodes, which wait for the lanes.

#pragma once

#include "Semantics/Simulation/Simulator.h"

#include <array>
#include <deque>
#include <functional>
#include <queue>
#include <set>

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

/// Whether silent steps are passed over, or taken one by one like any other.
/// `Listed` is for a replay, which then takes only those that its actions list.
enum class SilentSteps : uint8_t { Hidden, Shown, Listed };

/// Searches for a way to perform actions. Its progress is the number performed.
class Replay {
public:
  enum class Order : uint8_t { MostlyDeep, Broad };

  /// Silent steps may come before each of the `actions`; a `tau` among them
  /// asks for one.
  Replay(Simulator &simulator, const Situation &start,
         ArrayRef<trace::Event> actions, SilentSteps silentSteps,
         Order order = Order::MostlyDeep)
      : simulator(simulator), wanted(actions), silentSteps(silentSteps),
        order(order) {
    add({}, start);
  }
  /// Any action that is shown is progress. Each prefix or rule that can fire is
  /// as likely to be tried first, however many instances it has.
  Replay(Simulator &simulator, const Situation &start, std::mt19937_64 &random,
         SilentSteps silentSteps)
      : Replay(simulator, start, {}, silentSteps) {
    chooser = &random;
  }

  /// Whether a node with that much progress is reached. Fails only with a
  /// `LimitError`.
  Expected<bool> run(uint32_t goal, std::optional<uint64_t> mostWork = {});
  /// The same for a caller to whom a limit is as good as a no.
  bool reaches(uint32_t goal, std::optional<uint64_t> mostWork = {}) {
    Expected<bool> isReached = run(goal, mostWork);
    return !llvm::errorToBool(isReached.takeError()) && *isReached;
  }

  /// Returns the path to the goal, or else to the first node with the most
  /// progress.
  Path path() const;
  Situation end() const { return situationOf(best); }
  uint64_t pathLength() const { return nodes[best].distance; }
  /// A unit of work is about what a small state costs.
  uint64_t workDone() const { return spent[0] + spent[1] + spent[2]; }
  bool hasTakenSilentStep() const { return tookSilentStep; }

  /// The most actions that the search has performed.
  size_t performedCount() const { return performed; }
  bool takesOnlyListedSteps() const {
    return silentSteps == SilentSteps::Listed;
  }
  /// Returns the situations after that many actions that offer another.
  ArrayRef<Situation> lastSources() const { return sources; }

  /// If set, it tells the actions that the given ones leave out, as if they
  /// were silent. The path shows them.
  std::function<bool(const Action &)> isHidden;

  /// The last action may be `endMark()`, which no step performs. It is done in
  /// a situation that passes the test `isEnd`.
  static trace::Event endMark() {
    return {ActionKind::Input, "", {{"", true}}};
  }
  using EndTest = std::function<bool(const Situation &)>;
  EndTest isEnd;
  /// If set, it may change the action that a step is to perform.
  using Adapter = std::function<void(uint32_t progress, const Situation &,
                                     const Step &, trace::Event &)>;
  Adapter adapt;
  /// If set, silent steps are tried in random order.
  std::mt19937_64 *random = nullptr;

private:
  friend class Menu;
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
  Situation situationOf(uint32_t node) const {
    return Situation::decode(keys[node].drop_back(sizeof(Node::progress)));
  }
  uint32_t take(Lane lane);
  Error visit(Lane lane, uint64_t mostWork);
  bool runThrough(Situation &situation, uint64_t &work);
  void schedule(uint32_t firstNew, Lane lane);
  void addProgress(trace::Event action, const Situation &target,
                   uint32_t amount = 1);
  void addSilent(const Situation &source, const Step &step);
  void addHidden(const Situation &source, const Step &step,
                 const trace::Event &action, size_t position,
                 const std::set<std::string> &later);
  /// These add the `steps` to follow, the most promising first.
  void expand(const Situation &source, uint32_t progress);
  void expandAtRandom(const Situation &source);

  Simulator &simulator;
  ArrayRef<trace::Event> wanted;
  /// The C++ standard fixes the output of this generator, but not that of the
  /// distributions, so none is used.
  std::mt19937_64 *chooser = nullptr;
  const SilentSteps silentSteps;
  const Order order;
  size_t performed = 0;
  std::vector<Situation> sources;
  /// The number of steps that lead to each of those.
  std::vector<uint64_t> distances;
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
  bool tookSilentStep = false;
};

/// An action, or all the inputs of one length on one channel.
struct MenuEntry {
  trace::Event action;
  /// The objects that the user is to name.
  std::vector<size_t> gaps;

  std::string text() const { return trace::spell(action, gaps); }
};

/// The actions that `sources` offer, each once and sorted by their text.
Expected<std::vector<MenuEntry>> listActions(Simulator &simulator,
                                             ArrayRef<Situation> sources,
                                             SilentSteps silentSteps);

class Menu {
public:
  /// Looks through hidden silent steps for as long as a person would wait.
  static Expected<Menu> create(Simulator &simulator, const Situation &start,
                               SilentSteps silentSteps);

  /// The ways to perform `action`, which need not be listed. Where silent steps
  /// are hidden, one is left out if they lead to it from another.
  Expected<std::vector<Leg>> outcomesOf(const trace::Event &action);
  /// One of the last outcomes, with the silent steps of a process that come
  /// before it. Those of a machine stay in the outcome's count of steps.
  Path pathTo(const Leg &outcome);

  std::vector<MenuEntry> entries;
  /// The limit that kept it from seeing all that silent steps reach, if any.
  std::optional<std::string> limitReached;

private:
  Menu(Simulator &simulator, const Situation &start, SilentSteps silentSteps)
      : simulator(&simulator), start(start), silentSteps(silentSteps) {}

  void dropReachable(std::vector<Leg> &outcomes);

  Simulator *simulator;
  Situation start;
  SilentSteps silentSteps;
  std::vector<Situation> sources;
  /// For each of `sources`, this is the number of steps that lead there.
  std::vector<uint64_t> distances;
  /// For the key of each of the last outcomes, its position in `sources`.
  llvm::StringMap<size_t> sourceOf;
  /// The way to the last outcome, if it took a search beyond `sources`.
  Path searched;
};

} // namespace rtmpi::sem
