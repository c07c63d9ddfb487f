// The instructions that fill the scratch area. The pointer is a cursor mark.
// Each starts in the routine, and ends anywhere right of `base`.

#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

void Fragments::runLiteral(Instruction instruction) {
  const Symbol signs[] = {t.bar,  t.lp,  t.rp, t.tau,  t.dot,
                          t.plus, t.par, t.nu, t.bang, t.separator};
  Symbol sign = signs[static_cast<size_t>(instruction)];
  b.replaceNext(
      right, blank, sign,
      (t.beforeInference | t.derivation | t.end | t.partner | t.separator) -
          (sign == t.separator ? sign : SymbolSet()));
}

/// The head ends on what it has written.
void Fragments::appendCarried(SymbolSet passed) {
  b.seek(right, blank, passed | t.derivation | t.end | t.partner | t.separator);
  b.store(carried);
  auto addPartner = [&] {
    b.moveOnto(right, {{blank}});
    b.write(t.partner, carried);
  };
  b.onHeld(carried, {{t.name, addPartner}, {t.term}});
}

/// The head starts on the pointer. The first cell that is no part of a term
/// gets it, but the brackets that a wide delimiter stands for are copied too.
void Fragments::copyPart() {
  Label next = b.label(), copied = b.label();
  SymbolSet wideStarts = t.wideOpen | t.wideTo,
            wideEnds = t.wideDash | t.wideClose;
  b.on({{t.marked(t.cursor, wideStarts), appendSign(t.lp)},
        {t.marked(t.cursor, t.transition | t.base)}});
  b.place(next);
  b.unmark();
  b.moveOnto(right, {{(t.transition - t.opens) | t.hash}});
  b.load(carried);
  b.mark(t.cursor);
  b.onHeld(carried, {{wideEnds, appendSign(t.rp)},
                     {t.term},
                     {t.transition | t.hash, copied}});

  b.place(copyOn);
  appendCarried(t.hash);
  SymbolSet goesOn = t.marked(t.cursor, t.term | t.tops | wideStarts);
  b.seekAny(left, {{goesOn, next}, {t.marked(t.cursor, wideEnds)}},
            t.derivation | t.hash | t.end | t.partner | t.separator);
  b.place(copied);
}

void Fragments::runPointer(Instruction instruction) {
  Label next = b.label();
  // The head ends on the pointer, which is still marked.
  auto findPointer = [&](SymbolSet places) {
    b.seek(right, t.marked(t.cursor, places), t.beforeInference | t.so);
  };
  auto takePointer = [&](SymbolSet places) {
    findPointer(places);
    b.unmark();
  };
  auto findPremise = [&](Label ifFound, Label ifNone) {
    takePointer(t.opens);
    b.seekAny(left, {{t.opens, ifFound}, {t.doneLb, ifNone}},
              t.transition | t.so | t.pad);
    b.place(next);
  };
  auto moveTo = [&](SymbolSet from, SymbolSet wanted, SymbolSet failing,
                    SymbolSet passed) {
    takePointer(from);
    b.seekAny(right, {{wanted}, {failing, fail}}, passed - wanted);
    b.mark(t.cursor);
  };
  switch (instruction) {
  case Instruction::Home:
    b.seek(right, t.so, t.beforeInference);
    b.moveOnto(right, {{t.opens}});
    return b.mark(t.cursor);
  case Instruction::Process:
    b.moveOnto(right, {{t.base}});
    return b.mark(t.cursor);
  case Instruction::Back:
    findPremise(next, fail);
    return b.mark(t.cursor);
  case Instruction::Alone:
    return findPremise(fail, next);
  case Instruction::Skip:
    return moveTo(t.opens | t.dashes, t.dashes | t.tos, {}, t.term | t.tops);
  case Instruction::Operator:
    return moveTo(t.opens, t.tops, t.dash, t.term);
  case Instruction::NextName:
    return moveTo(t.opens | t.dashes | t.name, t.name, t.dashes | t.tos,
                  t.term | t.tops);
  case Instruction::Copy:
    findPointer(t.opens | t.dashes | t.tos | t.tops | t.base);
    return copyPart();
  case Instruction::More:
    findPointer(t.tops | t.dash | t.close);
    return b.on({{t.marked(t.cursor, t.topPlus), appendSign(t.plus)},
                 {t.marked(t.cursor, t.topPar), appendSign(t.par)},
                 {t.marked(t.cursor, t.dash | t.close)}});
  case Instruction::Release:
    return takePointer(t.dashes | t.tos | t.closes | t.tops | t.hash);
  case Instruction::CopyName:
    findPointer(t.name);
    b.load(carried);
    b.unmark();
    b.place(nameLoaded);
    return appendCarried({});
  default:
    takePointer(t.dashes);
    b.seekAny(right, {{t.wideTo, resume}, {t.lp}}, t.bar | t.name | t.tau);
    b.moveOnto(right, {{t.name}});
    b.load(carried);
    return b.jump(nameLoaded);
  }
}
