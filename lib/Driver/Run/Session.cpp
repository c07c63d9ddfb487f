#include "Driver/Run/Session.h"

#include "Driver/Failure.h"
#include "Frontend/TraceReader.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Process.h"

#include <cstdio>

using namespace rtmpi;
using namespace rtmpi::driver;
using sem::MenuEntry;
using sem::SilentSteps;

static constexpr size_t mostListed = 20;
static constexpr const char *help =
    "  NUMBER   take that choice; you are asked for the names at '?'\n"
    "  ACTION   perform it, as in a, a(b, c), a<b> or a<^z>\n"
    "  undo, u  take the last action back\n"
    "  list, l  show the state and the choices again\n"
    "  trace    show the actions so far, as --trace takes them\n"
    "  help, ?  show this text\n"
    "  quit, q  leave, as the end of the input does\n"
    "For an action that reads like a number or a command, write q() or "
    "\"q\".\n";

Error driver::refuseAction(const trace::Action &action, const Twine &which,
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
  return differenceFound();
}

namespace {

class Session {
public:
  Session(Transcript &transcript, Diagnostics &diagnostics)
      : transcript(transcript), diagnostics(diagnostics) {}

  Error run();

private:
  struct Stop {
    /// What led here.
    trace::Action action;
    Position position;
    std::optional<sem::Menu> menu = std::nullopt;
  };

  std::optional<StringRef> ask(const Twine &prompt);
  Expected<size_t> readChoice(StringRef text, size_t count);
  void listChoice(size_t position, StringRef text);
  Error listActions();
  Error obey(StringRef command);
  Error undo();
  Error showAgain();
  Error showTrace();
  Error choose(StringRef number);
  Error performTyped(StringRef text);
  Error perform(const trace::Action &action);
  Error chooseOutcome(ArrayRef<sem::Move> outcomes);
  Error take(const sem::Move &move);
  ArrayRef<MenuEntry> entries() const;

  Transcript &transcript;
  Diagnostics &diagnostics;
  const bool isTerminal = llvm::sys::Process::StandardInIsUserInput();
  std::vector<Stop> history;
  bool isOver = false;
};

} // namespace

/// The next line, as a source of the diagnostics; nothing at the input's end.
std::optional<StringRef> Session::ask(const Twine &prompt) {
  transcript.out() << prompt << "> ";
  transcript.flush();
  std::string line;
  int byte = 0;
  while ((byte = std::getchar()) != EOF && byte != '\n')
    line += static_cast<char>(byte);
  isOver = byte == EOF && line.empty();
  StringRef text = StringRef(line).trim();
  if (!isTerminal || byte == EOF)
    transcript.out() << (isTerminal ? "" : text) << '\n';
  transcript.flush();
  if (isOver)
    return std::nullopt;
  return diagnostics.addSource("<input>", text);
}

static bool isNumber(StringRef text) {
  return !text.empty() && llvm::all_of(text, llvm::isDigit);
}

Expected<size_t> Session::readChoice(StringRef text, size_t count) {
  size_t number = 0;
  if (!text.getAsInteger(10, number) && number >= 1 && number <= count)
    return number - 1;
  return usageError("there is no choice " + quoteExcerpt(text));
}

void Session::listChoice(size_t position, StringRef text) {
  transcript.out() << llvm::right_justify(std::to_string(position + 1), 3)
                   << "  " << text;
}

ArrayRef<MenuEntry> Session::entries() const {
  const std::optional<sem::Menu> &menu = history.back().menu;
  return menu ? ArrayRef(menu->entries) : ArrayRef<MenuEntry>();
}

Error Session::listActions() {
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
  for (size_t position = 0; position < entries().size(); ++position)
    listChoice(position, entries()[position].text() + "\n");
  if (!stop.menu->isComplete)
    transcript.comment("silent steps lead further than this list has looked; "
                       "type an action to search for it");
  else if (entries().empty())
    return transcript.showEnd(stop.position);
  return Error::success();
}

Error Session::take(const sem::Move &move) {
  transcript.simulator.reserveNames(move.action);
  history.push_back(
      {move.action, transcript.after(history.back().position, move)});
  transcript.show(move.action, history.back().position);
  return listActions();
}

