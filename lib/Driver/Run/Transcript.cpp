#include "Driver/Run/Transcript.h"

#include "Driver/Run/StoryText.h"
#include "IR/Spelling.h"
#include "Semantics/Story/Tellers.h"
#include "Support/Counted.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::driver;
using sem::SilentRun;
using sem::SilentSteps;

static constexpr unsigned actionWidth = 15, lineWidth = 80;
static constexpr size_t mostMeetingsTold = 8;

Transcript::Transcript(sem::Simulator &simulator, SilentSteps silentSteps,
                       OutputFile &file)
    : silentSteps(silentSteps), simulator(simulator), file(file),
      mostWork(SilentRun::mostWork(simulator.limits())) {
  if (const sem::Program *code = simulator.system().narratedCode())
    narrator.emplace(*code, simulator.system().universe);
}

void Transcript::pass(Position &position, const sem::Leg &leg) {
  position.stepCount += leg.stepCount;
  position.situation = leg.target;
  if (!narrator)
    return;
  std::string meeting =
      narrator->follow(position.named, leg.action, leg.target.state,
                       simulator.spellNames(leg.target));
  if (meeting.empty() ||
      !(isAtPrompt || leg.isProgress || silentSteps == SilentSteps::Shown))
    return;
  if (++position.meetingCount > mostMeetingsTold)
    position.meetings.erase(position.meetings.begin());
  position.meetings.push_back(std::move(meeting));
}

Position Transcript::settle(Position position) const {
  if (silentSteps == SilentSteps::Shown)
    return position;
  SilentRun run = simulator.settle(position.situation, mostWork);
  position.stepCount += run.countedSteps();
  position.end = run.end;
  return position;
}

Position Transcript::start() {
  Position position{simulator.start()};
  if (narrator)
    position.named = narrator->start();
  return settle(std::move(position));
}

Snapshot Transcript::snapshot(const Position &position) const {
  if (narrator)
    return narrator->portray(position.named).draw();
  return *simulator.portray(position.situation).picture;
}

void driver::writeAction(const trace::Event &action, raw_ostream &out) {
  out << llvm::left_justify(trace::spell(action), actionWidth) << ' ';
}

void driver::writeComment(const Twine &text, raw_ostream &out) {
  out << "// ";
  // A quoted name may hold a line break, which would end the comment.
  for (char c : text.str()) {
    if (c == '\n' || c == '\r')
      out << (c == '\n' ? "\\n" : "\\r");
    else
      out << c;
  }
  out << '\n';
}

void Transcript::show(const Position &position, unsigned column) {
  if (!narrator)
    return comment(simulator.portray(position.situation).lines.front());
  // The width is the same in every column, so a state has one layout.
  size_t width = lineWidth - actionWidth - StringRef(" // ").size();
  unsigned indent = 0;
  for (const std::string &line : narrator->portray(position.named)
                                     .describe(isAtPrompt ? width : SIZE_MAX))
    writeComment(line, out().indent(std::exchange(indent, column)));
}

void Transcript::showMeetings(Position &position, unsigned column) {
  std::vector<std::string> lines = std::exchange(position.meetings, {});
  if (uint64_t untold = std::exchange(position.meetingCount, 0) - lines.size())
    lines.insert(lines.begin(),
                 "after " + counted(untold, "silent step") + ":");
  for (const std::string &line : lines) {
    comment(line);
    out().indent(column);
  }
}

Expected<Position> Transcript::show(
    Position position, const sem::Path &path,
    llvm::function_ref<Error(const trace::Event &, const Position &)> arrive) {
  Position last = position;
  for (const sem::Leg &leg : path) {
    pass(position, leg);
    if (!leg.isProgress && silentSteps == SilentSteps::Hidden)
      continue;
    simulator.reserveNames(leg.action);
    showMeetings(position);
    // The path itself takes the lone silent steps that this runs through.
    last = settle(position);
    writeAction(leg.action, out());
    show(last, actionWidth + 1);
    if (Error error = arrive ? arrive(leg.action, last) : Error::success())
      return error;
  }
  return last;
}

size_t Transcript::retake(Position &position, ArrayRef<trace::Event> actions,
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
    writeAction(actions[i], out());
    show(position, actionWidth + 1);
  }
  return comments.size();
}

void Transcript::showTape(const Position &position) {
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
        (counts.empty() ? " is blank" : " holds " + llvm::join(counts, ", ")));
  }
}

Error Transcript::showEnd(const Position &position) {
  sem::StepList steps;
  if (Error error = simulator.findSteps(position.situation, steps))
    return error;
  std::string after = " after " + counted(position.stepCount, "step");
  if (position.isUnfinished())
    comment("not halted" + after);
  else if (position.end == SilentRun::End::Cycle)
    comment("never halts: in a cycle of silent steps" + after);
  else if (!steps.empty() && !simulator.hasOriginalHalted(position.situation))
    comment("only silent steps are possible" + after);
  else
    comment("halted" + after);
  if (simulator.isMachine())
    showTape(position);
  flush();
  return position.isUnfinished()
             ? SilentRun::explain(position.end, simulator.limits())
             : Error::success();
}
