#include "Passes/PiToRtm/Guess/Machine/Rules.h"

using namespace rtmpi;
using namespace rtmpi::guess;

namespace {

using I = Instruction;

struct Code {
  Code() = default;
  Code(Instruction instruction) : list{instruction} {}
  Code(std::initializer_list<Code> parts) {
    for (const Code &part : parts)
      list.insert(list.end(), part.list.begin(), part.list.end());
  }

  std::vector<Instruction> list;
};

Code repeat(Instruction instruction, unsigned count) {
  Code code;
  code.list.assign(count, instruction);
  return code;
}

/// A transition of the inference, counted back from the conclusion.
struct Item {
  Code start() const { return {I::Home, repeat(I::Back, distance)}; }
  Code source() const { return {start(), I::Copy, I::More, I::Release}; }
  Code action() const { return {start(), I::Skip, I::Copy, I::Release}; }
  Code target() const {
    return {start(), I::Skip, I::Skip, I::Copy, I::More, I::Release};
  }
  Code channel() const { return {start(), I::Skip, I::NextName, I::CopyName}; }
  Code object() const {
    return {start(), I::Skip, I::NextName, I::NextName, I::CopyName};
  }

  unsigned distance;
};

constexpr Item conclusion{0}, premise{1}, first{2}, second{1};

Code premises(unsigned count) { return {Item{count}.start(), I::Alone}; }

/// The operands of the conclusion's source, each with the bracket on its side.
Code leftOperand() { return {I::Home, I::Copy, I::Release}; }
Code rightOperand() { return {I::Home, I::Operator, I::Copy, I::Release}; }
/// The name that the conclusion's source restricts, if it is a restriction.
Code restricted() { return {I::Home, I::NextName, I::CopyName}; }
/// The name that the conclusion's action binds, if any.
Code boundName() { return {I::Home, I::Skip, I::BoundName}; }

Code bracket(const Code &inner) { return {I::LeftParen, inner, I::RightParen}; }
Code parallel(const Code &left, const Code &right) {
  return bracket({left, I::Par, right});
}
Code restrict(const Code &name, const Code &body) {
  return {bracket({I::Nu, name}), body};
}

Code equal(const Code &left, const Code &right) {
  return {left, I::Separator, right, I::Zip, I::Equal};
}
Code notFree(const Code &name, const Code &term) {
  return {name, I::Separator, term, I::Resolve, I::Absent};
}
Code notIn(const Code &name, const Code &names) {
  return {name, I::Separator, names, I::Absent};
}

Code keepsAction() { return equal(conclusion.action(), premise.action()); }
Code keepsTarget() { return equal(conclusion.target(), premise.target()); }
Code sourceIs(const Code &term) { return equal(conclusion.source(), term); }
Code targetIs(const Code &term) { return equal(conclusion.target(), term); }
Code isInput(Item item) {
  return equal(item.action(), {item.channel(), item.object()});
}

Code tau() {
  return {premises(0), equal(conclusion.action(), I::Tau),
          sourceIs({I::Tau, I::Dot, conclusion.target()})};
}

Code output() {
  return {premises(0),
          equal(conclusion.action(),
                {I::Bar, conclusion.channel(), conclusion.object()}),
          sourceIs({conclusion.action(), I::Dot, conclusion.target()})};
}

/// x(y).P is compared with x(z).P', where each free y must face a z.
Code input() {
  return {premises(0),  isInput(conclusion),  conclusion.source(),
          I::Separator, conclusion.channel(), bracket(conclusion.object()),
          I::Dot,       conclusion.target(),  I::Zip,
          I::Loosen,    I::Resolve,           I::Substitute,
          I::Equal};
}

Code alpha() {
  return {premises(1),  conclusion.source(), I::Separator, premise.source(),
          I::Zip,       I::Resolve,          I::Equal,     keepsAction(),
          keepsTarget()};
}

enum class Side : uint8_t { Left, Right };

/// The conclusion's source, with `operand` on one side and `op` between.
Code withOperand(Side side, Instruction op, const Code &operand) {
  if (side == Side::Left)
    return {I::LeftParen, operand, op, rightOperand()};
  return {leftOperand(), op, operand, I::RightParen};
}

Code sum(Side side) {
  return {premises(1), sourceIs(withOperand(side, I::Plus, premise.source())),
          keepsAction(), keepsTarget()};
}

Code par(Side side) {
  return {premises(1), sourceIs(withOperand(side, I::Par, premise.source())),
          targetIs(withOperand(side, I::Par, premise.target())), keepsAction(),
          notFree(boundName(),
                  side == Side::Left ? rightOperand() : leftOperand())};
}

/// Two premises that communicate, silently.
Code handshake(Item sender, Item receiver, bool extrudes) {
  Code object = extrudes ? bracket(receiver.object()) : receiver.object();
  return {equal(conclusion.action(), I::Tau), isInput(receiver),
          equal(sender.action(), {I::Bar, receiver.channel(), object})};
}

Code bothTargets(Item receiver, bool extrudes) {
  Code both = parallel(first.target(), second.target());
  return extrudes ? restrict(receiver.object(), both) : both;
}

Code communicate(Item sender, Item receiver, bool extrudes) {
  return {premises(2), sourceIs(parallel(first.source(), second.source())),
          handshake(sender, receiver, extrudes),
          targetIs(bothTargets(receiver, extrudes)),
          extrudes ? notFree(receiver.object(), receiver.source()) : Code()};
}

Code restriction() {
  return {premises(1), sourceIs(restrict(restricted(), premise.source())),
          targetIs(restrict(restricted(), premise.target())), keepsAction(),
          notIn(restricted(), conclusion.action())};
}

Code open() {
  return {premises(1),
          sourceIs(restrict(restricted(), premise.source())),
          equal(premise.action(), {I::Bar, premise.channel(), restricted()}),
          equal(conclusion.action(),
                {I::Bar, premise.channel(), bracket(restricted())}),
          keepsTarget(),
          notIn(restricted(), premise.channel())};
}

// The paper's rules for replication have no side conditions. Without them an
// extruded name could be one that is free in another summand, and capture it.
Code replicate() {
  return {premises(1), sourceIs({I::Bang, premise.source()}), keepsAction(),
          targetIs(parallel(premise.target(), conclusion.source())),
          notFree(boundName(), premise.source())};
}

Code replicateTwice(bool extrudes) {
  return {
      premises(2),
      sourceIs({I::Bang, first.source()}),
      sourceIs({I::Bang, second.source()}),
      handshake(first, second, extrudes),
      targetIs(parallel(bothTargets(second, extrudes), conclusion.source())),
      extrudes ? notFree(second.object(), second.source()) : Code()};
}

} // namespace

std::vector<Routine> guess::inferenceRoutines() {
  return {{"tau", "Tau", tau().list},
          {"out", "Out", output().list},
          {"inp", "Inp", input().list},
          {"alpha", "Alpha", alpha().list},
          {"sum_l", "Sum-l", sum(Side::Left).list},
          {"sum_r", "Sum-r", sum(Side::Right).list},
          {"par_l", "Par-l", par(Side::Left).list},
          {"par_r", "Par-r", par(Side::Right).list},
          {"res", "Res", restriction().list},
          {"open", "Open", open().list},
          {"rep_act", "Rep-act", replicate().list},
          {"comm_l", "Comm-l", communicate(first, second, false).list},
          {"comm_r", "Comm-r", communicate(second, first, false).list},
          {"close_l", "Close-l", communicate(first, second, true).list},
          {"close_r", "Close-r", communicate(second, first, true).list},
          {"rep_comm", "Rep-comm", replicateTwice(false).list},
          {"rep_close", "Rep-close", replicateTwice(true).list}};
}

Routine guess::rootRoutine() {
  return {"root", "the root",
          equal({I::Process, I::Copy, I::Release}, leftOperand()).list};
}
