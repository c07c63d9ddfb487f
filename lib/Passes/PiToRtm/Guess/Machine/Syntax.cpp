// Steps 1 and 2 of Check. What is regular is checked in one pass; brackets are
// matched from each closing one back to the nearest that is still open.

#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

/// Moves on, and rejects unless the head is then on one of `wanted`.
void Fragments::expect(SymbolSet wanted, SymbolSet possible) {
  b.moveOnto(right, {{wanted}, {possible, reject}});
}

/// The head ends on `end`, with all square brackets marked as done.
void Fragments::checkTree() {
  SymbolSet any = t.guessable | t.end;
  Label opened = b.label(), concluding = b.label(), regular = b.label();
  b.nameState(checkState);
  b.on({{blank}});
  b.replace(left, t.hash, t.end);
  b.seek(left, t.hash, t.guessable);

  expect(t.lb, any);
  b.place(opened);
  b.moveOnto(right, {{t.lb, opened}, {t.so}, {any, reject}});
  b.place(concluding);
  b.seek(right, t.rb | t.lb | t.so | t.end, t.term | t.delimiters);
  b.on({{t.rb}, {any, reject}});
  b.moveOnto(
      right,
      {{t.lb, opened}, {t.so, concluding}, {t.end, regular}, {any, reject}});
  b.place(regular);
  b.step("balance", [&] {
    SymbolSet inner = t.term | t.delimiters | t.so | t.doneLb | t.doneRb;
    b.seek(left, t.hash, t.guessable);
    b.loop([&](Label rootClosed) {
      b.seekAny(right, {{t.end, reject}, {t.rb}}, inner | t.lb);
      b.mark(t.done);
      // The first bracket is open until the root closes.
      b.seek(left, t.lb, inner);
      b.mark(t.done);
      b.moveOnto(left, {{t.hash, rootClosed}, {t.lb | t.doneRb}});
    });
    b.seekAny(right, {{t.rb, reject}, {t.end}}, inner | t.lb);
  });
}

/// Each ∴ is followed by ⟨ - > ⟩ in this order. Starts and ends on `end`.
void Fragments::checkDelimiters() {
  SymbolSet stops = t.delimiters | t.doneRb;
  b.seek(left, t.hash, t.term | t.delimiters | t.so | t.doneLb | t.doneRb);
  b.loop([&](Label checked) {
    b.seekAny(right, {{t.end, checked}, {t.so}}, t.doneLb);
    expect(t.open, t.term | stops);
    for (Symbol next : {t.dash, t.to, t.close})
      b.seekAny(right, {{next}, {stops, reject}}, t.term);
    expect(t.doneRb, t.term | stops);
  });
}

/// The head starts on `end`, and ends on the first `#`.
void Fragments::checkTransitions() {
  SymbolSet brackets = t.doneLb | t.doneRb;
  SymbolSet marks = t.marked(t.done, t.lp | t.rp | t.operators);
  Label next = b.label(), term = b.label(), action = b.label(),
        checked = b.label();
  b.step("order", [&] { checkDelimiters(); });
  b.seek(left, t.hash, t.term | t.delimiters | t.so | brackets);
  b.place(next);
  b.seekAny(right, {{t.end, checked}, {t.open}}, brackets | t.so);
  b.place(term);
  b.step("term", [&] { checkTerm(action, next); });
  b.place(action);
  b.step("action", [&] { checkAction(); });
  b.jump(term);

  b.place(checked);
  b.loop([&](Label unmarked) {
    b.seekAny(left, {{t.hash, unmarked}, {marks}},
              (t.transition | t.so | brackets) - t.operators);
    b.unmark();
  });
}

