// The tape of Luttik and Yang, section 3.1, with the paper's names t, l, r, u.
//
// A symbol d is a tuple of one length for the whole tape: a tag, and as many
// names as the widest symbol holds. The tape only passes these on. Its protocol
// is read<d>, write(e), and left or right, over and over.
//
// Invariant: at most one handshake is enabled, also after lowering to the core
// calculus, where each call under a prefix is a handshake of its own. So no
// prefix is followed by two calls, and the head waits for a cell that it has
// written to come back. Otherwise each cell could lag behind independently, and
// the state space would be exponential in the length of the tape.

#include "Passes/RtmToPi/TermBuilder.h"

using namespace rtmpi;
using namespace rtmpi::pi;
using namespace rtmpi::rtm2pi;

using Names = SmallVector<NameId>;

static Names blankRoles(TermBuilder &b, unsigned width) {
  return width == 0 ? Names{b.role("blank")}
                    : Names{b.role("blank"), b.role("pad")};
}

static DefinitionId defineCell(TermBuilder &b, unsigned width) {
  DefinitionId cell = b.declare("Cell");
  auto [t, l, r, u] = b.roles("t", "l", "r", "u");
  Names d = b.symbolRoles("d", width), e = b.symbolRoles("e", width);
  TermId update = b.input(u, e, b.call(cell, join({t, l, r, u}, e)));
  b.define(cell, join({t, l, r, u}, d),
           b.output(u, d, b.output(t, join({l, r, u}, d), update)),
           "A cell (C) has an address, those of its left and right neighbours, "
           "an update channel and a\nsymbol. It confirms the symbol, hands "
           "itself to the head, and takes a new symbol.");
  return cell;
}

/// The cell that a generator becomes, beside the next generator.
static void defineGrowth(TermBuilder &b, DefinitionId growth,
                         DefinitionId generator, DefinitionId cell, bool isLeft,
                         unsigned width) {
  auto [t, l, r, u] = b.roles("t", "l", "r", "u");
  Names ofCell = join({t, l, r, u}, b.symbolRoles("d", width));
  Names blank = blankRoles(b, width);
  TermId next = b.call(generator, join({isLeft ? l : r, t}, blank));
  TermId written = b.call(cell, ofCell);
  b.define(growth, join(ofCell, blank),
           isLeft ? b.parallel({next, written}) : b.parallel({written, next}),
           "");
}

static DefinitionId defineGenerator(TermBuilder &b, DefinitionId cell,
                                    rtm::Move side, unsigned width) {
  bool isLeft = side == rtm::Move::Left;
  DefinitionId generator = b.declare(isLeft ? "BlankLeft" : "BlankRight");
  DefinitionId growth = b.declare(isLeft ? "GrowLeft" : "GrowRight");
  auto [t, l, r, u] = b.roles("t", "l", "r", "u");
  Names e = b.symbolRoles("e", width), blank = blankRoles(b, width);
  TermId update =
      b.input(u, e, b.call(growth, join(join({t, l, r, u}, e), blank)));
  Names offered{l, r, u, blank.front()};
  offered.append(width, blank.back());
  b.define(generator, join({t, isLeft ? r : l}, blank),
           b.restrict({isLeft ? l : r, u}, b.output(t, offered, update)),
           isLeft ? "The left end (B_l) acts as a blank cell. Once written, it "
                    "is a cell with a new end beside it."
                  : "The right end (B_r) does the same.");
  defineGrowth(b, growth, generator, cell, isLeft, width);
  return generator;
}

static DefinitionId defineHead(TermBuilder &b, unsigned width) {
  DefinitionId head = b.declare("Head");
  auto [t, l, r, u] = b.roles("t", "l", "r", "u");
  Names d = b.symbolRoles("d", width), e = b.symbolRoles("e", width);
  Names ok = b.symbolRoles("ok", width);
  HeadChannels channels = b.headChannels();
  TermId move =
      b.sum({b.input(channels.left, {}, b.call(head, channels.after(l))),
             b.input(channels.right, {}, b.call(head, channels.after(r)))});
  TermId write =
      b.input(channels.write, e, b.output(u, e, b.input(u, ok, move)));
  b.define(head, channels.after(t),
           b.input(t, join({l, r, u}, d), b.output(channels.read, d, write)),
           "The head (H) fetches a cell, and lets the control read it, write "
           "it and move on.");
  return head;
}

TermId rtm2pi::buildTape(TermBuilder &builder, ArrayRef<NameId> blank,
                         unsigned width, const HeadChannels &channels) {
  DefinitionId cell = defineCell(builder, width);
  DefinitionId leftEnd = defineGenerator(builder, cell, rtm::Move::Left, width);
  DefinitionId rightEnd =
      defineGenerator(builder, cell, rtm::Move::Right, width);
  DefinitionId head = defineHead(builder, width);

  DefinitionId tape = builder.declare("Tape");
  auto [l, r] = builder.roles("l", "r");
  Names empty = blankRoles(builder, width);
  HeadChannels own = builder.headChannels();
  TermId parts = builder.parallel({builder.call(leftEnd, join({l, r}, empty)),
                                   builder.call(rightEnd, join({r, l}, empty)),
                                   builder.call(head, own.after(r))});
  builder.define(tape, own.after(empty), builder.restrict({l, r}, parts),
                 "A blank tape is just its two ends, with the head on one.");
  return builder.call(tape, channels.after(blank));
}
