// What `rtmpi run` prints: an action on each line, and all else as comments, so
// that a transcript is also a trace.

#pragma once

#include "Driver/Outputs.h"
#include "IR/Spelling.h"
#include "Semantics/Process/Display/Narrator.h"
#include "Semantics/Story/Story.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

namespace rtmpi::driver {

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
             raw_ostream &out)
      : silentSteps(silentSteps), simulator(simulator), out(out),
        mostWork(sem::SilentRun::mostWork(simulator.limits())) {
    if (const sem::Program *code = simulator.system().narratedCode())
      narrator.emplace(*code, simulator.system().universe);
  }

  /// Takes one leg, and notes who met in it.
  void pass(Position &position, const sem::Leg &leg) {
    position.stepCount += leg.stepCount;
    position.situation = leg.target;
    if (!narrator)
      return;
    std::string meeting =
        narrator->follow(position.named, leg.action, leg.target.state,
                         simulator.spellNames(leg.target));
    if (meeting.empty() || !(isAtPrompt || leg.isProgress ||
                             silentSteps == sem::SilentSteps::Shown))
      return;
    if (++position.meetingCount > mostMeetingsTold)
      position.meetings.erase(position.meetings.begin());
    position.meetings.push_back(std::move(meeting));
  }

  /// Goes on through lone silent steps, if those are hidden.
  Position settle(Position position) const {
    if (silentSteps == sem::SilentSteps::Shown)
      return position;
    sem::SilentRun run = simulator.settle(position.situation, mostWork);
    position.stepCount += run.countedSteps();
    position.end = run.end;
    return position;
  }

  Position start() {
    Position position{simulator.start()};
    if (narrator)
      position.named = narrator->start();
    return settle(std::move(position));
  }

  /// Makes `settle` and `start` give up on a long silent run sooner.
  void hurry() { mostWork = mostWork / 16 + 1; }

  /// Shows the state, on a line where `column` characters are already written.
  void show(const Position &position, unsigned column = 0) {
    if (!narrator)
      return comment(simulator.portray(position.situation).lines.front());
    // The width is the same in every column, so a state has one layout.
    size_t width = lineWidth - actionWidth - StringRef(" // ").size();
    unsigned indent = 0;
    for (const std::string &line : narrator->portray(position.named)
                                       .describe(isAtPrompt ? width : SIZE_MAX))
      writeComment(line, out.indent(std::exchange(indent, column)));
  }

  /// Says who took the silent steps that led to `position`, and forgets them.
  /// The next line starts at `column` again.
  void showMeetings(Position &position, unsigned column = 0) {
    std::vector<std::string> lines = std::exchange(position.meetings, {});
    if (uint64_t untold =
            std::exchange(position.meetingCount, 0) - lines.size())
      lines.insert(lines.begin(),
                   "after " + counted(untold, "silent step") + ":");
    for (const std::string &line : lines) {
      comment(line);
      out.indent(column);
    }
  }

  /// Shows the actions of `path` and where each leads, and returns the last
  /// place. It calls `arrive` after each action, and fails only if that does.
  Expected<Position>
  show(Position position, const sem::Path &path,
       llvm::function_ref<Error(const trace::Event &, const Position &)>
           arrive = {}) {
    Position last = position;
    for (const sem::Leg &leg : path) {
      pass(position, leg);
      if (!leg.isProgress && silentSteps == sem::SilentSteps::Hidden)
        continue;
      simulator.reserveNames(leg.action);
      showMeetings(position);
      // The path itself takes the lone silent steps that this runs through.
      last = settle(position);
      writeAction(leg.action, out);
      show(last, actionWidth + 1);
      if (Error error = arrive ? arrive(leg.action, last) : Error::success())
        return error;
    }
    return last;
  }

  /// Takes the steps of a story for as long as `comments` fit them, and returns
  /// how many it took. Only with `shows` does it write anything.
  size_t retake(Position &position, ArrayRef<trace::Event> actions,
                ArrayRef<StringRef> comments, bool shows) {
    position = {simulator.start()};
    if (narrator)
      position.named = narrator->start(/*keepsCopies=*/true);
    if (shows)
      show(position);
    for (size_t i = 0; i < comments.size(); ++i) {
      trace::Deed deed = readDeed(comments[i]);
      if (narrator
              ? !narrator->retake(position.named, actions[i], deed)
              : !sem::retake(simulator, position.situation, actions[i], deed))
        return i;
      if (!shows)
        continue;
      if (narrator && actions[i].isSilent())
        comment(deed.text);
      writeAction(actions[i], out);
      show(position, actionWidth + 1);
    }
    return comments.size();
  }

  Snapshot snapshot(const Position &position) const {
    if (narrator)
      return narrator->portray(position.named).draw();
    return *simulator.portray(position.situation).picture;
  }

  /// Says that nothing more can be shown, and why.
  Error showEnd(const Position &position) {
    sem::StepList steps;
    if (Error error = simulator.findSteps(position.situation, steps))
      return error;
    std::string after = " after " + counted(position.stepCount, "step");
    if (position.isUnfinished())
      comment("not halted" + after);
    else if (position.end == sem::SilentRun::End::Cycle)
      comment("never halts: in a cycle of silent steps" + after);
    else if (!steps.empty() && !simulator.hasOriginalHalted(position.situation))
      comment("only silent steps are possible" + after);
    else
      comment("halted" + after);
    if (simulator.isMachine())
      showTape(position);
    flush();
    return position.isUnfinished()
               ? sem::SilentRun::explain(position.end, simulator.limits())
               : Error::success();
  }

  void comment(const Twine &text) { writeComment(text, out); }
  /// Keeps the lines in their place among diagnostics.
  void flush() { out.flush(); }

  const sem::SilentSteps silentSteps;
  /// At the prompt, a long state takes several lines, and hidden silent steps
  /// are told too.
  bool isAtPrompt = false;

private:
  void showTape(const Position &position) {
    std::map<size_t, std::map<std::string, size_t>> symbols;
    size_t tapeCount = simulator.forEachCell(
        position.situation, [&](size_t tape, auto tag, auto names) {
          if (tag)
            ++symbols[tape][spellRtmTerm(*tag, names)];
        });
    for (size_t tape = 0; tape < tapeCount; ++tape) {
      std::vector<std::string> counts;
      for (const auto &[symbol, count] : symbols[tape])
        counts.push_back(std::to_string(count) + " of " + symbol);
      comment(
          (tapeCount == 1 ? "the tape" : "tape " + std::to_string(tape + 1)) +
          (counts.empty() ? " is blank"
                          : " holds " + llvm::join(counts, ", ")));
    }
  }

  static constexpr size_t lineWidth = 80, mostMeetingsTold = 8;
  sem::Simulator &simulator;
  raw_ostream &out;
  uint64_t mostWork;
  /// A machine has none.
  std::optional<sem::Narrator> narrator;
};

} // namespace rtmpi::driver
