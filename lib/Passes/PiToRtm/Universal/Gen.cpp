// The main loop, and Gen: chooses a prefix, and for a communication a second.

#include "Passes/PiToRtm/Universal/ControlBuilder.h"

using namespace rtmpi;
using namespace rtmpi::universal;

void ControlBuilder::build(size_t longestTuple) {
  while (objects.size() < longestTuple)
    objects.push_back(b.addRegister("y" + std::to_string(objects.size() + 1)));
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

void ControlBuilder::generate() {
  Label input = b.label(), output = b.label(), meet = b.label();
  b.passing(t.inUse | t.walking, [&] {
    b.fragment("gen",
               "Gen: opens a work area, and walks down to any prefix of the "
               "state.");
    b.scan(right, blank);
    b.write(t.work);
    walk(t.walking, t.prefixes);
    b.on({{t.silent, fire}, {t.in, input}, {t.out}});
    auto either = [&] { b.choose({output, meet}); };
    b.moveOnto(right, {{t.priv, meet}, {t.name, either}});
    b.place(meet);
    b.passing(b.passable() | t.sender | t.meeting, [&] { communicate(); });
    b.place(output);
    executeOutput();
    b.place(input);
    executeInput();
  });
}

/// The head starts right of `state`, and ends on the prefix in a new focus.
/// What the walk passes on the way down stays in the work area as components.
void ControlBuilder::walk(Symbol focus, SymbolSet wanted) {
  b.seek(left, t.state);
  b.loop([&](Label found) {
    pick(wanted | (t.alternative.first - t.prefixes));
    b.call(expand, focus);
    crossFocus(right);
    // !P leaves itself behind.
    b.on({{wanted, found},
          {t.bang, [&] { makeComponent(); }},
          {t.alternative.first - t.prefixes, [&] {
             crossFocus(left);
             b.write(t.taken);
           }}});
  });
}

/// Takes any component right of the head, and ends on any of its alternatives
/// that starts with one of `wanted`.
void ControlBuilder::pick(SymbolSet wanted) {
  b.step("component", [&] {
    b.loop([&](Label chosen) {
      b.seekAny(right, {{blank, abortStep}, {t.par}});
      b.choose({chosen, nullptr});
    });
  });
  b.write(t.taken);
  b.step("summand", [&] {
    SymbolSet boundary = (b.passable() | blank) - t.component.rest;
    b.loop([&](Label chosen) {
      b.seekAny(right, {{boundary, abortStep}, {t.alt}});
      auto mayTake = [&] { b.choose({chosen, nullptr}); };
      b.moveOnto(right, {{wanted, mayTake}, {t.alternative.first}});
    });
    b.move(left);
    b.write(t.seen);
  });
}

void ControlBuilder::communicate() {
  b.fragment("meet",
             "Gen: the prefix sends. Walks down to one that receives, in the "
             "state or in what the first walk left.");
  b.replaceNext(left, t.walking, t.sender);
  walk(t.meeting, t.in);
  b.fragment("channel", "Gen: the two prefixes must have the same channel.");
  Label same = b.label();
  b.moveOnto(right, {{t.value.first}});
  b.mark(t.needle);
  b.seek(left, t.sender);
  b.seek(right, t.value.first);
  b.mark(t.cursor);
  compare(t.value, Names::Distinguish, abortStep, same, abortStep);
  b.place(same);
  b.fragment("pass",
             "Gen: each name sent fills a slot of the receiver, and becomes an "
             "argument of its call. The lengths must agree.");
  passObjects();
  b.jump(fire);
}

void ControlBuilder::passObjects() {
  auto findSlot = [&] {
    b.seek(right, t.meeting);
    b.seek(right, t.slot | t.call);
  };
  SymbolSet object = t.marked(t.cursor, t.value.first);
  b.seek(left, t.sender);
  b.seek(right, t.value.first);
  b.move(right);
  b.loop([&](Label passed) {
    b.scanAny(right, {{t.call, passed}, {t.value.first}});
    b.mark(t.cursor);
    findSlot();
    b.on({{t.slot}, {t.call, [&] {
                       b.unmarkNext(left, object);
                       b.jump(abortStep);
                     }}});
    b.write(t.seen);
    b.unmarkNext(left, object);
    copy(t.value, t.cursor);
  });
  findSlot();
  b.on({{t.slot, abortStep}, {t.call}});
}
