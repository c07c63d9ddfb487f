#include "Driver/Compare/Compare.h"

#include "IR/Trace/TraceMeaning.h"
#include "Semantics/Hiding.h"
#include "Semantics/Story/Story.h"
#include "Support/Bounds.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using namespace rtmpi::sem;

static trace::Trace toTrace(ArrayRef<equiv::WitnessAction> actions,
                            bool hasLabels, ModelRef model) {
  std::vector<trace::Readings> written;
  for (const equiv::WitnessAction &action : actions)
    written.push_back(
        hasLabels ? trace::Readings{{}, lts::Label::parse(action.text), {}}
                  : trace::Readings{action.event, {}, {}});
  return trace::Disambiguator(model).interpret(written);
}

namespace {

struct RunFinder {
  bool isSilent(const Action &action) const {
    return action.isSilent() || (isHidden && isHidden(action));
  }

  bool refuses(const Situation &source, ArrayRef<trace::Event> refused) {
    StepList steps;
    for (size_t i = 0; i <= refused.size(); ++i) {
      const trace::Event *action = i < refused.size() ? &refused[i] : nullptr;
      if (llvm::errorToBool(simulator.findSteps(source, steps, {action})))
        return false;
      for (size_t j = 0; j < steps.size(); ++j)
        if (isSilent(steps[j].action) ||
            (action && simulator.follow(source, steps[j], *action)))
          return false;
    }
    return true;
  }

  /// Takes random silent steps, the `tail`, until a state comes again.
  bool diverges(Situation place) {
    constexpr size_t longestTail = 1000;
    llvm::StringMap<size_t> seen;
    StepList steps;
    tail.clear();
    while (seen.try_emplace(place.state, tail.size()).second) {
      if (tail.size() == longestTail || !budget.spend(1 + steps.size()) ||
          llvm::errorToBool(simulator.findSteps(place, steps)))
        return false;
      SmallVector<size_t> silent;
      for (size_t i = 0; i < steps.size(); ++i)
        if (isSilent(steps[i].action))
          silent.push_back(i);
      if (silent.empty())
        return false;
      Step step = steps[silent[random() % silent.size()]];
      trace::Event action = simulator.instantiate(place, step);
      simulator.reserveNames(action);
      place = *simulator.follow(place, step, action);
      simulator.settle(place, bounds::suspectSteps);
      tail.push_back({action, place});
    }
    loopLength = tail.size() - seen[place.state];
    return true;
  }

  /// Going broad finds a short run, and going deep one that is far away.
  std::optional<Path> find(trace::Trace actions, SilentSteps silentSteps,
                           const Replay::EndTest &isEnd) {
    if (isEnd)
      actions.push_back(Replay::endMark());
    for (auto [order, bound] :
         {std::pair(Replay::Order::Broad, bounds::menuWork),
          {Replay::Order::MostlyDeep, bounds::runWork}}) {
      Replay search(simulator, simulator.start(), actions, silentSteps, order);
      search.isHidden = isHidden;
      search.isEnd = isEnd;
      if (!search.reaches(actions.size(), bound.under(simulator.limits())))
        continue;
      Path path = search.path();
      path.resize(path.size() - (isEnd ? 1 : 0));
      return path;
    }
    return std::nullopt;
  }

  Simulator &simulator;
  std::function<bool(const Action &)> isHidden;
  Budget budget{bounds::menuWork.under(simulator.limits())};
  std::mt19937_64 random{0};
  Path tail = {};
  size_t loopLength = 0;
};

} // namespace

std::optional<WitnessStory>
driver::tellWitness(const equiv::TraceWitness &witness, bool hasLabels,
                    ModelRef model, equiv::Equivalence equivalence,
                    const Options &options) {
  bool isStrong = equivalence == equiv::Equivalence::Strong;
  auto created = Simulator::create(model, options.exploration.limits,
                                   isStrong ? Simulator::Use::Run
                                            : Simulator::Use::Decide);
  if (llvm::errorToBool(created.takeError()))
    return std::nullopt;
  Simulator &simulator = **created;
  std::vector<equiv::WitnessAction> written = witness.path;
  if (witness.last)
    written.push_back(*witness.last);
  trace::Trace actions = toTrace(written, hasLabels, model), refused;
  if (witness.refused)
    refused = toTrace(*witness.refused, hasLabels, model);
  for (const trace::Event &action : actions)
    simulator.reserveNames(action);

  RunFinder finder{simulator,
                   matchActions(options.hide, simulator.system().universe)};
  std::optional<Path> path;
  if (witness.refused)
    path = finder.find(actions, SilentSteps::Hidden, [&](const Situation &end) {
      return finder.refuses(end, refused);
    });
  else if (!witness.last)
    path = finder.find(actions, SilentSteps::Shown, [&](const Situation &end) {
      return finder.diverges(end);
    });
  bool showsEnd = path || witness.last;
  if (!path)
    path = finder.find(
        actions, isStrong ? SilentSteps::Listed : SilentSteps::Hidden, {});
  else
    llvm::append_range(*path, finder.tail);
  if (!path)
    return std::nullopt;

  Outline outline = outlineOf(simulator, *path);
  outline.endsAtRest = witness.refused.has_value();
  outline.listsEveryStep = isStrong;
  if (showsEnd && finder.loopLength != 0)
    outline.loopStart = path->size() - finder.loopLength;
  if (finder.isHidden)
    hideAllBut(actions, outline);
  return WitnessStory{tell(model, simulator.system(), outline), showsEnd};
}
