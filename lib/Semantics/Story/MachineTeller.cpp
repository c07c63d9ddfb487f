// A stage of a machine is a step and the lone silent steps after it. Each
// system stores tapes in a table of its own, so configurations are compared by
// their text.

#include "Semantics/Story/Story.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static constexpr StringRef stepWords = "leads to ",
                           runWords = " silent steps lead to ";
static constexpr uint64_t longestListedRun = 4;

/// The steps that can be `action`, by their position in `steps`.
static SmallVector<size_t> waysOf(Simulator &machine, const Situation &source,
                                  const trace::Event &action, StepList &steps) {
  SmallVector<size_t> ways;
  if (!llvm::errorToBool(machine.findSteps(source, steps, {.action = &action})))
    for (size_t i = 0; i < steps.size(); ++i)
      if (machine.follow(source, steps[i], action))
        ways.push_back(i);
  return ways;
}

bool sem::retake(Simulator &machine, Situation &situation,
                 const trace::Event &action, const trace::Deed &deed) {
  if (action.isSilent() && StringRef(deed.text).contains(runWords))
    return machine.settle(situation, SilentRun::mostWork(machine.limits()))
               .steps != 0;
  StepList steps;
  SmallVector<size_t> ways = waysOf(machine, situation, action, steps);
  if (!deed.text.starts_with(stepWords) || deed.way >= ways.size())
    return false;
  situation = *machine.follow(situation, steps[ways[deed.way]], action);
  return true;
}

namespace {

struct MachineTeller {
  void aimAt(const Outline::Stage &stage) {
    std::pair<SilentRun, Target> end;
    if (mostWork != 0)
      end =
          searched.runSilently(stage.state, mostWork, /*provesRunaways=*/false);
    bool hasMoved = end.first.steps != 0;
    std::string state = hasMoved ? end.second.state.str() : stage.state;
    std::vector<Name> before = end.second.names;
    goalNames.clear();
    goal = searched.describe(state, [&](Name name) {
      goalNames.emplace_back(
          name,
          name.isFixed()
              ? searched.universe.constantSpelling(name).str()
              : stage.names[(hasMoved ? before[name.index()] : name).index()]);
      return "x";
    });
    if (end.first.end != SilentRun::End::Stopped)
      goal.reset();
  }

  bool arrives(Situation &situation) {
    if (mostWork != 0 &&
        real.settle(situation, mostWork).end != SilentRun::End::Stopped)
      return !goal;
    size_t count = 0;
    bool fits = true;
    std::string text = real.system().describe(situation.state, [&](Name name) {
      if (count < goalNames.size()) {
        const auto &[wanted, spelling] = goalNames[count++];
        fits &= spelling.empty()
                    ? name == wanted && !situation.hasSpelling(name)
                    : real.match(name, spelling, situation.names);
      }
      return "x";
    });
    return fits && text == goal;
  }

  bool takeStage(const Outline::Stage &stage, bool mustMove) {
    aimAt(stage);
    if (Situation same = known;
        stage.action.isSilent() && !mustMove && arrives(same))
      return true;
    StepList steps;
    SmallVector<size_t> ways = waysOf(real, shown, stage.action, steps);
    for (unsigned way = 0; way < ways.size(); ++way) {
      auto target = real.follow(known, steps[ways[way]], stage.action);
      if (!target || !arrives(*target))
        continue;
      addLine(stage, stepWords, way);
      if (goal)
        addLoneSteps();
      known = goal ? *target : shown;
      return true;
    }
    return false;
  }

  void addLine(const Outline::Stage &stage, StringRef words, unsigned way = 0) {
    story.lines.push_back({stage.action, stage.isHidden, {words.str(), way}});
    trace::Deed &deed = story.lines.back().deed;
    retake(real, shown, stage.action, deed);
    deed.text += real.portray(shown).lines.front();
  }

  void addLoneSteps() {
    Situation ahead = shown;
    SilentRun run = mostWork == 0 ? SilentRun() : real.settle(ahead, mostWork);
    if (run.end == SilentRun::End::Stopped && run.steps <= longestListedRun) {
      for (uint64_t i = 0; i < run.steps; ++i)
        addLine({}, stepWords);
    } else if (!run.isUnfinished()) {
      addLine({}, (Twine(run.steps) + runWords).str());
      story.lines.back().message = std::to_string(run.steps) + " silent steps";
    }
  }

  Simulator &real;
  Runnable &searched;
  Story &story;
  /// It is 0 if no lone steps may be added.
  const uint64_t mostWork;
  /// Where a replay is, and the same with a spelling for each name that was
  /// chosen silently.
  Situation shown = real.start(), known = shown;
  /// The goal without its names, or nothing if its lone steps never end.
  std::optional<std::string> goal = {};
  std::vector<std::pair<Name, std::string>> goalNames = {};
};

} // namespace

size_t sem::tellMachine(Simulator &real, System &searched,
                        const Outline &outline, Story &story) {
  story.lifelines[Story::model] = "machine";
  MachineTeller teller{
      real, static_cast<Runnable &>(searched), story,
      outline.listsEveryStep ? 0 : SilentRun::mostWork(real.limits())};
  teller.addLoneSteps();
  teller.known = teller.shown;
  for (size_t i = 0; i < outline.stages.size(); ++i) {
    if (outline.loopStart == i)
      story.loopStart = story.lines.size();
    if (!teller.takeStage(outline.stages[i],
                          story.loopStart || outline.listsEveryStep)) {
      story.gapStart = story.lines.size();
      return i;
    }
  }
  return outline.stages.size();
}
