// The session on a model that `sem::Simulator` runs, which is every model but
// the guess-and-check machine.

#include "Driver/Run/Session.h"
#include "Driver/Run/Transcript.h"
#include "Semantics/Hiding.h"
#include "Support/Utf8.h"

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
  SimulatedRun(sem::Simulator &simulator, ModelRef source,
               const RunContext &context)
      : Session(context), simulator(simulator),
        transcript(simulator,
                   options.showsSilent || isExact ? SilentSteps::Shown
                                                  : SilentSteps::Hidden,
                   file.stream()) {
    setSource(source);
    transcript.isAtPrompt = isInteractive();
    if (isInteractive() || options.isRandom)
      history.push_back({transcript.start()});
  }

  /// Where the text can be read in two ways, trying both decides.
  trace::Trace chooseReading() {
    if (!written)
      return {};
    auto isPossible = [&](const trace::Trace &actions) {
      return sem::Replay(simulator, simulator.start(), actions,
                         transcript.silentSteps)
          .reaches(actions.size());
    };
    trace::Trace actions = disambiguator->interpret(written->actions);
    auto labels = disambiguator->reinterpret(written->actions, actions);
    if (!labels || !isPossible(*labels))
      return actions;
    if (!isPossible(actions))
      return *labels;
    diagnostics.note(
        "the trace is read as actions, but is also possible as the "
        "labels of a state space; to mean those, put them in quotes");
    return actions;
  }

  /// Performs the trace, lets the classical machine halt, and writes each of
  /// its tapes as one line.
  Error writeFinalTape(const classical::Origin &origin) {
    trace::Trace actions = chooseReading();
    sem::Replay search(simulator, simulator.start(), actions,
                       SilentSteps::Hidden);
    if (Error error = judgeReplay(search, search.run(actions.size()), actions,
                                  "the trace", simulator))
      return error;
    sem::Situation situation = search.end();
    sem::SilentRun last = simulator.settle(
        situation, sem::SilentRun::mostWork(simulator.limits()));
    if (last.isUnfinished())
      return sem::SilentRun::explain(last.end, simulator.limits());
    if (last.end == sem::SilentRun::End::Cycle) {
      diagnostics.error("the machine never halts, so it has no final tape");
      return differenceFound();
    }
    if (!simulator.hasOriginalHalted(situation))
      return usageError("the machine has a choice before it halts",
                        {"choose with --trace, as in --trace='a b start' for a "
                         "word, or --trace='halt<accept>' for an outcome"});
    std::vector<std::vector<StringRef>> tapes(origin.tapeCount);
    simulator.forEachCell(
        situation, [&](size_t tape, auto tag, auto /*names*/) {
          tapes[tape].push_back(tag.value_or(origin.blankSpelling));
        });
    for (const std::vector<StringRef> &cells : tapes) {
      bool areCharacters = llvm::all_of(cells, [](StringRef cell) {
        return !cell.empty() && firstCharacter(cell).size == cell.size();
      });
      file.stream() << llvm::join(cells, areCharacters ? "" : " ") << '\n';
    }
    return Error::success();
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
  Error perform(ArrayRef<trace::Event> actions) override {
    return actions.size() == 1 ? take(0, actions.front()) : replay(actions);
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
    return simulator.hasOriginalHalted(history.back().position.situation);
  }

  Error replayTrace() override {
    // A story's very steps are taken, if the comments that tell them all fit.
    trace::Trace actions;
    for (const trace::Readings &readings : written->actions)
      if (readings.action)
        actions.push_back(*readings.action);
    ArrayRef<StringRef> comments = written->comments;
    Position end;
    size_t fitCount = !actions.empty() && actions.size() == comments.size()
                          ? transcript.retake(end, actions, comments, false)
                          : 0;
    if (fitCount != 0 && fitCount == actions.size()) {
      transcript.retake(end, actions, comments, /*shows=*/true);
      history.push_back({std::move(end)});
      return Error::success();
    }
    if (fitCount != 0)
      diagnostics.note("the comment on step " + Twine(fitCount + 1) +
                       " does not fit the model, so the replay searches for "
                       "the visible actions");
    actions = chooseReading();
    if (fitCount != 0)
      llvm::erase_if(actions, [](auto &action) { return action.isSilent(); });
    return searchFor(actions);
  }

  Error searchFor(const trace::Trace &actions) {
    sem::Replay search(simulator, simulator.start(), actions,
                       isExact ? SilentSteps::Listed : transcript.silentSteps);
    search.isHidden =
        sem::matchActions(written->hidden, simulator.system().universe);
    if (!written->hidden.empty())
      for (const trace::Event &action : actions)
        simulator.reserveNames(action);
    Expected<bool> isPossible = search.run(actions.size());
    // The trace does not depend on a silent run that follows it, nor wait for
    // it.
    transcript.hurry();
    Position start = transcript.start();
    transcript.show(start);
    // The path takes the silent steps of a machine's start by itself.
    Position last = llvm::cantFail(transcript.show(
        {.situation = simulator.start(), .named = start.named}, search.path()));
    history.push_back({search.performedCount() == 0 ? start : last});
    if (hasHalted())
      if (Error error = transcript.showEnd(history.back().position))
        return llvm::joinErrors(std::move(error), isPossible.takeError());
    transcript.flush();
    return judgeReplay(search, std::move(isPossible), actions, "the trace",
                       simulator);
  }

  Error walkRandomly(std::mt19937_64 &random, uint64_t steps) override {
    Position &position = history.back().position;
    transcript.show(position);
    for (; steps > 0 && !file.hasFailed(); --steps) {
      if (position.isUnfinished())
        return transcript.showEnd(position);
      sem::Replay search(simulator, position.situation, random,
                         transcript.silentSteps);
      Expected<bool> isFound = search.run(1);
      if (!isFound && !search.hasTakenSilentStep())
        return isFound.takeError();
      if (!isFound)
        return withLimitNote(isFound.takeError(),
                             "silent steps have not led to a visible action");
      if (!*isFound)
        return transcript.showEnd(position);
      position = llvm::cantFail(transcript.show(position, search.path()));
    }
    return Error::success();
  }

  Error listActions() {
    Stop &stop = history.back();
    transcript.flush();
    if (stop.position.isUnfinished())
      return transcript.showEnd(stop.position);
    if (!stop.menu)
      if (Error error = sem::Menu::create(simulator, stop.position.situation,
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

  Error take(size_t /*position*/, const trace::Event &action) override {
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
      return refuseAction(action, "", choices());
    return outcomes->size() == 1 ? advance(stop.menu->pathTo(outcomes->front()))
                                 : chooseOutcome(*outcomes);
  }

  Error chooseOutcome(ArrayRef<sem::Leg> outcomes) {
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

  /// Lets the later actions decide among the outcomes of the earlier ones.
  Error replay(ArrayRef<trace::Event> actions) {
    sem::Replay search(simulator, history.back().position.situation, actions,
                       transcript.silentSteps);
    Expected<bool> isPossible = search.run(actions.size());
    if (Error error = advance(search.path())) {
      llvm::consumeError(isPossible.takeError());
      return error;
    }
    transcript.flush();
    return judgeReplay(search, std::move(isPossible), actions, "the line",
                       simulator);
  }

  Error advance(const sem::Path &path) {
    auto arrive = [&](const trace::Event &action, const Position &position) {
      record(action);
      history.push_back({position});
      return listActions();
    };
    return transcript.show(history.back().position, path, arrive).takeError();
  }

  sem::Simulator &simulator;
  /// An exact trace takes no silent steps but those that it lists. A compiled
  /// machine has silent steps of its own, which no report lists.
  const bool isExact =
      written && written->listsSilentSteps && !options.strategy;
  Transcript transcript;
  std::vector<Stop> history;
};

} // namespace

Error driver::runSimulated(ModelRef source, ModelRef model,
                           const std::optional<classical::Origin> &origin,
                           const RunContext &context) {
  const RunOptions &options = context.options;
  auto simulator = sem::Simulator::create(model, options.exploration.limits,
                                          sem::Simulator::Use::Run,
                                          origin ? &*origin : nullptr);
  if (!simulator)
    return simulator.takeError();
  SimulatedRun session(**simulator, source, context);
  if (options.printsFinalTape)
    return session.writeFinalTape(*origin);
  Error start = context.isInteractive() ? session.describe() : Error::success();
  return start ? std::move(start) : session.run();
}
