#include "Passes/PiToRtm/Universal/ControlBuilder.h"

using namespace rtmpi;
using namespace rtmpi::universal;

ControlBuilder::ControlBuilder(Builder &builder, const Tape &tape,
                               size_t longestTuple, size_t longestOutput)
    : b(builder), t(tape), carried(b.addRegister("c")), expand(b.declare()),
      genStart(b.label()), abortStep(b.label()), fire(b.label()),
      channel(b.addRegister("a")), guess(b.addRegister("z")),
      spare(b.addRegister("w")), verdict(b.addRegister("verdict")),
      longestOutput(longestOutput) {
  while (objects.size() < longestTuple)
    objects.push_back(b.addRegister("y" + std::to_string(objects.size() + 1)));
}

void ControlBuilder::build() {
  Label commit = b.label();
  b.place(commit);
  tidy();

  b.place(genStart);
  generate();

  SymbolSet inStep =
      t.inUse | t.walking | t.meeting | t.sender | t.first | t.extruded;
  b.place(fire);
  b.fragment("fire",
             "Exec: the step has been taken. The prefixes give way to their "
             "continuations, and extruded names become free.");
  b.passing(inStep, [&] { fireFocuses(); });
  b.jump(commit);

  b.place(abortStep);
  b.fragment(
      "abort",
      "Exec: abort. Erases the work area and restores the state, so that "
      "no choice is final before the action.");
  b.passing(inStep | t.probe | t.probing, [&] { undoWork(); });
  b.jump(genStart);

  defineExpand();
}

void ControlBuilder::enterFocus() {
  b.move(right);
  b.move(right);
}

void ControlBuilder::leaveFocus() {
  b.move(left);
  b.move(left);
}
