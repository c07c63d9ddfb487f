// Says that an action is not possible, and which ones are.

#include "Driver/Failure.h"
#include "Driver/Run/Transcript.h"
#include "IR/Lts/Label.h"
#include "Support/Excerpt.h"

using namespace rtmpi;
using namespace rtmpi::driver;
using sem::MenuEntry;
using sem::SilentSteps;

static constexpr size_t mostListed = 20;

Error driver::refuseAction(const trace::Event &action, const Twine &which,
                           ArrayRef<MenuEntry> possible,
                           Diagnostics &diagnostics) {
  diagnostics.error(action.loc, which + quoteExcerpt(trace::spell(action)) +
                                    " is not possible");
  std::string list;
  for (const MenuEntry &entry : possible.take_front(mostListed))
    list += " " + entry.text();
  if (possible.size() > mostListed)
    list += " and " + std::to_string(possible.size() - mostListed) + " more";
  diagnostics.note(list.empty() ? "no visible action is possible there"
                                : "possible instead:" + list);
  if (std::string text = trace::spell(action);
      lts::Label::parse(text).form != lts::Label::Form::Bare)
    diagnostics.note("this is read as an input on the channel '" +
                     action.channel +
                     "'; a label of a state space can be put in double quotes");
  return differenceFound();
}

Error driver::judgeReplay(const sem::Replay &search, Expected<bool> isPossible,
                          ArrayRef<trace::Event> actions, StringRef whole,
                          sem::Simulator &simulator, Diagnostics &diagnostics) {
  if (isPossible && *isPossible)
    return Error::success();
  size_t performed = search.performedCount();
  std::string which =
      "action " + std::to_string(performed + 1) + " of " + whole.str();
  if (!isPossible)
    return withLimitNote(isPossible.takeError(),
                         "it is not known whether " + which + ", '" +
                             trace::spell(actions[performed]) +
                             "', is possible");
  Expected<std::vector<MenuEntry>> possible = listActions(
      simulator, search.lastSources(),
      search.takesOnlyListedSteps() ? SilentSteps::Shown : SilentSteps::Hidden);
  if (!possible)
    return possible.takeError();
  return refuseAction(actions[performed], which + ": ", *possible, diagnostics);
}
