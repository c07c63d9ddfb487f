// Applies Table 1 of Luttik and Yang from the conclusion up.
//
// 1. Each kind of action, with each name that it may receive or extrude,
//    becomes a goal.
// 2. If a binder is in the way of the name of the goal, Alpha renames the
//    binder.
// 3. The premises of each rule that fits the term are sought as goals in turn.
// 4. For a silent step, each output of one side is paired with each input of
//    the other side that answers it.
//
// A name that is to be extruded is never free in the term, so the side
// conditions of Par and Close hold. The cost is cubic in the depth of the term,
// plus the size of the result.

#include "Steering/Derivations.h"

#include "llvm/ADT/STLExtras.h"

#include <optional>

using namespace rtmpi;
using namespace rtmpi::guess;

static void appendDerivation(Tokens &out, const Derivation &derivation) {
  out.push_back({Sign::LeftBracket});
  for (const DerivationRef &premise : derivation.premises)
    appendDerivation(out, *premise);
  out.push_back({Sign::Therefore});
  llvm::append_range(
      out, encode(*derivation.source, derivation.action, *derivation.target));
  out.push_back({Sign::RightBracket});
}

Tokens guess::encode(const Derivation &derivation) {
  Tokens out;
  appendDerivation(out, derivation);
  return out;
}

static TermRef compose(TermRef left, TermRef right) {
  return makeTerm({.kind = Term::Kind::Parallel,
                   .left = std::move(left),
                   .right = std::move(right)});
}

static TermRef restrictTo(const std::string &name, TermRef body) {
  return makeTerm(
      {.kind = Term::Kind::Restrict, .name = name, .left = std::move(body)});
}

static TermRef renameBinder(const Term &restriction, const std::string &name) {
  return restrictTo(name, substitute(restriction.left, restriction.name, name));
}

/// Returns what two partners become when they communicate, composed in the
/// order given.
static TermRef join(const Derivation &first, const Derivation &second) {
  TermRef both = compose(first.target, second.target);
  bool isClosed = first.action.kind == TapeAction::Kind::BoundOutput ||
                  second.action.kind == TapeAction::Kind::BoundOutput;
  return isClosed ? restrictTo(first.action.object, both) : both;
}

namespace {

using Derivations = std::vector<DerivationRef>;

struct Goal {
  TapeAction::Kind kind = TapeAction::Kind::Tau;
  /// An absent channel or object admits any name. The object of an input is
  /// always given.
  std::optional<std::string> channel = {}, object = {};
  /// What a bound output whose object is not given must not extrude.
  Names avoided = {};

  bool admits(const TapeAction &action) const {
    return action.kind == kind &&
           channel.value_or(action.channel) == action.channel &&
           object.value_or(action.object) == action.object;
  }
};

class Prover {
public:
  explicit Prover(uint64_t budget) : budget(budget) {}

  Derivations derive(const TermRef &term, const Goal &goal);
  bool isExhausted() const { return inferences > budget; }

private:
  void infer(Derivations &out, Derivation derivation) {
    if (++inferences <= budget)
      out.push_back(std::make_shared<const Derivation>(std::move(derivation)));
  }
  void byPrefix(Derivations &out, const TermRef &term, const Goal &goal);
  void bySum(Derivations &out, const TermRef &term, const Goal &goal);
  void byParallel(Derivations &out, const TermRef &term, const Goal &goal);
  void byReplication(Derivations &out, const TermRef &term, const Goal &goal);
  void byRes(Derivations &out, const TermRef &term, Goal goal);
  void byOpen(Derivations &out, const TermRef &term, const Goal &goal);
  void byAlpha(Derivations &out, const TermRef &term, const Derivations &of);
  /// Outputs of `sender`, each with an input of `receiver` that answers it.
  std::vector<std::pair<DerivationRef, DerivationRef>>
  findPartners(const TermRef &sender, const TermRef &receiver,
               const Term &whole);

  uint64_t budget, inferences = 0;
};

} // namespace

void Prover::byPrefix(Derivations &out, const TermRef &term, const Goal &goal) {
  TapeAction action;
  if (term->kind == Term::Kind::Output)
    action = {TapeAction::Kind::Output, term->channel, term->name};
  bool isInput = term->kind == Term::Kind::Input;
  if (isInput)
    action = {TapeAction::Kind::Input, term->channel, goal.object.value_or("")};
  if (goal.admits(action))
    infer(out, {term, action,
                isInput ? substitute(term->left, term->name, action.object)
                        : term->left});
}

void Prover::bySum(Derivations &out, const TermRef &term, const Goal &goal) {
  for (const TermRef &summand : {term->left, term->right})
    for (const DerivationRef &step : derive(summand, goal))
      infer(out, {term, step->action, step->target, {step}});
}

