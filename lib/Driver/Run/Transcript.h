// What `rtmpi run` prints: an action on each line, and all else as comments, so
// that a transcript is also a trace.

#pragma once

#include "Semantics/Process/Display/NamedState.h"
#include "Semantics/Simulation/Walks.h"
#include "Support/OutputFile.h"

namespace rtmpi::sem {
class Narrator;
} // namespace rtmpi::sem

namespace rtmpi::driver {

/// These write the two halves of a line. A comment may also stand
/// alone.
void writeAction(const trace::Action &action, raw_ostream &out);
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
  ~Transcript();

  /// Takes one leg, and notes who met in it.
  void pass(Position &position, const sem::Leg &leg) const;
  /// Goes on through lone silent steps, if those are hidden.
  Position settle(Position position) const;
  Position start() const;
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
       llvm::function_ref<Error(const trace::Action &, const Position &)>
           arrive = {});
  Snapshot snapshot(const Position &position) const;
  /// Says that nothing more can be shown, and why.
  Error showEnd(const Position &position);

  void comment(const Twine &text) { writeComment(text, out()); }
  /// Keeps the lines in their place among diagnostics.
  void flush() { out().flush(); }
  raw_ostream &out() { return file.stream(); }
  bool hasFailed() const { return file.hasFailed(); }

  sem::Simulator &simulator;
  const sem::SilentSteps silentSteps;
  /// At the prompt, a long state takes several lines, and hidden silent steps
  /// are told too.
  bool isAtPrompt = false;

private:
  void showTape(const Position &position);

  OutputFile &file;
  uint64_t mostWork;
  /// A machine has none.
  std::unique_ptr<sem::Narrator> narrator;
};

} // namespace rtmpi::driver