/// The head starts on the delimiter before a term, and leaves from the one
/// behind it.
void Fragments::checkTerm(Label atDash, Label atClose) {
  SymbolSet any = t.term | t.dash | t.close;
  Label unit = b.label(), onUnit = b.label(), after = b.label();
  auto binder = [&] {
    expect(t.name, any);
    expect(t.rp, any);
    b.mark(t.done);
  };
  auto output = [&] {
    for (Symbol next : {t.name, t.name, t.dot})
      expect(next, any);
  };
  auto input = [&] {
    expect(t.lp, any);
    b.mark(t.done);
    binder();
    expect(t.dot, any);
  };
  auto groupOrRestriction = [&] {
    b.moveOnto(right, {{t.nu}, {any, onUnit}});
    b.moveOnto(left, {{t.lp}});
    b.mark(t.done);
    b.move(right);
    binder();
  };

  b.place(unit);
  b.move(right);
  b.place(onUnit);
  b.on({{t.nil, after},
        {t.bang},
        {t.tau, [&] { expect(t.dot, any); }},
        {t.bar, output},
        {t.name, input},
        {t.lp, groupOrRestriction},
        {any, reject}});
  b.jump(unit);

  b.place(after);
  b.moveOnto(right, {{t.operators, unit},
                     {t.rp,
                      [&] {
                        closeGroup();
                        b.jump(after);
                      }},
                     {t.dash | t.close},
                     {any, reject}});
  finishTerm();
  b.on({{t.dashes, atDash}, {t.closes, atClose}});
}

/// What a scan passes in units that have been checked.
static SymbolSet insideUnits(const Tape &t) {
  SymbolSet structure = t.lp | t.rp | t.operators;
  return (t.term - structure) | t.marked(t.done, structure);
}

/// A group has exactly one operator of its own. Starts and ends on its `)`.
void Fragments::closeGroup() {
  SymbolSet stops = t.operators | t.lp | t.open | t.to;
  b.mark(t.cursor);
  for (SymbolSet wanted : {t.operators, SymbolSet(t.lp)}) {
    b.seekAny(left, {{wanted}, {stops, reject}}, insideUnits(t));
    b.mark(t.done);
  }
  b.seek(right, t.marked(t.cursor, t.rp), insideUnits(t));
  b.mark(t.done);
}

/// A term has at most one operator of its own, which becomes a `top`. Starts
/// and ends on the delimiter behind it.
void Fragments::finishTerm() {
  SymbolSet stops = t.operators | t.lp | t.open | t.to;
  Symbol atDash = t.marked(t.cursor, t.dash),
         atClose = t.marked(t.cursor, t.close);
  // A whole term has no brackets around it.
  auto rejectGroup = [&] {
    Symbol opened = t.marked(t.done, t.lp);
    SymbolSet starts = t.nil | t.bang | t.tau | t.bar | t.name | opened;
    b.moveOnto(right, {{opened, [&] { expect(t.nu, starts); }}, {starts}});
    b.unmarkNext(right, atDash | atClose, insideUnits(t));
  };
  auto widen = [&] {
    b.on({{t.plus, b.writing(t.topPlus)}, {t.par, b.writing(t.topPar)}});
    b.seek(left, stops, insideUnits(t));
    b.on({{t.open, b.writing(t.wideOpen)},
          {t.to, b.writing(t.wideTo)},
          {stops, reject}});
    b.seekAny(
        right,
        {{atDash, b.writing(t.wideDash)}, {atClose, b.writing(t.wideClose)}},
        insideUnits(t) | t.tops);
  };
  b.mark(t.cursor);
  b.seek(left, stops, insideUnits(t));
  b.on({{t.lp, reject}, {t.open | t.to, rejectGroup}, {t.operators, widen}});
}

/// The head starts on the delimiter before an action, and ends on the one
/// behind it.
void Fragments::checkAction() {
  SymbolSet any = t.term | t.to;
  auto output = [&] {
    expect(t.name, any);
    expect(t.name | t.lp, any);
    b.on({{t.name}, {t.lp, [&] {
                       expect(t.name, any);
                       expect(t.rp, any);
                     }}});
  };
  b.moveOnto(right, {{t.tau},
                     {t.name, [&] { expect(t.name, any); }},
                     {t.bar, output},
                     {any, reject}});
  expect(t.to, any);
}
