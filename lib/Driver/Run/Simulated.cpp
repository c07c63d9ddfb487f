// The session on a model that `sem::Simulator` runs, which is every model but
// the guess-and-check machine.

#include "Driver/Failure.h"
#include "Driver/Run/Refusal.h"
#include "Driver/Run/Session.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using sem::MenuEntry;
using sem::SilentSteps;

static constexpr size_t mostOutcomesListed = 20;
/// Where the text of a choice starts, after its number.
static constexpr unsigned choiceColumn = 5;

namespace {

class SimulatedRun final : public Session {
public:
  SimulatedRun(Transcript &transcript, ModelRef source, const Easel &easel,
               OutputFile &file, Diagnostics &diagnostics)
      : Session(easel, file, diagnostics),
        transcript(transcript), history{{transcript.start()}} {
    setSource(source);
    transcript.isAtPrompt = true;
  }

  Error describe() override {
    transcript.show(history.back().position);
    return listActions();
  }

private:
  /// A state that the run has passed through. Its menu is kept for `undo`.
  struct Stop {
    Position position;
    std::optional<sem::Menu> menu = std::nullopt;
  };

  ArrayRef<MenuEntry> choices() const override {
    const std::optional<sem::Menu> &menu = history.back().menu;
    return menu ? ArrayRef(menu->entries) : ArrayRef<MenuEntry>();
  }
  Error take(size_t /*position*/, const trace::Action &action) override {
    return performOne(action);
  }
  Error perform(ArrayRef<trace::Action> actions) override {
    return actions.size() == 1 ? performOne(actions.front()) : replay(actions);
  }
  void undo() override { history.pop_back(); }
  Expected<Snapshot> snapshot() override {
    return transcript.snapshot(history.back().position);
  }
  bool isStuck() const override {
    return hasHalted() ||
           (choices().empty() && !history.back().menu->limitReached);
  }
  /// A classical machine has then only its `halt<S>` left, if anything.
  bool hasHalted() const {
    return transcript.simulator.hasOriginalHalted(
        history.back().position.situation);
  }

  Error listActions();
  Error performOne(const trace::Action &action);
  Error chooseOutcome(ArrayRef<sem::Leg> outcomes);
  Error replay(ArrayRef<trace::Action> actions);
  Error advance(const sem::Path &path);

  Transcript &transcript;
  std::vector<Stop> history;
};

} // namespace

Error SimulatedRun::listActions() {
  Stop &stop = history.back();
  transcript.flush();
  if (stop.position.isUnfinished())
    return transcript.showEnd(stop.position);
  if (!stop.menu)
    if (Error error =
            sem::Menu::create(transcript.simulator, stop.position.situation,
                              transcript.silentSteps)
                .moveInto(stop.menu))
      return error;
  for (size_t position = 0; position < choices().size(); ++position)
    listChoice(position, choices()[position].text() + "\n");
  if (stop.menu->limitReached)
    comment("this list is incomplete: " + *stop.menu->limitReached +
            "; type an action to search for it");
  else if (choices().empty() || hasHalted())
    return transcript.showEnd(stop.position);
  return Error::success();
}

Error SimulatedRun::advance(const sem::Path &path) {
  auto arrive = [&](const trace::Action &action, const Position &position) {
    record(action);
    history.push_back({position});
    return listActions();
  };
  return transcript.show(history.back().position, path, arrive).takeError();
}

Error SimulatedRun::chooseOutcome(ArrayRef<sem::Leg> outcomes) {
  sem::Menu &menu = *history.back().menu;
  comment(trace::spell(outcomes.front().action) + " has " +
          Twine(outcomes.size()) + " outcomes");
  for (size_t position = 0;
       position < std::min(outcomes.size(), mostOutcomesListed); ++position) {
    listChoice(position, "");
    Position outcome = history.back().position;
    for (const sem::Leg &leg : menu.pathTo(outcomes[position]))
      transcript.pass(outcome, leg);
    transcript.showMeetings(outcome, choiceColumn);
    transcript.show(transcript.settle(outcome), choiceColumn);
  }
  std::optional<StringRef> answer = ask("outcome");
  if (!answer || answer->empty())
    return cancel("the number of an outcome");
  Expected<size_t> position = readChoice(*answer, outcomes.size());
  if (!position)
    return position.takeError();
  return advance(menu.pathTo(outcomes[*position]));
}

Error SimulatedRun::performOne(const trace::Action &action) {
  if (action.isSilent() && transcript.silentSteps == SilentSteps::Hidden)
    return usageError(
        "silent steps are passed over; --show-silent offers them");
  Stop &stop = history.back();
  if (!stop.menu)
    return llvm::make_error<LimitError>(
        "a limit was reached here; 'undo' goes back");
  Expected<std::vector<sem::Leg>> outcomes = stop.menu->outcomesOf(action);
  if (!outcomes)
    return outcomes.takeError();
  if (outcomes->empty())
    return refuseAction(action, "", choices(), diagnostics);
  return outcomes->size() == 1 ? advance(stop.menu->pathTo(outcomes->front()))
                               : chooseOutcome(*outcomes);
}

/// Lets the later actions decide among the outcomes of the earlier ones.
Error SimulatedRun::replay(ArrayRef<trace::Action> actions) {
  sem::Replay search(transcript.simulator, history.back().position.situation,
                     actions, transcript.silentSteps);
  Expected<bool> isPossible = search.run(actions.size());
  if (Error error = advance(search.path())) {
    llvm::consumeError(isPossible.takeError());
    return error;
  }
  transcript.flush();
  return judgeReplay(search, std::move(isPossible), actions, "the line",
                     transcript.simulator, diagnostics);
}

Error driver::simulateInteractively(Transcript &transcript, ModelRef source,
                                    const Easel &easel, OutputFile &file,
                                    Diagnostics &diagnostics) {
  SimulatedRun run(transcript, source, easel, file, diagnostics);
  if (Error error = run.describe())
    return error;
  return run.interact();
}
