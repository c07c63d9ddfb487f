// Gen: chooses a prefix, and for a communication a second one.

#include "Passes/PiToRtm/Universal/ControlBuilder.h"

using namespace rtmpi;
using namespace rtmpi::universal;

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
    b.moveOnto(right, {{t.priv, meet}, {t.name, [&] {
                                          b.choose({output, meet});
                                        }}});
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
    enterFocus();
    b.on({{wanted, found},
          {t.bang,
           [&] { // !P leaves itself behind.
             b.move(left);
             b.write(t.alt);
             b.move(left);
             b.write(t.par);
           }},
          {t.alternative.first - t.prefixes, [&] {
             leaveFocus();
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
      b.moveOnto(right, {{wanted,
                          [&] {
                            b.choose({chosen, nullptr});
                          }},
                         {t.alternative.first}});
    });
    b.move(left);
    b.write(t.seen);
  });
}

void ControlBuilder::communicate() {
  b.fragment("meet",
             "Gen: the prefix sends. Walks down to one that receives, in the "
             "state or in what the first walk left.");
  b.seek(left, t.walking);
  b.write(t.sender);
  walk(t.meeting, t.in);
  b.fragment("channel", "Gen: the two prefixes must have the same channel.");
  Label same = b.label();
  b.moveOnto(right, {{t.value.first}});
  b.mark(t.needle);
  b.seek(left, t.sender);
  b.seek(right, t.value.first);
  b.mark(t.cursor);
  compare(t.value, Names::Distinguish, {abortStep, same, abortStep});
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
  auto backToObject = [&] {
    b.seek(left, t.marked(t.cursor, t.value.first));
    b.unmark();
  };
  b.seek(left, t.sender);
  b.seek(right, t.value.first);
  b.move(right);
  b.loop([&](Label passed) {
    b.scan(right, t.value.first | t.call);
    b.on({{t.call, passed}, {t.value.first}});
    b.mark(t.cursor);
    findSlot();
    b.on({{t.slot}, {t.call, [&] {
                       backToObject();
                       b.jump(abortStep);
                     }}});
    b.write(t.seen);
    backToObject();
    copy(t.value, t.cursor);
  });
  findSlot();
  b.on({{t.slot, abortStep}, {t.call}});
}
