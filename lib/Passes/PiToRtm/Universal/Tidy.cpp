// Leaves the tape holding just the new state. Finitely many process states must
// give finitely many tapes, so nothing that is dead may stay.

#include "Passes/PiToRtm/Universal/ControlBuilder.h"

using namespace rtmpi;
using namespace rtmpi::universal;

/// The head starts and ends on the end.
void ControlBuilder::tidy() {
  b.loop([&](Label settled) {
    b.fragment("compact",
               "Tidy: drops the components that are used up, and closes the "
               "gaps.");
    b.passing(t.inUse | t.pad, [&] { dropTaken(); });
    b.passing(t.atRest | t.work, [&] {
      b.passing(b.passable() | t.pad, [&] {
        b.seek(left, t.state);
        squeeze();
      });
      b.seek(left, t.work | t.state);
    });
    b.on({{t.state, settled}, {t.work}});
    b.passing(t.inUse | t.suspect, [&] { settleWork(); });
  });
  b.fragment(
      "sort",
      "Tidy: sorts the components, so that their order does not multiply "
      "the configurations.");
  b.passing(t.atRest, [&] { sortComponents(); });
}

/// Pads out the taken components, and ends on the end.
void ControlBuilder::dropTaken() {
  SymbolSet boundary = t.par | t.work | blank;
  b.seek(left, t.state);
  b.loop([&](Label dropped) {
    b.scanAny(right, {{blank, dropped}, {t.taken}});
    b.loop([&](Label padded) {
      b.write(t.pad);
      b.moveOnto(right, {{boundary, padded}, {b.passable()}});
    });
  });
}

/// The head starts and ends on `work`, which it pads out.
void ControlBuilder::settleWork() {
  SymbolSet boundary = t.par | t.taken | blank;
  Label next = b.label(), test = b.label(), keep = b.label(), drop = b.label();
  Label done = b.label(), settled = b.label();
  auto decide = [&](Label label, Symbol symbol) {
    b.place(label);
    b.scan(left, t.suspect);
    b.write(symbol);
    b.jump(next);
  };
  b.fragment(
      "settle",
      "Tidy: goes through the new components. One that has a prefix stays. A "
      "lone call, match or restriction gives way to what it expands to.");
  b.place(next);
  b.seekAny(right, {{blank, done}, {t.par}});
  b.write(t.suspect);
  b.seekAny(right, {{t.prefixes, keep}, {boundary}});
  b.seek(left, t.suspect);
  b.move(right);
  b.seekAny(right, {{t.alt | t.bang, test}, {boundary}});
  b.replaceNext(left, t.alt, t.seen);
  b.call(expand, t.settling);
  b.write(t.taken);
  decide(drop, t.taken);
  decide(keep, t.par);
  b.place(done);
  b.replaceNext(left, t.work, t.pad);
  b.jump(settled);
  b.place(test);
  b.fragment("test", "Tidy: any other sum or replication stays only if a trial "
                     "expansion reaches a prefix.");
  testForLife(keep, drop);
  b.place(settled);
}

/// The head starts in the suspect, and ends on it.
void ControlBuilder::testForLife(Label alive, Label dead) {
  Label decided = b.label();
  auto conclude = [&](Symbol symbol) {
    b.set(verdict, symbol);
    b.jump(decided);
  };
  b.passing(b.passable() | t.trial | t.testing, [&] {
    b.replaceNext(right, blank, t.trial);
    b.loop([&](Label) {
      SymbolSet boundary = t.par | t.taken | t.trial;
      b.seek(left, t.suspect);
      b.seekAny(
          right,
          {{t.alt},
           {boundary, [&] {
              b.scan(right, t.trial);
              b.seekAny(right, {{blank, [&] { conclude(t.taken); }}, {t.alt}});
            }}});
      b.write(t.seen);
      b.call(expand, t.testing);
      b.write(t.taken);
      crossFocus(right);
      b.on({{t.prefixes, [&] { conclude(t.par); }}, {t.alternative.first}});
    });
    b.place(decided);
    eraseBackTo(t.trial);
  });
  b.onHeld(verdict, {{t.taken, [&] { b.leave(left, dead); }}, {t.par}});
  b.loop([&](Label) {
    b.seekAny(left, {{t.suspect, alive}, {t.seen, b.writing(t.alt)}});
  });
}

/// A gnome sort, which is quick as only the last few are out of place. Starts
/// on `state`, and ends on the end.
void ControlBuilder::sortComponents() {
  Label next = b.label(), check = b.label(), misplaced = b.label();
  Label sorted = b.label();
  b.place(next);
  b.seekAny(right, {{blank, sorted}, {t.par}});

  b.place(check);
  b.mark(t.needle);
  b.seekAny(left, {{t.par}, {t.state, [&] {
                               b.unmarkNext(right, t.marked(t.needle, t.par));
                               b.jump(next);
                             }}});
  b.mark(t.cursor);
  b.step("compare",
         [&] { compare(t.component, Names::Ignore, next, next, misplaced); });

  b.place(misplaced);
  b.step("swap", [&] {
    b.scan(left, t.par);
    b.mark(t.needle);
    b.seek(left, t.par);
    b.mark(t.cursor);
    b.seek(right, t.marked(t.needle, t.par));
    swap(t.component);
  });
  b.jump(check);
  b.place(sorted);
}
