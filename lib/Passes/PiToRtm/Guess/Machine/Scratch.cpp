// The instructions that compare. Each name in the scratch area is followed by a
// partner, at first the same name. Zipping two strings leaves the left one with
// the right one's names as partners, so α-equivalence, substitution and free
// names all become questions about the pairs in one string.

#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

/// Moves the head from the routine that is running to one of `goal` in the
/// scratch area, which holds only `contents`.
void Fragments::enterScratch(SymbolSet goal, SymbolSet contents) {
  b.seek(right, t.end, t.beforeInference | t.derivation);
  if (!goal.contains(t.end))
    b.seek(right, goal, contents);
}

/// The head starts on `first` or in the scratch area, and ends on `end`. Right
/// of the start are only `contents`; left of it may be `behind` too.
void Fragments::clearScratch(Symbol first, SymbolSet contents,
                             SymbolSet behind) {
  b.on({{first, [&] { b.move(right); }}, {contents | blank}});
  b.scan(right, blank, contents);
  b.wipe(left, t.end, contents | behind);
}

// The right string is taken off the end, and a cursor goes back through the
// left. A difference is only noted, so that every pair of signs has a rule that
// can fire.
void Fragments::zip() {
  SymbolSet signs = (t.term - t.name) | t.partner;
  SymbolSet contents = t.term | t.partner | t.wrong;
  SymbolSet atCursor = t.marked(t.cursor, signs);
  Symbol atEnd = t.marked(t.cursor, t.end);
  auto giveUp = [&] {
    b.unmark();
    b.jump(failInScratch);
  };
  auto differ = b.writing(t.wrong);
  enterScratch(t.separator, t.term | t.partner);
  b.loop([&](Label taken) {
    b.seek(left, signs | t.end, t.name);
    b.mark(t.cursor);
    b.seek(right, blank, contents | t.separator);
    b.moveOnto(left, {{t.separator, taken}, {signs}});
    b.load(carried);
    b.write(blank);
    b.onHeld(carried,
             {{t.partner, [&] { b.replace(left, t.name, blank); }}, {signs}});
    b.seekAny(left, {{atEnd, giveUp}, {atCursor}}, contents | t.separator);
    b.onOrder(
        carried, differ, [&] { b.store(carried); }, differ);
  });
  b.write(blank);
  b.seekAny(left, {{atCursor, giveUp}, {atEnd}}, contents);
  b.unmark();
  b.seekAny(right, {{t.wrong, failInScratch}, {blank}}, contents);
  b.move(left);
}

/// The head starts on the marked partner of a binder. Puts a cursor on the
/// operator or bracket behind its scope, unless the tape ends there, and ends
/// where it started.
void Fragments::findScope() {
  Label found = b.label();
  Symbol binder = t.marked(t.done, t.partner), opened = t.marked(t.done, t.lp);
  SymbolSet contents = t.term | t.partner | t.hit | t.wrong;
  auto lookBack = [&](SymbolSet here, Block ifOpen) {
    b.mark(t.cursor);
    b.seekAny(left, {{binder, found}, {opened, ifOpen}}, contents);
    b.unmarkNext(right, t.marked(t.cursor, here), contents);
  };
  b.moveOnto(right, {{t.rp}});
  b.loop([&](Label) {
    b.seekAny(right,
              {{t.lp, [&] { b.mark(t.done); }},
               {t.rp, [&] { lookBack(t.rp, [&] { b.unmark(); }); }},
               {t.operators, [&] { lookBack(t.operators, nullptr); }},
               {blank,
                [&] {
                  b.seek(left, binder, contents);
                  b.jump(found);
                }}},
              contents);
  });
  b.place(found);
}

/// The head starts on the partner of a binder (x, y), and goes right to one of
/// `stops`. A pair with x must have y. If `isStrict`, one with y must have x as
/// well.
void Fragments::resolvePairs(bool isStrict, SymbolSet passed, SymbolSet stops) {
  auto replacePair = [&](Symbol symbol) {
    return [this, symbol] {
      b.write(symbol);
      b.replace(left, t.name, symbol);
    };
  };
  auto onPartner = [&](Block same, Block different) {
    b.moveOnto(right, {{t.partner}});
    b.onName(y, same, different);
  };
  b.load(y);
  b.write(t.hit);
  b.moveOnto(left, {{t.name}});
  b.load(x);
  b.write(t.hit);
  b.loop([&](Label stopped) {
    b.seekAny(right, {{stops, stopped}, {t.name}}, passed);
    b.onName(
        x, [&] { onPartner(replacePair(t.hit), replacePair(t.wrong)); },
        [&] {
          if (isStrict)
            onPartner(replacePair(t.wrong), nullptr);
        });
  });
}

/// Binders are taken from right to left, so an inner one claims its names
/// first.
void Fragments::resolve() {
  SymbolSet contents = t.term | t.partner | t.separator | t.loose;
  SymbolSet scopeEnds = t.marked(t.cursor, t.rp | t.operators);
  enterScratch(blank, contents);
  b.move(left);
  b.loop([&](Label resolved) {
    b.scanAny(left, {{t.end, resolved}, {t.rp}}, contents | t.hit | t.wrong);
    b.moveOnto(left, {{t.nil | t.rp | t.hit},
                      {t.partner, [&] {
                         b.mark(t.done);
                         findScope();
                         resolvePairs(/*isStrict=*/true,
                                      t.term | t.hit | t.wrong,
                                      scopeEnds | blank);
                         b.on({{scopeEnds, [&] { b.unmark(); }}, {blank}});
                         b.move(left);
                       }}});
  });
}

void Fragments::testEqual() {
  SymbolSet signs = (t.term - t.name) | t.hit | t.loose;
  enterScratch(blank, signs | t.name | t.partner | t.wrong);
  b.loop([&](Label cleared) {
    b.wipe(left, t.end | t.wrong | t.partner, signs);
    b.on({{t.end, cleared}, {t.wrong, failInScratch}, {t.partner}});
    b.load(x);
    b.write(blank);
    b.moveOnto(left, {{t.name}});
    b.onName(x, b.writing(blank), failInScratch);
  });
}

void Fragments::testAbsent() {
  Label absent = b.label();
  SymbolSet contents = t.term | t.partner | t.hit;
  enterScratch(t.end, {});
  b.moveOnto(right, {{t.separator, absent}, {t.name}});
  b.load(x);
  b.loop([&](Label) {
    b.seekAny(right, {{blank, absent}, {t.name}}, contents | t.separator);
    b.onName(x, failInScratch);
  });
  b.place(absent);
  clearScratch(t.separator, contents, t.separator);
}

void Fragments::runScratch(Instruction instruction) {
  SymbolSet beforeBinder = t.name | t.partner | t.lp;
  switch (instruction) {
  case Instruction::Zip:
    return zip();
  case Instruction::Resolve:
    return resolve();
  case Instruction::Loosen:
    enterScratch(t.rp, beforeBinder);
    return b.write(t.loose);
  case Instruction::Substitute:
    enterScratch(t.loose, beforeBinder);
    b.moveOnto(left, {{t.partner}});
    resolvePairs(/*isStrict=*/false,
                 t.term | t.partner | t.hit | t.wrong | t.loose, blank);
    return b.move(left);
  case Instruction::Equal:
    return testEqual();
  default:
    return testAbsent();
  }
}
