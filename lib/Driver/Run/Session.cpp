#include "Driver/Run/Session.h"
#include "Backend/Backend.h"
#include "Support/Progress.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

#include <cstdio>
#include <unistd.h>

using namespace rtmpi;
using namespace rtmpi::driver;
using sem::SilentSteps;

static constexpr const char *help =
    "  NUMBER   take that choice; you are asked for the names at '?'\n"
    "  ACTION   perform it, as in a, a(b, c), a<b> or a<^z>\n"
    "  undo, u  take the last action back\n"
    "  list, l  show the state and the choices again\n"
    "  trace    show the actions so far, as --trace takes them\n"
    "  draw     draw the state for Graphviz; 'draw FILE' writes it to FILE\n"
    "  help, ?  show this text\n"
    "  quit, q  leave, as the end of the input does\n"
    "For an action that reads like a number or a command, write q() or "
    "\"q\".\n";

void Session::setSource(ModelRef source) {
  disambiguator.emplace(source);
  isDrawAName = sem::Universe(source).findConstant("draw").has_value();
}

void Session::record(const trace::Event &action) {
  for (const trace::Object &object : action.objects)
    isDrawAName |= object.name == "draw";
  disambiguator->remember(action);
  performed.push_back(trace::spell(action));
}

void Session::listChoice(size_t position, const Twine &text) {
  file.stream() << llvm::right_justify(std::to_string(position + 1), 3) << "  "
                << text;
}

std::optional<StringRef> Session::ask(const Twine &prompt, bool isCommand) {
  raw_ostream &out = file.stream();
  std::string line;
  if (editor) {
    out.flush();
    ProgressPause pause(STDIN_FILENO);
    auto edited = editor(escapeControls((prompt + "> ").str()),
                         isCommand ? std::optional(choices()) : std::nullopt);
    isOver = !edited;
    line = edited.value_or("");
  } else {
    (out << prompt << "> ").flush();
    int byte = readInputByte();
    for (; byte != EOF && byte != '\n'; byte = readInputByte())
      line += static_cast<char>(byte);
    // A terminal has echoed the line already, but not the end of the input.
    if (!isTerminal || byte == EOF)
      (out << (isTerminal ? "" : StringRef(line).trim()) << '\n').flush();
    isOver = byte == EOF && line.empty();
  }
  if (isOver)
    return std::nullopt;
  return diagnostics.addSource("<input>", StringRef(line).trim());
}

Error Session::cancel(const Twine &missing) const {
  if (isTerminal)
    return Error::success();
  return usageError("expected " + missing + ", found " +
                    (isOver ? "the end of the input" : "an empty line"));
}

Expected<size_t> Session::readChoice(StringRef text, size_t count) {
  size_t number = 0;
  if (!text.getAsInteger(10, number) && number >= 1 && number <= count)
    return number - 1;
  return usageError("there is no choice " + quoteExcerpt(text));
}

Error Session::choose(StringRef number) {
  Expected<size_t> position = readChoice(number, choices().size());
  if (!position)
    return position.takeError();
  sem::MenuEntry entry = choices()[*position];
  if (entry.gaps.empty())
    return take(*position, entry.action);

  std::optional<StringRef> answer =
      ask((entry.gaps.size() == 1 ? "name for " : "names for ") + entry.text());
  if (!answer || answer->empty())
    return cancel("a name for each '?' of " + entry.text());
  auto names = readNames(*answer, diagnostics);
  if (!names)
    return alreadyReported();
  if (names->size() != entry.gaps.size())
    return usageError("give one name for each '?' of " + entry.text());
  for (auto [gap, name] : llvm::zip(entry.gaps, *names))
    entry.action.objects[gap].name = name;
  return take(*position, entry.action);
}

Error Session::draw(StringRef path) {
  Expected<Snapshot> picture = snapshot();
  if (!picture)
    return picture.takeError();
  if (path == "-") {
    writeDrawing(*picture, file.stream());
    return Error::success();
  }
  if (Error error = easel.draw(*picture, path))
    return error;
  comment("drew this state in " + path + ", for Graphviz");
  return Error::success();
}

