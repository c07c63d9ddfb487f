// Each rule builds the one conclusion that it allows, and compares trees.
// Spelling is one-to-one, so equal trees are equal letter for letter.

#include "Unit/Support/NaiveRules.h"

#include <algorithm>

namespace rtmpi::test::naive {

using Kind = Process::Kind;
using Label = Action::Kind;

bool isFree(const std::string &name, const Process &process) {
  if (process.channel == name)
    return true;
  if (process.object == name)
    return !process.binds();
  return std::ranges::any_of(process.operands, [&](const Process &operand) {
    return isFree(name, operand);
  });
}

Process replaceFree(Process process, const std::string &from,
                    const std::string &to) {
  if (process.channel == from)
    process.channel = to;
  if (process.object == from && process.binds())
    return process;
  if (process.object == from)
    process.object = to;
  for (Process &operand : process.operands)
    operand = replaceFree(std::move(operand), from, to);
  return process;
}

/// Names each binder after its depth.
static Process canonical(Process process, unsigned depth = 0) {
  if (process.binds()) {
    std::string name = "#" + std::to_string(depth);
    process.operands[0] =
        replaceFree(std::move(process.operands[0]), process.object, name);
    process.object = name;
  }
  for (Process &operand : process.operands)
    operand = canonical(std::move(operand), depth + 1);
  return process;
}

bool areAlphaEquivalent(const Process &left, const Process &right) {
  return canonical(left) == canonical(right);
}

Process substitute(const Process &process, const std::string &from,
                   const std::string &to) {
  return replaceFree(canonical(process), from, to);
}

namespace {

/// Tries every rule on one inference.
class Matcher {
public:
  explicit Matcher(const Proof &proof)
      : source(proof.source), action(proof.action), target(proof.target) {
    const std::vector<Proof> &premises = proof.premises;
    if (premises.empty())
      matchAxioms();
    else if (premises.size() == 1)
      matchUnary(premises[0]);
    else if (premises.size() == 2 && action == Action{})
      matchBinary(premises[0], premises[1]);
  }

  std::set<std::string> rules;
  std::string fault = "no rule";

private:
  void match(const std::string &rule, bool fits, bool conditionHolds = true,
             const std::string &condition = "") {
    if (fits && conditionHolds)
      rules.insert(rule);
    else if (fits)
      fault = rule + ": " + condition;
  }

  void matchAxioms() {
    if (source.operands.empty())
      return;
    const Process &body = source.operands[0];
    if (source.kind == Kind::Tau)
      match("Tau", action == Action{} && target == body);
    if (source.kind == Kind::Out)
      match("Out",
            action == Action{Label::Out, source.channel, source.object} &&
                target == body);
    if (source.kind == Kind::In && action.kind == Label::In)
      match("Inp", action.channel == source.channel,
            areAlphaEquivalent(target,
                               substitute(body, source.object, action.object)),
            "substitution");
  }

  void matchUnary(const Proof &premise) {
    if (action == premise.action)
      matchSameAction(premise.source, premise.target);
    match("Open",
          action.kind == Label::BoundOut &&
              premise.action ==
                  Action{Label::Out, action.channel, action.object} &&
              source == restricted(action.object, premise.source) &&
              target == premise.target,
          action.object != action.channel, "z ≠ x");
  }

  void matchSameAction(const Process &from, const Process &to) {
    match("Alpha", target == to && source.kind == from.kind,
          areAlphaEquivalent(source, from), "α-equivalence");
    match("Rep-act", source == bang(from) && target == par(to, source),
          action.kind != Label::BoundOut || !isFree(action.object, from),
          "bn(α) ∉ fn(P)");
    const std::string &name = source.object;
    match("Res",
          source == restricted(name, from) && target == restricted(name, to),
          name != action.channel && name != action.object, "z ∉ α");
    if (source.operands.size() == 2)
      matchOperand(from, to, source.operands[0], source.operands[1]);
  }

  void matchOperand(const Process &from, const Process &to, const Process &left,
                    const Process &right) {
    match("Sum-l", source == sum(from, right) && target == to);
    match("Sum-r", source == sum(left, from) && target == to);
    bool isBound = action.kind == Label::BoundOut;
    match("Par-l", source == par(from, right) && target == par(to, right),
          !isBound || !isFree(action.object, right), "bn(α) ∉ fn(Q)");
    match("Par-r", source == par(left, from) && target == par(left, to),
          !isBound || !isFree(action.object, left), "bn(α) ∉ fn(Q)");
  }

  static bool meet(const Proof &sender, Label output, const Proof &receiver) {
    const Action &sent = sender.action;
    return sent.kind == output &&
           receiver.action == Action{Label::In, sent.channel, sent.object};
  }

  void matchBinary(const Proof &first, const Proof &second) {
    Process both = par(first.target, second.target);
    if (source == par(first.source, second.source)) {
      matchCommunication("-l", first, second, both);
      matchCommunication("-r", second, first, both);
    }
    if (source != bang(first.source) || source != bang(second.source))
      return;
    match("Rep-comm",
          meet(first, Label::Out, second) && target == par(both, source));
    match("Rep-close",
          meet(first, Label::BoundOut, second) &&
              target == par(restricted(first.action.object, both), source),
          !isFree(first.action.object, first.source), "z ∉ fn(P)");
  }

  void matchCommunication(const std::string &side, const Proof &sender,
                          const Proof &receiver, const Process &both) {
    const std::string &name = sender.action.object;
    match("Comm" + side, meet(sender, Label::Out, receiver) && target == both);
    match("Close" + side,
          meet(sender, Label::BoundOut, receiver) &&
              target == restricted(name, both),
          !isFree(name, receiver.source), "z ∉ fn(Q)");
  }

  const Process &source;
  const Action &action;
  const Process &target;
};

} // namespace

static void judgeInferences(const Proof &proof, Judgement &judgement) {
  for (const Proof &premise : proof.premises)
    judgeInferences(premise, judgement);
  Matcher matcher(proof);
  if (matcher.rules.empty())
    judgement.faults.push_back(matcher.fault);
  judgement.rules.merge(matcher.rules);
}

Judgement judge(const Tokens &term, const Tokens &guessed) {
  std::optional<Proof> proof = parseProof(guessed);
  if (!proof)
    return {{}, {"syntax"}};
  Judgement judgement;
  judgeInferences(*proof, judgement);
  if (spell(proof->source) != term)
    judgement.faults.emplace_back("root");
  return judgement;
}

} // namespace rtmpi::test::naive
