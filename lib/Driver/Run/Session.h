// The three modes of `rtmpi run`: a trace, a random walk, and the prompt. This
// class reads the commands and asks the questions. Its subclasses say what the
// choices are, take one, undo it, and describe the state.

#pragma once

#include "Driver/Outputs.h"
#include "Frontend/Trace/TraceReader.h"
#include "Semantics/Simulation/Search.h"

#include "llvm/ADT/FunctionExtras.h"
#include "llvm/Support/Process.h"

namespace rtmpi::driver {

/// Takes a prompt, and returns the next line, or nothing at the end of the
/// input. With choices, the line is a command: Tab completes it, and the Up key
/// brings it back. That history is never saved.
using LineEditor = llvm::unique_function<std::optional<std::string>(
    std::string, std::optional<ArrayRef<sem::MenuEntry>>)>;

/// Returns null unless standard input and output are both a terminal that can
/// move its cursor.
LineEditor makeLineEditor();

struct RunContext {
  bool isInteractive() const {
    return !written && !options.isRandom && !options.printsFinalTape;
  }

  const RunOptions &options;
  /// The value of `--trace`.
  const std::optional<WrittenTrace> &written;
  const Easel &easel;
  OutputFile &file;
  Diagnostics &diagnostics;
};

class Session : protected RunContext {
public:
  explicit Session(const RunContext &context) : RunContext(context) {}
  virtual ~Session() = default;

  /// Runs in the mode that the options choose, and draws the last state.
  Error run();

protected:
  virtual Error replayTrace() = 0;
  virtual Error walkRandomly(std::mt19937_64 &random, uint64_t steps) = 0;

  /// Returns the choices that were listed last.
  virtual ArrayRef<sem::MenuEntry> choices() const = 0;
  /// Takes the choice at `position`, which is `action` with the user's names.
  virtual Error take(size_t position, const trace::Event &action) = 0;
  /// Performs the actions that were typed on one line.
  virtual Error perform(ArrayRef<trace::Event> actions) = 0;
  /// Goes back to the state before the last action that was recorded.
  virtual void undo() = 0;
  /// Shows the current state, and perhaps its choices.
  virtual Error describe() = 0;
  virtual Expected<Snapshot> snapshot() = 0;
  /// Lists the choices before each prompt, unless they come with each state.
  virtual Error offerChoices() { return Error::success(); }
  /// Whether it is certain that no action is possible.
  virtual bool isStuck() const { return choices().empty(); }

  /// A subclass calls this as soon as it knows the model.
  void setSource(ModelRef source);
  /// A subclass calls this for each action that it performs.
  void record(const trace::Event &action);
  void comment(const Twine &text) { writeComment(text, file.stream()); }
  void listChoice(size_t position, const Twine &text);
  /// Returns the next line, or nothing at the end of the input.
  std::optional<StringRef> ask(const Twine &prompt, bool isCommand = false);
  /// Leaves a question unanswered. That is an error in a script, which would
  /// otherwise lose an action unseen.
  Error cancel(const Twine &missing) const;
  /// Returns the position of the choice that `text` numbers, among `count`.
  static Expected<size_t> readChoice(StringRef text, size_t count);

  /// Refuses `action` in a message that starts with `which`, and lists others.
  Error refuseAction(const trace::Event &action, const Twine &which,
                     ArrayRef<sem::MenuEntry> possible);
  /// Unless `search` found `actions` possible, says where in `whole` it ended.
  Error judgeReplay(const sem::Replay &search, Expected<bool> isPossible,
                    ArrayRef<trace::Event> actions, StringRef whole,
                    sem::Simulator &simulator);

  const bool isTerminal = llvm::sys::Process::StandardInIsUserInput();
  std::optional<trace::Disambiguator> disambiguator;
  bool isOver = false;

private:
  Error obey(StringRef command);
  Error choose(StringRef number);
  Error draw(StringRef path);
  /// Draws the current state in the file of `--draw`, if there is one.
  Error updateDrawing();
  /// Takes commands from standard input until it ends. Unless that is a
  /// terminal, the first one that fails ends the session, as the rest rely on
  /// it. The subclass has shown the initial state.
  Error takeCommands();

  /// Where a name is called `draw`, that word is an action and no command.
  bool isDrawAName = false;
  std::vector<std::string> performed;
  LineEditor editor = isInteractive() ? makeLineEditor() : nullptr;
};

/// Runs any model but the guess-and-check machine. What is typed is read as
/// actions of `source`, from which `model` was compiled.
Error runSimulated(ModelRef source, ModelRef model,
                   const std::optional<classical::Origin> &origin,
                   const RunContext &context);
/// Runs that machine. It could guess for ever, so it is told what to guess.
Error runSteered(const rtm::Machine &machine, const RunContext &context);

} // namespace rtmpi::driver