Error Session::chooseOutcome(ArrayRef<sem::Move> outcomes) {
  transcript.comment(trace::spell(outcomes.front().action) + " has " +
                     Twine(outcomes.size()) + " outcomes");
  for (size_t position = 0; position < std::min(outcomes.size(), mostListed);
       ++position) {
    listChoice(position, "");
    transcript.show(transcript.after({}, outcomes[position]));
  }
  std::optional<StringRef> answer = ask("outcome");
  if (!answer || answer->empty())
    return Error::success();
  Expected<size_t> position = readChoice(*answer, outcomes.size());
  return position ? take(outcomes[*position]) : position.takeError();
}

Error Session::perform(const trace::Action &action) {
  if (action.isSilent() && transcript.silentSteps == SilentSteps::Hidden)
    return usageError(
        "silent steps are passed over; --show-silent offers them");
  Stop &stop = history.back();
  if (!stop.menu)
    return llvm::make_error<LimitError>(
        "a limit was reached here; 'undo' goes back");
  Expected<std::vector<sem::Move>> outcomes = stop.menu->outcomesOf(action);
  if (!outcomes)
    return outcomes.takeError();
  if (outcomes->empty())
    return refuseAction(action, "", entries(), diagnostics);
  return outcomes->size() == 1 ? take(outcomes->front())
                               : chooseOutcome(*outcomes);
}

Error Session::choose(StringRef number) {
  Expected<size_t> position = readChoice(number, entries().size());
  if (!position)
    return position.takeError();
  MenuEntry entry = entries()[*position];
  if (entry.gaps.empty())
    return perform(entry.action);

  std::optional<StringRef> answer =
      ask((entry.gaps.size() == 1 ? "name for " : "names for ") + entry.text());
  if (!answer || answer->empty())
    return Error::success();
  std::optional<std::vector<std::string>> names =
      readNames(*answer, diagnostics);
  if (!names)
    return alreadyReported();
  if (names->size() != entry.gaps.size())
    return usageError("give one name for each '?' of " + entry.text());
  for (auto [gap, name] : llvm::zip(entry.gaps, *names))
    entry.action.objects[gap].name = name;
  return perform(entry.action);
}

Error Session::performTyped(StringRef text) {
  std::optional<trace::Trace> actions = readTrace(text, diagnostics);
  if (!actions)
    return alreadyReported();
  for (const trace::Action &action : *actions) {
    size_t lengthBefore = history.size();
    if (Error error = perform(action); error || history.size() == lengthBefore)
      return error;
  }
  return Error::success();
}

Error Session::showAgain() {
  transcript.show(history.back().position);
  return listActions();
}

Error Session::undo() {
  if (history.size() == 1)
    return usageError("there is nothing to undo");
  history.pop_back();
  return showAgain();
}

Error Session::showTrace() {
  llvm::ListSeparator space(" ");
  for (const Stop &stop : llvm::drop_begin(history))
    transcript.out() << space << trace::spell(stop.action);
  transcript.out() << '\n';
  return Error::success();
}

Error Session::obey(StringRef command) {
  if (command == "undo" || command == "u")
    return undo();
  if (command == "list" || command == "l")
    return showAgain();
  if (command == "trace")
    return showTrace();
  if (command == "help" || command == "?")
    transcript.out() << help;
  else if (command == "quit" || command == "q")
    isOver = true;
  else
    return isNumber(command) ? choose(command) : performTyped(command);
  return Error::success();
}

Error Session::run() {
  history.push_back({{}, transcript.start()});
  if (Error error = showAgain())
    return error;
  if (entries().empty() && history.back().menu->isComplete)
    return Error::success();
  if (isTerminal)
    transcript.comment("type a number, an action, undo, help or quit");
  while (!isOver && !transcript.hasFailed()) {
    std::optional<StringRef> command = ask("");
    if (!command)
      break;
    Error error = obey(*command);
    transcript.flush();
    if (error && !isTerminal)
      return error;
    report(std::move(error), diagnostics);
  }
  return Error::success();
}

Error driver::interact(Transcript &transcript, Diagnostics &diagnostics) {
  return Session(transcript, diagnostics).run();
}