Error Session::updateDrawing() {
  if (!easel.file)
    return Error::success();
  Expected<Snapshot> picture = snapshot();
  return picture ? easel.draw(*picture, *easel.file) : picture.takeError();
}

Error Session::obey(StringRef command) {
  if (auto [word, path] = command.split(' '); word == "draw" && !isDrawAName)
    return draw(path.empty() ? easel.file.value_or("-") : path.trim().str());
  if (command == "undo" || command == "u") {
    if (performed.empty())
      return usageError("there is nothing to undo");
    performed.pop_back();
    undo();
    return describe();
  }
  if (command == "list" || command == "l")
    return describe();
  if (command == "trace")
    file.stream() << llvm::join(performed, " ") << '\n';
  else if (command == "help" || command == "?")
    file.stream() << help;
  else if (command == "quit" || command == "q")
    isOver = true;
  else if (!command.empty() && llvm::all_of(command, llvm::isDigit))
    return choose(command);
  else if (auto typed = readTrace(command, diagnostics))
    return perform(disambiguator->interpret(*typed));
  else
    return alreadyReported();
  return Error::success();
}

Error Session::run() {
  constexpr uint64_t defaultRandomSteps = 100;
  std::mt19937_64 random(options.seed.value_or(0));
  uint64_t steps = options.steps.value_or(defaultRandomSteps);
  Error outcome = written            ? replayTrace()
                  : options.isRandom ? walkRandomly(random, steps)
                                     : takeCommands();
  return llvm::joinErrors(std::move(outcome), updateDrawing());
}

Error Session::takeCommands() {
  bool isLost = false;
  for (bool isFirst = true; !isOver && !file.hasFailed(); isFirst = false) {
    if (Error error = offerChoices())
      return error;
    // Where nothing can be done, only the commands of a script are still read.
    if (isFirst && isStuck() &&
        (isTerminal || std::ungetc(readInputByte(), stdin) == EOF))
      break;
    // A viewer that watches the file can follow the run.
    if (isTerminal)
      report(updateDrawing(), diagnostics);
    if ((isFirst || isLost) && isTerminal)
      comment("type a number, an action, undo, draw, help or quit");
    std::optional<StringRef> command = ask("", /*isCommand=*/true);
    if (!command)
      break;
    Error error = obey(*command);
    file.stream().flush();
    if (error && !isTerminal)
      return error;
    // A word that fails may be a guess at a command, such as `exit`.
    isLost = error && llvm::all_of(*command, llvm::isAlpha);
    report(std::move(error), diagnostics);
  }
  return Error::success();
}

Error Session::refuseAction(const trace::Event &action, const Twine &which,
                            ArrayRef<sem::MenuEntry> possible) {
  diagnostics.error(action.loc, which + quoteExcerpt(trace::spell(action)) +
                                    " is not possible");
  constexpr size_t mostListed = 20;
  std::string list;
  for (const sem::MenuEntry &entry : possible.take_front(mostListed))
    list += " " + entry.text();
  if (possible.size() > mostListed)
    list += " and " + std::to_string(possible.size() - mostListed) + " more";
  diagnostics.note(list.empty() ? "no visible action is possible there"
                                : "possible instead:" + list);
  if (lts::Label::parse(trace::spell(action)).form != lts::Label::Form::Bare)
    diagnostics.note("this is read as an input on the channel '" +
                     action.channel +
                     "'; a label of a state space can be put in double quotes");
  return differenceFound();
}

Error Session::judgeReplay(const sem::Replay &search, Expected<bool> isPossible,
                           ArrayRef<trace::Event> actions, StringRef whole,
                           sem::Simulator &simulator) {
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
  auto possible = sem::listActions(
      simulator, search.lastSources(),
      search.takesOnlyListedSteps() ? SilentSteps::Shown : SilentSteps::Hidden);
  if (!possible)
    return possible.takeError();
  return refuseAction(actions[performed], which + ": ", *possible);
}