std::vector<std::pair<DerivationRef, DerivationRef>>
Prover::findPartners(const TermRef &sender, const TermRef &receiver,
                     const Term &whole) {
  Derivations outputs = derive(sender, {TapeAction::Kind::Output});
  llvm::append_range(outputs,
                     derive(sender, {.kind = TapeAction::Kind::BoundOutput,
                                     .avoided = freeNames(whole)}));
  std::vector<std::pair<DerivationRef, DerivationRef>> partners;
  for (const DerivationRef &output : outputs)
    for (const DerivationRef &input :
         derive(receiver, {TapeAction::Kind::Input, output->action.channel,
                           output->action.object}))
      partners.emplace_back(output, input);
  return partners;
}

void Prover::byParallel(Derivations &out, const TermRef &term,
                        const Goal &goal) {
  const TermRef &left = term->left, &right = term->right;
  for (const DerivationRef &step : derive(left, goal))
    infer(out, {term, step->action, compose(step->target, right), {step}});
  for (const DerivationRef &step : derive(right, goal))
    infer(out, {term, step->action, compose(left, step->target), {step}});
  if (goal.kind != TapeAction::Kind::Tau)
    return;
  for (const auto &[output, input] : findPartners(left, right, *term))
    infer(out, {term, {}, join(*output, *input), {output, input}});
  for (const auto &[output, input] : findPartners(right, left, *term))
    infer(out, {term, {}, join(*input, *output), {input, output}});
}

void Prover::byReplication(Derivations &out, const TermRef &term,
                           const Goal &goal) {
  const TermRef &body = term->left;
  for (const DerivationRef &step : derive(body, goal))
    infer(out, {term, step->action, compose(step->target, term), {step}});
  if (goal.kind != TapeAction::Kind::Tau)
    return;
  for (const auto &[output, input] : findPartners(body, body, *term))
    infer(out,
          {term, {}, compose(join(*output, *input), term), {output, input}});
}

void Prover::byAlpha(Derivations &out, const TermRef &term,
                     const Derivations &of) {
  for (const DerivationRef &step : of)
    infer(out, {term, step->action, step->target, {step}});
}

void Prover::byRes(Derivations &out, const TermRef &term, Goal goal) {
  const std::string &name = term->name;
  if (goal.object == name) {
    Names taken = freeNames(*term);
    taken.insert({name, goal.channel.value_or(name)});
    Derivations renamed;
    byRes(renamed, renameBinder(*term, freshName(name, taken)), goal);
    return byAlpha(out, term, renamed);
  }
  if (goal.kind == TapeAction::Kind::BoundOutput)
    goal.avoided.insert(name);
  for (const DerivationRef &step : derive(term->left, goal))
    if (step->action.channel != name && step->action.object != name)
      infer(out, {term, step->action, restrictTo(name, step->target), {step}});
}

void Prover::byOpen(Derivations &out, const TermRef &term, const Goal &goal) {
  std::string name = goal.object.value_or(freshName(term->name, goal.avoided));
  TermRef source = name == term->name ? term : renameBinder(*term, name);
  Derivations opened;
  for (const DerivationRef &step :
       derive(source->left, {TapeAction::Kind::Output, goal.channel, name}))
    if (step->action.channel != name)
      infer(source == term ? out : opened,
            {source,
             {TapeAction::Kind::BoundOutput, step->action.channel, name},
             step->target,
             {step}});
  byAlpha(out, term, opened);
}

Derivations Prover::derive(const TermRef &term, const Goal &goal) {
  Derivations out;
  if (isExhausted())
    return out;
  switch (term->kind) {
  case Term::Kind::Nil:
    break;
  case Term::Kind::Tau:
  case Term::Kind::Input:
  case Term::Kind::Output:
    byPrefix(out, term, goal);
    break;
  case Term::Kind::Restrict:
    if (goal.kind == TapeAction::Kind::BoundOutput)
      byOpen(out, term, goal);
    byRes(out, term, goal);
    break;
  case Term::Kind::Replicate:
    byReplication(out, term, goal);
    break;
  case Term::Kind::Sum:
    bySum(out, term, goal);
    break;
  case Term::Kind::Parallel:
    byParallel(out, term, goal);
    break;
  }
  return out;
}

static std::vector<Goal> goalsFor(const Term &term, const NameChoices &names) {
  std::vector<Goal> goals{{TapeAction::Kind::Tau}};
  for (const std::string &name : names.received)
    goals.push_back({.kind = TapeAction::Kind::Input, .object = name});
  goals.push_back({TapeAction::Kind::Output});
  Names free = freeNames(term);
  if (names.extruded.empty())
    goals.push_back({.kind = TapeAction::Kind::BoundOutput, .avoided = free});
  for (const std::string &name : names.extruded)
    if (!free.contains(name))
      goals.push_back({.kind = TapeAction::Kind::BoundOutput, .object = name});
  return goals;
}

Expected<Derivations> guess::deriveTransitions(const TermRef &term,
                                               const NameChoices &names,
                                               const Limits &limits) {
  if (term->depth > maxTermDepth)
    return termTooDeep();
  constexpr uint64_t bytesPerInference = 512;
  Prover prover(limits.maxMemoryBytes() / bytesPerInference);
  Derivations all;
  for (const Goal &goal : goalsFor(*term, names))
    llvm::append_range(all, prover.derive(term, goal));
  if (prover.isExhausted())
    return memoryLimitReached(limits);
  return all;
}
