#include "Driver/Deadlocks.h"

#include "Driver/Compare/VerdictText.h"
#include "Driver/Run/StoryText.h"
#include "Driver/Run/Transcript.h"
#include "Semantics/Deadlock/Deadlock.h"
#include "Support/Counted.h"
#include "Support/PlaceFinder.h"

using namespace rtmpi;
using namespace rtmpi::driver;

static void writeHeading(size_t length, const std::optional<std::string> &doubt,
                         raw_ostream &out) {
  writeComment(length == 0
                   ? "deadlock before any visible action"
                   : "deadlock after " + counted(length, "visible action"),
               out);
  if (doubt)
    writeComment("a shorter trace may exist: " + *doubt, out);
}

static std::string describePlace(SMLoc loc, PlaceFinder &places) {
  std::optional<PlaceFinder::Place> place = places.find(loc);
  if (!place)
    return "";
  return (place->file + ":" + Twine(place->line) + ":" + Twine(place->column) +
          ": ")
      .str();
}

static void writeComponent(const sem::StuckComponent &component,
                           PlaceFinder &places, raw_ostream &out) {
  const sem::Wait &first = component.waits.front();
  std::string copies =
      component.copies == 1
          ? ""
          : " (" + std::to_string(component.copies) + " times)";
  writeComment(describePlace(first.loc, places) + first.owner + " waits at " +
                   first.prefix + copies,
               out);
  for (const sem::Wait &wait : llvm::drop_begin(component.waits))
    writeComment(describePlace(wait.loc, places) + "  or at " + wait.prefix,
                 out);
}

void driver::writeStuckProcess(const std::optional<sem::StuckTerm> &term,
                               const llvm::SourceMgr &sources,
                               raw_ostream &out) {
  if (!term)
    return writeComment("the stuck term is not shown, because the search for "
                        "it reached a limit (--max-states, --max-memory)",
                        out);
  if (term->components.empty())
    return writeComment("the process has terminated: it is 0", out);
  if (term->lines.empty())
    writeComment("stuck in a term that is too long to show", out);
  StringRef lead = "stuck: ";
  for (const std::string &line : term->lines) {
    writeComment(lead + line, out);
    // Without a `new` in front, the components line up under the first.
    lead = StringRef(term->lines.back()).front() == ' ' ? "" : "       ";
  }
  PlaceFinder places(sources);
  for (const sem::StuckComponent &component : term->components)
    writeComponent(component, places, out);
}

static std::string describeEnd(const sem::Deadlock &deadlock) {
  std::string text = "deadlock";
  if (deadlock.state)
    for (const sem::StuckComponent &component : deadlock.state->components)
      text += "; " + component.waits.front().owner + " waits at " +
              component.waits.front().prefix;
  return text;
}

Error driver::reportDeadlock(Artifact &artifact, const Options &options,
                             const Easel &easel, const Diagnostics &diagnostics,
                             raw_ostream &out) {
  auto *space = std::get_if<sem::StateSpace>(&artifact);
  if (space && easel.file)
    return usageError(
        "--draw needs a process or a machine, and the input is a state space");
  sem::DeadlockQuery query{.limits = options.exploration.limits,
                           .depth = options.exploration.depth,
                           .wantsStory = options.showsSilent || easel.chart};
  auto found = space ? sem::findDeadlock(space->lts, query)
                     : sem::findDeadlock(modelOf(artifact), query);
  if (found.errorIsA<sem::DepthCovered>()) {
    if (!options.isBounded)
      return withLimitNote(found.takeError(), "there is no deadlock " +
                                                  describeDepth(*query.depth) +
                                                  "; --bounded accepts that");
    llvm::consumeError(found.takeError());
    writeComment(boundedVerdict("deadlock", *query.depth), out);
    return Error::success();
  }
  if (!found)
    return found.takeError();
  if (!*found) {
    writeComment("no deadlock: every reachable state has a step", out);
    return Error::success();
  }
  const auto &[actions, doubt, state, needsSilentSteps, story] = **found;
  writeHeading(actions.size(), doubt, out);
  if (options.showsSilent)
    writeStory(story, out);
  else
    for (const trace::Event &action : actions)
      out << (space ? '"' + action.channel + '"' : trace::spell(action))
          << '\n';
  if (!options.showsSilent && needsSilentSteps && state &&
      !state->components.empty())
    writeComment("silent steps lead here too; --show-silent tells them", out);
  if (space)
    writeComment("stuck in state " + state->lines[0], out);
  else if (modelOf(artifact).machine())
    writeComment("the machine has halted: " + state->lines[0], out);
  else
    writeStuckProcess(state, diagnostics.sources(), out);
  if (easel.file && !(state && state->picture))
    writeComment("nothing is drawn, because the stuck term is not shown", out);
  else if (easel.file)
    if (Error error = easel.draw(*state->picture, *easel.file))
      return error;
  if (Error error = easel.drawChart(story, describeEnd(**found)))
    return error;
  return differenceFound();
}
