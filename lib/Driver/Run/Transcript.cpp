#include "Driver/Run/Transcript.h"

#include "IR/Spelling.h"
#include "Semantics/Process/Display/Narrator.h"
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
    : simulator(simulator), silentSteps(silentSteps), file(file),
      mostWork(SilentRun::mostWork(simulator.limits())) {
  if (const sem::Program *code = simulator.system().narratedCode())
    narrator =
        std::make_unique<sem::Narrator>(*code, simulator.system().universe);
}

Transcript::~Transcript() = default;

void Transcript::pass(Position &position, const sem::Leg &leg) const {
  position.stepCount += leg.stepCount;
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

Position Transcript::after(Position position, const sem::Leg &leg) const {
  pass(position, leg);
  position.situation = leg.target;
  return settle(std::move(position));
}

Position Transcript::start() const {
  Position position{simulator.start()};
  if (narrator)
    position.named = narrator->start();
  return settle(std::move(position));
}

Snapshot Transcript::snapshot(const Position &position) const {
  if (narrator)
    return narrator->draw(position.named);
  return *simulator.portray(position.situation).picture;
}

void driver::writeAction(const trace::Action &action, raw_ostream &out) {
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
  for (const std::string &line :
       narrator->describe(position.named, isAtPrompt ? width : SIZE_MAX))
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

void Transcript::show(const trace::Action &action, Position &position) {
  showMeetings(position);
  writeAction(action, out());
  show(position, actionWidth + 1);
}

Position Transcript::show(Position position, const sem::Path &path) {
  Position last = position;
  for (const sem::Leg &leg : path) {
    if (!leg.isProgress && silentSteps == SilentSteps::Hidden) {
      pass(position, leg);
      continue;
    }
    simulator.reserveNames(leg.action);
    last = after(position, leg);
    show(leg.action, last);
    // The path itself takes the lone silent steps that `after` has run through.
    uint64_t stepCount = position.stepCount + leg.stepCount;
    position = last;
    position.stepCount = stepCount;
  }
  return last;
}

void Transcript::showTape(const Position &position) {
  std::map<std::string, size_t> symbols;
  simulator.forEachCell(position.situation, [&](auto tag, auto names) {
    if (tag)
      ++symbols[spellRtmTerm(*tag, names)];
  });
  std::vector<std::string> counts;
  for (const auto &[symbol, count] : symbols)
    counts.push_back(std::to_string(count) + " of " + symbol);
  comment(counts.empty() ? "the tape is blank"
                         : "the tape holds " + llvm::join(counts, ", "));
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
