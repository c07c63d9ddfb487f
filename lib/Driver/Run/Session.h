// The interactive mode of `rtmpi run`. This class reads the commands and asks
// the questions. Its subclasses, in Simulated.cpp and Steered.h, say what the
// choices are, take one, undo it, and describe the state.

#pragma once

#include "Driver/Run/Easel.h"
#include "Driver/Run/LineEditor.h"
#include "Driver/Run/Transcript.h"
#include "IR/Trace/TraceMeaning.h"
#include "Semantics/Simulation/Menu.h"
#include "Support/Diagnostics.h"

namespace rtmpi::driver {

class Session {
public:
  Session(const Easel &easel, OutputFile &file, Diagnostics &diagnostics);
  virtual ~Session() = default;

  /// Takes commands from standard input until it ends. Unless that is a
  /// terminal, the first one that fails ends the session, as the rest rely on
  /// it. The caller has shown the initial state.
  Error interact();
  /// Draws the current state in the file of `--draw`, if there is one.
  Error updateDrawing();

protected:
  /// Returns the choices that were listed last.
  virtual ArrayRef<sem::MenuEntry> choices() const = 0;
  /// Takes the choice at `position`, which is `action` with the user's names.
  virtual Error take(size_t position, const trace::Action &action) = 0;
  /// Performs the actions that were typed on one line.
  virtual Error perform(ArrayRef<trace::Action> actions) = 0;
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
  void record(const trace::Action &action);
  void comment(const Twine &text) { writeComment(text, file.stream()); }
  void listChoice(size_t position, const Twine &text);
  /// Returns the next line, or nothing at the end of the input.
  std::optional<StringRef> ask(const Twine &prompt,
                               ArrayRef<Completion> completions = {});
  /// Leaves a question unanswered. That is an error in a script, which would
  /// otherwise lose an action unseen.
  Error cancel(const Twine &missing) const;
  /// Returns the position of the choice that `text` numbers, among `count`.
  static Expected<size_t> readChoice(StringRef text, size_t count);

  OutputFile &file;
  Diagnostics &diagnostics;
  const bool isTerminal;
  std::optional<trace::Disambiguator> disambiguator;
  bool isOver = false;

private:
  Error obey(StringRef command);
  Error choose(StringRef number);
  void showTrace();
  Error draw(StringRef path);
  Error takeCommands();

  const Easel &easel;
  /// Where a name is called `draw`, that word is an action and no command.
  bool isDrawAName = false;
  trace::Trace performed;
  std::unique_ptr<LineEditor> editor = LineEditor::create();
};

/// Runs a session on the model of `transcript`, which writes to `file`. What is
/// typed is read as actions of `source`, from which the model was compiled.
Error simulateInteractively(Transcript &transcript, ModelRef source,
                            const Easel &easel, OutputFile &file,
                            Diagnostics &diagnostics);

} // namespace rtmpi::driver
