// The rules of Luttik and Yang's Table 1, as routines that Check runs.
//
// A routine is a list of instructions. They copy parts of one inference into a
// scratch area, set signs between them, and test what results. A term is always
// copied as a unit, with the brackets that it needs as an operand.

#include "Passes/PiToRtm/Guess/Machine/Fragments.h"

using namespace rtmpi;
using namespace rtmpi::guess;

namespace {

using enum Instruction;

/// A transition of the inference, counted back from the conclusion.
struct Item {
  Code start() const {
    return distance == 0 ? Code(Home) : Code{Item{distance - 1}.start(), Back};
  }
  Code source() const { return {start(), Copy, More, Release}; }
  Code action() const { return {start(), Skip, Copy, Release}; }
  Code target() const { return {start(), Skip, Skip, Copy, More, Release}; }
  Code channel() const { return {start(), Skip, NextName, CopyName}; }
  Code object() const { return {start(), Skip, NextName, NextName, CopyName}; }

  unsigned distance;
};

constexpr Item conclusion{0}, premise{1}, first{2}, second{1};

Code premises(unsigned count) { return {Item{count}.start(), Alone}; }

/// The operands of the conclusion's source, each with the bracket on its side.
Code leftOperand() { return {Home, Copy, Release}; }
Code rightOperand() { return {Home, Operator, Copy, Release}; }
/// The name that the conclusion's source restricts, if it is a restriction.
Code restricted() { return {Home, NextName, CopyName}; }
/// The name that the conclusion's action binds, if any.
Code boundName() { return {Home, Skip, BoundName}; }

Code bracket(const Code &inner) { return {LeftParen, inner, RightParen}; }
Code parallel(const Code &left, const Code &right) {
  return bracket({left, Par, right});
}
Code restrict(const Code &name, const Code &body) {
  return {bracket({Nu, name}), body};
}

/// `excuse` takes out the pairs of names that may differ.
Code equal(const Code &left, const Code &right, const Code &excuse = {}) {
  return {left, Separator, right, Zip, excuse, Equal};
}
Code notFree(const Code &name, const Code &term) {
  return {name, Separator, term, Resolve, Absent};
}
Code notIn(const Code &name, const Code &names) {
  return {name, Separator, names, Absent};
}

Code keepsAction() { return equal(conclusion.action(), premise.action()); }
Code keepsTarget() { return equal(conclusion.target(), premise.target()); }
Code sourceIs(const Code &term) { return equal(conclusion.source(), term); }
Code targetIs(const Code &term) { return equal(conclusion.target(), term); }
Code isInput(Item item) {
  return equal(item.action(), {item.channel(), item.object()});
}

enum Side : uint8_t { Left, Right };

/// The conclusion's source, with `operand` on one side and `op` between.
Code withOperand(Side side, Instruction op, const Code &operand) {
  if (side == Left)
    return {LeftParen, operand, op, rightOperand()};
  return {leftOperand(), op, operand, RightParen};
}

Code sum(Side side) {
  return {premises(1), sourceIs(withOperand(side, Plus, premise.source())),
          keepsAction(), keepsTarget()};
}

Code par(Side side) {
  return {premises(1), sourceIs(withOperand(side, Par, premise.source())),
          targetIs(withOperand(side, Par, premise.target())), keepsAction(),
          notFree(boundName(), side == Left ? rightOperand() : leftOperand())};
}

/// Two premises that communicate, silently. They stand side by side, or are two
/// copies of a replicated term.
Code communicate(Item sender, Item receiver, bool extrudes,
                 bool areCopies = false) {
  Code source = areCopies ? Code{sourceIs({Bang, first.source()}),
                                 sourceIs({Bang, second.source()})}
                          : sourceIs(parallel(first.source(), second.source()));
  Code object = extrudes ? bracket(receiver.object()) : receiver.object();
  Code both = parallel(first.target(), second.target());
  if (extrudes)
    both = restrict(receiver.object(), both);
  return {premises(2),
          source,
          equal(conclusion.action(), Tau),
          isInput(receiver),
          equal(sender.action(), {Bar, receiver.channel(), object}),
          targetIs(areCopies ? parallel(both, conclusion.source()) : both),
          extrudes ? notFree(receiver.object(), receiver.source()) : Code()};
}

} // namespace

std::vector<Routine> guess::allRoutines() {
  Code tau{premises(0), equal(conclusion.action(), Tau),
           sourceIs({Tau, Dot, conclusion.target()})};
  Code output{premises(0),
              equal(conclusion.action(),
                    {Bar, conclusion.channel(), conclusion.object()}),
              sourceIs({conclusion.action(), Dot, conclusion.target()})};
  // x(y).P is compared with x(z).P', where each free y must face a z.
  Code received{conclusion.channel(), bracket(conclusion.object()), Dot,
                conclusion.target()};
  Code input{
      premises(0), isInput(conclusion),
      equal(conclusion.source(), received, {Loosen, Resolve, Substitute})};
  Code alpha{premises(1), equal(conclusion.source(), premise.source(), Resolve),
             keepsAction(), keepsTarget()};
  Code restriction{premises(1),
                   sourceIs(restrict(restricted(), premise.source())),
                   targetIs(restrict(restricted(), premise.target())),
                   keepsAction(), notIn(restricted(), conclusion.action())};
  Code open{premises(1),
            sourceIs(restrict(restricted(), premise.source())),
            equal(premise.action(), {Bar, premise.channel(), restricted()}),
            equal(conclusion.action(),
                  {Bar, premise.channel(), bracket(restricted())}),
            keepsTarget(),
            notIn(restricted(), premise.channel())};
  // The paper's rules for replication have no side conditions. Without them an
  // extruded name could be one that is free in another summand, and capture it.
  Code replication{premises(1), sourceIs({Bang, premise.source()}),
                   keepsAction(),
                   targetIs(parallel(premise.target(), conclusion.source())),
                   notFree(boundName(), premise.source())};
  return {{"tau", "Tau", tau},
          {"out", "Out", output},
          {"inp", "Inp", input},
          {"alpha", "Alpha", alpha},
          {"sum_l", "Sum-l", sum(Left)},
          {"sum_r", "Sum-r", sum(Right)},
          {"par_l", "Par-l", par(Left)},
          {"par_r", "Par-r", par(Right)},
          {"res", "Res", restriction},
          {"open", "Open", open},
          {"rep_act", "Rep-act", replication},
          {"comm_l", "Comm-l", communicate(first, second, false)},
          {"comm_r", "Comm-r", communicate(second, first, false)},
          {"close_l", "Close-l", communicate(first, second, true)},
          {"close_r", "Close-r", communicate(second, first, true)},
          {"rep_comm", "Rep-comm", communicate(first, second, false, true)},
          {"rep_close", "Rep-close", communicate(first, second, true, true)},
          {"root", "the root", equal({Process, Copy, Release}, leftOperand())}};
}
