// Searches that perform actions: given ones, or one chosen at random.

#pragma once

#include "Semantics/Simulation/Search.h"

#include <functional>
#include <random>
#include <set>

namespace rtmpi::sem {

/// Whether silent steps are passed over, or taken one by one like any other.
/// `Listed` is for a replay, which then takes only those that its actions list.
enum class SilentSteps : uint8_t { Hidden, Shown, Listed };

/// Searches for a way to perform given actions. Its progress is the number of
/// actions performed. Silent steps may come before each of them; a `tau` among
/// them asks for one.
class Replay final : public Search {
public:
  Replay(Simulator &simulator, const Situation &start,
         ArrayRef<trace::Event> actions, SilentSteps silentSteps,
         Order order = Order::MostlyDeep)
      : Search(simulator, start, order), wanted(actions),
        silentSteps(silentSteps) {}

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

private:
  void addHidden(const Situation &source, const Step &step,
                 const trace::Event &action, size_t position, uint32_t progress,
                 const std::set<std::string> &later);
  Instances instancesAt(uint32_t progress) const override {
    return {.action = &wanted[progress], .areAll = isHidden != nullptr};
  }
  bool skipsAt(uint32_t progress) const override;
  void expand(const Situation &source, uint32_t progress,
              const StepList &steps) override;

  ArrayRef<trace::Event> wanted;
  SilentSteps silentSteps;
  size_t performed = 0;
  std::vector<Situation> sources;
};

/// Any action that is shown is progress. Each prefix or rule that can fire is
/// as likely to be tried first, however many instances it has.
class RandomStep final : public Search {
public:
  RandomStep(Simulator &simulator, const Situation &start,
             std::mt19937_64 &random, SilentSteps silentSteps)
      : Search(simulator, start), random(random), silentSteps(silentSteps) {}

private:
  Instances instancesAt(uint32_t /*progress*/) const override {
    return {.random = &random};
  }
  bool skipsAt(uint32_t /*progress*/) const override {
    return silentSteps == SilentSteps::Hidden;
  }
  void expand(const Situation &source, uint32_t progress,
              const StepList &steps) override;

  /// The C++ standard fixes the output of this generator, but not that of the
  /// distributions, so none is used.
  std::mt19937_64 &random;
  SilentSteps silentSteps;
};

} // namespace rtmpi::sem
