#include "Passes/PiToRtm/Builder/Routines.h"

using namespace rtmpi;
using namespace rtmpi::build;

static constexpr rtm::Move left = Builder::left, right = Builder::right;
static constexpr Symbol blank = Alphabet::blank;

SmallVector<Symbol> Digits::spell(size_t number) const {
  SmallVector<Symbol> digits;
  for (; number > 0; number = (number - 1) / 2)
    digits.push_back(number % 2 == 1 ? zero : one);
  return digits;
}

Routines::Routines(Builder &builder, Mark cursor, Mark needle)
    : b(builder), cursor(cursor), needle(needle),
      carried(builder.addRegister("c")) {}

void Routines::copyCell(SymbolSet cells, Mark mark) {
  b.load(carried);
  b.mark(mark);
  b.seek(right, blank);
  b.store(carried);
  b.seek(left, b.alphabet.marked(mark, cells));
  b.unmark();
}

void Routines::copy(StringKind kind, Mark mark) {
  b.on({{kind.first}});
  b.loop([&](Label done) {
    copyCell(kind.cells(), mark);
    b.move(right);
    b.on({{kind.rest}, {b.passable(), [&] { b.jump(done); }}});
  });
}

/// Moves the mark under the head to the string's next cell, if there is one.
/// Either way the head ends on the mark.
void Routines::advance(StringKind kind, Mark mark, Block ifAdvanced,
                       Block ifEnded) {
  b.unmark();
  b.move(right);
  b.on({{kind.rest,
         [&] {
           b.mark(mark);
           ifAdvanced();
         }},
        {b.passable() | blank | b.alphabet.marked(needle, kind.cells()), [&] {
           b.move(left);
           b.on({{kind.cells()}});
           b.mark(mark);
           ifEnded();
         }}});
}

void Routines::compare(StringKind kind, Names names, Outcomes outcomes) {
  SymbolSet atCursor = b.alphabet.marked(cursor, kind.cells());
  SymbolSet atNeedle = b.alphabet.marked(needle, kind.cells());
  // Each exit starts on the cursor; outcomes with one label share an exit.
  SmallVector<std::pair<NodeId, Label>, 3> exits;
  auto leave = [&](Label outcome) {
    auto *exit = llvm::find_if(
        exits, [&](const auto &each) { return each.first == outcome.node; });
    b.jump(exit != exits.end()
               ? exit->second
               : exits.emplace_back(outcome.node, b.label()).second);
  };
  auto differ = [&](Label outcome) {
    b.seek(left, atCursor);
    leave(outcome);
  };
  auto advanceLeft = [&](Block ifAdvanced, Label ifEnded) {
    b.seek(left, atCursor);
    advance(kind, cursor, ifAdvanced, [&] { leave(ifEnded); });
  };

  b.loop([&](Label) {
    b.load(carried);
    b.seek(right, atNeedle);
    b.onOrder(
        carried, [&] { differ(outcomes.less); }, nullptr,
        [&] { differ(outcomes.greater); });
    if (names == Names::Distinguish)
      b.onName(carried, nullptr, [&] { differ(outcomes.less); });
    advance(
        kind, needle, [&] { advanceLeft([] {}, outcomes.less); },
        [&] { advanceLeft([&] { leave(outcomes.greater); }, outcomes.equal); });
  });
  for (auto [outcome, exit] : exits) {
    b.place(exit);
    b.unmark();
    b.seek(right, atNeedle);
    b.unmark();
    b.jump({outcome});
  }
}

// One cell at a time is taken out of the right string, and the left one ripples
// into its place. The cursor travels with the left string's first cell.
void Routines::swap(StringKind kind) {
  SymbolSet atCursor = b.alphabet.marked(cursor, kind.first);
  b.loop([&](Label done) {
    b.load(carried);
    b.seek(left, atCursor);
    b.loop([&](Label shifted) {
      b.exchange(carried);
      b.move(right);
      b.on({{kind.rest}, {b.alphabet.marked(needle, kind.cells()), [&] {
                            b.jump(shifted);
                          }}});
    });
    b.store(carried);
    b.move(right);
    b.on({{kind.rest, [&] { b.mark(needle); }},
          {b.passable() | blank, [&] { b.jump(done); }}});
  });
  b.seek(left, atCursor);
  b.unmark();
  b.seek(left, kind.first);
}

/// Keeps the candidates whose next digit is the one carried; a carried blank
/// stands for the end of the number.
void Routines::advanceCandidates(Digits digits, const Haystack &haystack) {
  SymbolSet cells = haystack.head | digits.both();
  SymbolSet others = (b.passable() | haystack.end) - digits.both();
  auto keepIfLast = [&] {
    b.move(left);
    b.on({{cells}});
    b.mark(cursor);
    b.move(right);
  };
  auto keep = [&] {
    b.mark(cursor);
    b.move(right);
  };
  b.loop([&](Label swept) {
    b.scan(right, b.alphabet.marked(cursor, cells) | haystack.end);
    b.on({{haystack.end, [&] { b.jump(swept); }}, {b.passable()}});
    b.unmark();
    b.move(right);
    b.onHeld(carried,
             {{blank,
               [&] {
                 b.on({{digits.both()}, {others, keepIfLast}});
               }},
              {digits.both(), [&] {
                 b.on({{digits.both(),
                        [&] { b.onOrder(carried, nullptr, keep, nullptr); }},
                       {others}});
               }}});
  });
}

// All candidates are compared at once, a digit in each sweep.
void Routines::findEqual(Symbol needleHead, Digits digits, Haystack haystack) {
  SymbolSet atNeedle = b.alphabet.marked(needle, needleHead | digits.both());
  SymbolSet atCursor = b.alphabet.marked(cursor, haystack.head | digits.both());
  b.mark(needle);
  b.passing(b.passable() | atNeedle | atCursor, [&] {
    b.seek(left, haystack.start);
    b.forEach(right, haystack.head, haystack.end, [&] { b.mark(cursor); });
    b.seek(haystack.towardsNeedle, atNeedle);
    b.loop([&](Label done) {
      advance(
          {needleHead, digits.both()}, needle, [&] { b.load(carried); },
          [&] { b.set(carried, blank); });
      b.seek(left, haystack.start);
      b.move(right);
      advanceCandidates(digits, haystack);
      b.onHeld(carried, {{blank, [&] { b.jump(done); }}, {digits.both()}});
      b.seek(haystack.towardsNeedle, atNeedle);
    });
    b.seek(haystack.towardsNeedle, atNeedle);
  });
}

void Routines::increment(Digits digits) {
  b.loop([&](Label done) {
    b.move(right);
    auto finishWith = [&](Symbol digit) {
      b.write(digit);
      b.jump(done);
    };
    b.on({{blank, [&] { finishWith(digits.zero); }},
          {digits.zero, [&] { finishWith(digits.one); }},
          {digits.one, [&] { b.write(digits.zero); }}});
  });
}

void Routines::squeeze(Symbol pad) {
  SymbolSet cells = b.passable() - pad;
  b.seek(right, pad | blank);
  b.loop([&](Label done) {
    b.passing(pad, [&] { b.scan(right, cells | blank); });
    b.on({{blank, [&] { b.jump(done); }}, {cells}});
    b.load(carried);
    b.write(pad);
    b.passing(pad, [&] { b.seek(left, cells); });
    b.move(right);
    b.store(carried);
    b.move(right);
  });
  b.wipe(left, cells, pad);
  b.move(right);
}

void Routines::eraseBackTo(SymbolSet marker) {
  b.scan(right, blank);
  b.wipe(left, marker, b.passable());
  b.write(blank);
}
