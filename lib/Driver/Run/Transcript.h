// What `rtmpi run` prints: an action on each line, and all else as comments, so
// that a transcript is also a trace.

#pragma once

#include "Semantics/Process/Display/Narrator.h"
#include "Semantics/Simulation/Menu.h"
#include "Support/Diagnostics.h"
#include "Support/OutputFile.h"

namespace rtmpi::driver {

/// These write the two halves of a line. A comment may also stand
/// alone.
void writeAction(const trace::Event &action, raw_ostream &out);
void writeComment(const Twine &text, raw_ostream &out);

/// A point of a run at which it is shown.
struct Position {
  sem::Situation situation;
  /// This counts the steps since the start, including silent ones.
  uint64_t stepCount = 0;
  /// How the lone silent steps that led here ended.
  sem::SilentRun::End end = sem::SilentRun::End::Stopped;
  /// A process is shown from this, which is its state in the source's names.
  sem::NamedState named = {};
  /// Who took the last few silent steps since the position shown before, and
  /// how many such steps there were.
  std::vector<std::string> meetings = {};
  uint64_t meetingCount = 0;

  bool isUnfinished() const { return sem::SilentRun{end}.isUnfinished(); }
};

class Transcript {
public:
  Transcript(sem::Simulator &simulator, sem::SilentSteps silentSteps,
             OutputFile &file);

  /// Takes one leg, and notes who met in it.
  void pass(Position &position, const sem::Leg &leg);
  /// Goes on through lone silent steps, if those are hidden.
  Position settle(Position position) const;
  Position start();
  /// Makes `settle` and `start` give up on a long silent run sooner.
  void hurry() { mostWork = mostWork / 16 + 1; }

  /// Shows the state, on a line where `column` characters are already written.
  void show(const Position &position, unsigned column = 0);
  /// Says who took the silent steps that led to `position`, and forgets them.
  /// The next line starts at `column` again.
  void showMeetings(Position &position, unsigned column = 0);
  /// Shows the actions of `path` and where each leads, and returns the last
  /// place. It calls `arrive` after each action, and fails only if that does.
  Expected<Position>
  show(Position position, const sem::Path &path,
       llvm::function_ref<Error(const trace::Event &, const Position &)>
           arrive = {});
  /// Takes the steps of a story for as long as `comments` fit them, and returns
  /// how many it took. Only with `shows` does it write anything.
  size_t retake(Position &position, ArrayRef<trace::Event> actions,
                ArrayRef<StringRef> comments, bool shows);
  Snapshot snapshot(const Position &position) const;
  /// Says that nothing more can be shown, and why.
  Error showEnd(const Position &position);

  void comment(const Twine &text) { writeComment(text, out()); }
  /// Keeps the lines in their place among diagnostics.
  void flush() { out().flush(); }
  raw_ostream &out() { return file.stream(); }

  const sem::SilentSteps silentSteps;
  /// At the prompt, a long state takes several lines, and hidden silent steps
  /// are told too.
  bool isAtPrompt = false;

private:
  void showTape(const Position &position);

  sem::Simulator &simulator;
  OutputFile &file;
  uint64_t mostWork;
  /// A machine has none.
  std::optional<sem::Narrator> narrator;
};

/// Reports that `action` is not possible, and lists what is. The message starts
/// with `which`.
Error refuseAction(const trace::Event &action, const Twine &which,
                   ArrayRef<sem::MenuEntry> possible, Diagnostics &diagnostics);

/// Unless `search` found `actions` possible, reports where in `whole` it ended.
Error judgeReplay(const sem::Replay &search, Expected<bool> isPossible,
                  ArrayRef<trace::Event> actions, StringRef whole,
                  sem::Simulator &simulator, Diagnostics &diagnostics);

/// Performs `actions`, lets the classical machine halt, and writes its tape as
/// one line.
Error writeFinalTape(sem::Simulator &simulator, const classical::Origin &origin,
                     const trace::Trace &actions, raw_ostream &out,
                     Diagnostics &diagnostics);

} // namespace rtmpi::driver
