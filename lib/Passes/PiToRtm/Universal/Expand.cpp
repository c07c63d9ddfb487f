// The one subroutine: takes an alternative one level further down.

#include "Passes/PiToRtm/Universal/ControlBuilder.h"

using namespace rtmpi;
using namespace rtmpi::universal;

void ControlBuilder::defineExpand() {
  SymbolSet symbols =
      t.inUse | t.focuses | t.sender | t.suspect | t.trial | t.probe;
  Label match = b.label(), restrict = b.label(), unfold = b.label();
  Label done = b.label();
  b.passing(symbols, [&] {
    b.place(expand.entry);
    b.fragment("expand",
               "Expand: copies an alternative to the end of the tape, behind "
               "a marker that says where to return.");
    b.moveOnto(right, {{t.alternative.first}});
    b.mark(t.cursor);
    b.seek(right, blank);
    b.store(expand.marker);
    b.move(right);
    b.write(t.seen);
    b.unmarkNext(left, t.marked(t.cursor, t.alternative.first));
    copy(t.alternative, t.cursor);
    b.scan(right, t.focuses);
    crossFocus(right);
    b.on({{t.prefixes, done},
          {t.eq | t.ne, match},
          {t.restrict, restrict},
          {t.bang | t.call, unfold}});
    b.place(match);
    b.fragment("match", "Expand: a match that fails leaves nothing.");
    testMatch(done);
    b.jump(unfold);
    b.place(restrict);
    b.fragment("restrict",
               "Expand: a restriction gives its call the least numbers that "
               "no private name has.");
    fillSlotsWithNewNames();
    b.place(unfold);
    unfoldCall();
    b.place(done);
    b.fragment("return", "Expand: returns to the marker.");
    b.scan(right, blank);
    b.seek(left, t.focuses);
    b.jump(expand.returns);
  });
}

/// The head starts on the operator, and ends in the focus before its call.
void ControlBuilder::testMatch(Label fails) {
  Label same = b.label(), different = b.label(), holds = b.label();
  b.seek(right, t.value.first);
  b.mark(t.cursor);
  b.seek(right, t.value.first);
  b.mark(t.needle);
  b.seek(left, t.marked(t.cursor, t.value.first));
  b.passing(t.value.cells() | t.call, [&] {
    compare(t.value, Names::Distinguish, different, same, different);
    for (auto [outcome, passing] : {std::pair(same, t.eq), {different, t.ne}}) {
      b.place(outcome);
      b.seek(left, t.eq | t.ne);
      b.on({{passing, holds}, {t.eq | t.ne, fails}});
    }
  });
  b.place(holds);
}

/// The head starts on the operator, and ends on the call.
void ControlBuilder::fillSlotsWithNewNames() {
  b.forEach(right, t.slot, t.call, [&] {
    b.write(t.seen);
    b.step("number", [&] { appendUnusedNumber(); });
    b.scan(right, t.focuses);
  });
}

/// The head ends on `state`.
void ControlBuilder::appendUnusedNumber() {
  SymbolSet equal = t.marked(t.cursor, t.priv | t.digits);
  b.replaceNext(right, blank, t.priv);
  b.loop([&](Label unused) {
    findEqual(t.priv, {t.priv, t.state, blank, left});
    b.unmark();
    b.seekAny(left, {{t.state, unused}, {equal}});
    b.unmark();
    b.forEach(left, equal, t.state, [&] { b.unmark(); });
    b.seek(right, blank);
    b.seek(left, t.priv);
    // Adds one to the number, which ends the tape.
    b.loop([&](Label done) {
      auto finishWith = [&](Symbol digit) {
        b.write(digit);
        b.jump(done);
      };
      b.moveOnto(right, {{blank, [&] { finishWith(t.zero); }},
                         {t.zero, [&] { finishWith(t.one); }},
                         {t.one, b.writing(t.zero)}});
    });
    b.seek(left, t.priv);
  });
}

/// The head starts in the focus, not behind its call, and ends on `state` or in
/// the code.
void ControlBuilder::unfoldCall() {
  b.passing(b.passable() | t.code, [&] {
    b.fragment("lookup", "Expand: finds the definition that is called.");
    b.scan(right, t.call, t.alternative.cells());
    findEqual(t.call, {t.def, blank, t.state, right});
    b.unmark();
    b.unmarkNext(left, t.marked(t.cursor, t.def | t.digits));
    b.fragment(
        "unfold",
        "Expand: appends its body, with arguments in place of variables.");
    b.loop([&](Label copied) {
      b.moveOnto(right, {{t.def | t.state, copied},
                         {t.variable, [&] { appendArgument(); }},
                         {t.component.cells(),
                          [&] { copyCell(t.component.cells(), t.cursor); }}});
    });
    b.scan(right, t.state);
  });
}

/// The head starts on a variable, and ends on its last cell. A needle moves on
/// by one argument for each 1.
void ControlBuilder::appendArgument() {
  SymbolSet inVariable = t.marked(t.cursor, t.variable | t.one);
  SymbolSet atArgument = t.marked(t.needle, t.value.first);
  b.step("argument", [&] {
    b.mark(t.cursor);
    b.seek(right, t.focuses);
    b.seek(right, t.call, t.alternative.cells() | t.seen);
    b.loop([&](Label counted) {
      b.seek(right, t.value.first, t.digits);
      b.mark(t.needle);
      b.unmarkNext(left, inVariable);
      b.moveOnto(right, {{t.one}, {t.code | t.state, counted}});
      b.mark(t.cursor);
      b.unmarkNext(right, atArgument);
    });
    b.moveOnto(left, {{t.variable | t.one}});
    b.mark(t.cursor);
    b.unmarkNext(right, atArgument);
    b.passing(b.passable() - t.def - t.variable,
              [&] { copy(t.value, t.needle); });
    b.unmarkNext(left, inVariable);
  });
}
