// The tape of Luttik and Yang, section 3.1, with the paper's names t, l, r, u.
//
// Invariant: at most one handshake is enabled, also after lowering to the core
// calculus, where each call under a prefix is a handshake of its own. So no
// prefix is followed by two calls, and the head waits for a cell that it has
// written to come back. Otherwise each cell could lag behind independently, and
// the state space would be exponential in the length of the tape.

#include "Passes/RtmToPi/Tape.h"

using namespace rtmpi;
using namespace rtmpi::pi;
using namespace rtmpi::rtm2pi;

static DefinitionId defineCell(TermBuilder &b) {
  DefinitionId cell = b.declare("Cell");
  auto [t, l, r, u, d, e] = b.roles("t", "l", "r", "u", "d", "e");
  TermId update = b.input(u, e, b.call(cell, {t, l, r, u, e}));
  b.define(cell, {t, l, r, u, d},
           b.output(u, d, b.output(t, {l, r, u, d}, update)),
           "A cell (C) has an address, those of its left and right neighbours, "
           "an update channel and a\nsymbol. It confirms the symbol, hands "
           "itself to the head, and takes a new symbol.");
  return cell;
}

/// The cell that a generator becomes, beside the next generator.
static void defineGrowth(TermBuilder &b, DefinitionId growth,
                         DefinitionId generator, DefinitionId cell,
                         bool isLeft) {
  auto [t, l, r, u, d, blank] = b.roles("t", "l", "r", "u", "d", "blank");
  TermId next = b.call(generator, {isLeft ? l : r, t, blank});
  TermId written = b.call(cell, {t, l, r, u, d});
  b.define(growth, {t, l, r, u, d, blank},
           isLeft ? b.parallel({next, written}) : b.parallel({written, next}),
           "");
}

static DefinitionId defineGenerator(TermBuilder &b, DefinitionId cell,
                                    rtm::Move side) {
  bool isLeft = side == rtm::Move::Left;
  DefinitionId generator = b.declare(isLeft ? "BlankLeft" : "BlankRight");
  DefinitionId growth = b.declare(isLeft ? "GrowLeft" : "GrowRight");
  auto [t, l, r, u, e, blank] = b.roles("t", "l", "r", "u", "e", "blank");
  TermId update = b.input(u, e, b.call(growth, {t, l, r, u, e, blank}));
  TermId offer = b.output(t, {l, r, u, blank}, update);
  b.define(generator, {t, isLeft ? r : l, blank},
           b.restrict({isLeft ? l : r, u}, offer),
           isLeft ? "The left end (B_l) acts as a blank cell. Once written, it "
                    "is a cell with a new end beside it."
                  : "The right end (B_r) does the same.");
  defineGrowth(b, growth, generator, cell, isLeft);
  return generator;
}

static DefinitionId defineHead(TermBuilder &b) {
  DefinitionId head = b.declare("Head");
  auto [t, l, r, u, d, e, ok] = b.roles("t", "l", "r", "u", "d", "e", "ok");
  HeadChannels channels = b.headChannels();
  TermId move =
      b.sum({b.input(channels.left, {}, b.call(head, channels.after(l))),
             b.input(channels.right, {}, b.call(head, channels.after(r)))});
  TermId write =
      b.input(channels.write, e, b.output(u, e, b.input(u, ok, move)));
  b.define(head, channels.after(t),
           b.input(t, {l, r, u, d}, b.output(channels.read, d, write)),
           "The head (H) fetches a cell, and lets the control read it, write "
           "it and move on.");
  return head;
}

TermId rtm2pi::buildTape(TermBuilder &builder, NameId blank,
                         const HeadChannels &channels) {
  DefinitionId cell = defineCell(builder);
  DefinitionId leftEnd = defineGenerator(builder, cell, rtm::Move::Left);
  DefinitionId rightEnd = defineGenerator(builder, cell, rtm::Move::Right);
  DefinitionId head = defineHead(builder);

  DefinitionId tape = builder.declare("Tape");
  auto [l, r, empty] = builder.roles("l", "r", "blank");
  HeadChannels own = builder.headChannels();
  TermId parts = builder.parallel({builder.call(leftEnd, {l, r, empty}),
                                   builder.call(rightEnd, {r, l, empty}),
                                   builder.call(head, own.after(r))});
  builder.define(tape, own.after(empty), builder.restrict({l, r}, parts),
                 "A blank tape is just its two ends, with the head on one.");
  return builder.call(tape, channels.after(blank));
}
