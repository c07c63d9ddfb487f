// Routines on strings of cells. Each is built in place, and scans over the
// builder's passable symbols. The *end* of the tape is the first blank on the
// right.

#include "Passes/PiToRtm/Universal/ControlBuilder.h"

#include "llvm/ADT/MapVector.h"

using namespace rtmpi;
using namespace rtmpi::universal;

void ControlBuilder::copyCell(SymbolSet cells, Mark mark) {
  b.load(carried);
  b.mark(mark);
  b.seek(right, blank);
  b.store(carried);
  b.unmarkNext(left, t.marked(mark, cells));
}

void ControlBuilder::copy(StringKind kind, Mark mark) {
  b.on({{kind.first}});
  b.loop([&](Label done) {
    copyCell(kind.cells(), mark);
    b.moveOnto(right, {{kind.rest}, {b.passable(), done}});
  });
}

/// Moves the mark under the head to the string's next cell, if there is one.
/// Either way the head ends on the mark.
void ControlBuilder::advance(StringKind kind, Mark mark, Block ifAdvanced,
                             Block ifEnded) {
  b.unmark();
  b.moveOnto(right,
             {{kind.rest,
               [&] {
                 b.mark(mark);
                 ifAdvanced();
               }},
              {b.passable() | blank | t.marked(t.needle, kind.cells()), [&] {
                 b.moveOnto(left, {{kind.cells()}});
                 b.mark(mark);
                 ifEnded();
               }}});
}

void ControlBuilder::compare(StringKind kind, Names names, Label less,
                             Label equal, Label greater) {
  SymbolSet atCursor = t.marked(t.cursor, kind.cells());
  SymbolSet atNeedle = t.marked(t.needle, kind.cells());
  // Each exit starts on the cursor; outcomes with one label share an exit.
  llvm::MapVector<NodeId, Label> exits;
  auto leave = [&](Label outcome) {
    b.jump(exits.insert({outcome.node, b.label()}).first->second);
  };
  auto differ = [&](Label outcome) {
    b.seek(left, atCursor);
    leave(outcome);
  };
  auto advanceLeft = [&](Block ifAdvanced, Label ifEnded) {
    b.seek(left, atCursor);
    advance(kind, t.cursor, ifAdvanced, [&] { leave(ifEnded); });
  };

  b.loop([&](Label) {
    b.load(carried);
    b.seek(right, atNeedle);
    b.onOrder(
        carried, [&] { differ(less); }, nullptr, [&] { differ(greater); });
    if (names == Names::Distinguish)
      b.onName(carried, nullptr, [&] { differ(less); });
    advance(
        kind, t.needle, [&] { advanceLeft([] {}, less); },
        [&] { advanceLeft([&] { leave(greater); }, equal); });
  });
  for (auto [outcome, exit] : exits) {
    b.place(exit);
    b.unmark();
    b.unmarkNext(right, atNeedle);
    b.jump({&b, outcome});
  }
}

// One cell at a time is taken out of the right string, and the left one ripples
// into its place. The cursor travels with the left string's first cell.
void ControlBuilder::swap(StringKind kind) {
  SymbolSet atCursor = t.marked(t.cursor, kind.first);
  b.loop([&](Label done) {
    b.load(carried);
    b.seek(left, atCursor);
    b.loop([&](Label shifted) {
      b.exchange(carried);
      b.moveOnto(right,
                 {{kind.rest}, {t.marked(t.needle, kind.cells()), shifted}});
    });
    b.store(carried);
    b.moveOnto(right, {{kind.rest, [&] { b.mark(t.needle); }},
                       {b.passable() | blank, done}});
  });
  b.unmarkNext(left, atCursor);
  b.seek(left, kind.first);
}

/// Keeps the candidates whose next digit is the one carried; a carried blank
/// stands for the end of the number.
void ControlBuilder::advanceCandidates(const Haystack &haystack) {
  SymbolSet cells = haystack.head | t.digits;
  SymbolSet others = (b.passable() | haystack.end) - t.digits;
  auto keep = [&] {
    b.mark(t.cursor);
    b.move(right);
  };
  auto keepIfLast = [&] {
    b.moveOnto(left, {{cells}});
    keep();
  };
  auto keepIfEqual = [&] { b.onOrder(carried, nullptr, keep, nullptr); };
  auto atEnd = [&] { b.on({{t.digits}, {others, keepIfLast}}); };
  auto atDigit = [&] { b.on({{t.digits, keepIfEqual}, {others}}); };
  b.loop([&](Label swept) {
    b.scan(right, t.marked(t.cursor, cells) | haystack.end);
    b.on({{haystack.end, swept}, {b.passable()}});
    b.unmark();
    b.move(right);
    b.onHeld(carried, {{blank, atEnd}, {t.digits, atDigit}});
  });
}

// All candidates are compared at once, a digit in each sweep.
void ControlBuilder::findEqual(Symbol needleHead, Haystack haystack) {
  SymbolSet atNeedle = t.marked(t.needle, needleHead | t.digits);
  SymbolSet atCursor = t.marked(t.cursor, haystack.head | t.digits);
  b.mark(t.needle);
  b.passing(b.passable() | atNeedle | atCursor, [&] {
    b.seek(left, haystack.start);
    b.forEach(right, haystack.head, haystack.end, [&] { b.mark(t.cursor); });
    b.seek(haystack.towardsNeedle, atNeedle);
    b.loop([&](Label done) {
      advance(
          {needleHead, t.digits}, t.needle, [&] { b.load(carried); },
          [&] { b.set(carried, blank); });
      b.seek(left, haystack.start);
      b.move(right);
      advanceCandidates(haystack);
      b.onHeld(carried, {{blank, done}, {t.digits}});
      b.seek(haystack.towardsNeedle, atNeedle);
    });
    b.seek(haystack.towardsNeedle, atNeedle);
  });
}

void ControlBuilder::squeeze() {
  SymbolSet cells = b.passable() - t.pad;
  b.seek(right, t.pad | blank);
  b.loop([&](Label done) {
    b.scanAny(right, {{blank, done}, {cells}}, t.pad);
    b.load(carried);
    b.write(t.pad);
    b.seek(left, cells, t.pad);
    b.move(right);
    b.store(carried);
    b.move(right);
  });
  b.wipe(left, cells, t.pad);
  b.move(right);
}

void ControlBuilder::eraseBackTo(SymbolSet marker) {
  b.scan(right, blank);
  b.wipe(left, marker, b.passable());
  b.write(blank);
}
