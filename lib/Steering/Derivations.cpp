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

#include "Support/Budget.h"

#include "llvm/ADT/STLExtras.h"

#include <optional>

using namespace rtmpi;
using namespace rtmpi::guess;

static void appendDerivation(Tokens &out, const Derivation &derivation) {
  out.push_back({Sign::LeftBracket});
  for (const DerivationRef &premise : derivation.premises)
    appendDerivation(out, *premise);
  out.insert(out.end(), {{Sign::Therefore}, {Sign::Open}});
  llvm::append_range(out, encode(*derivation.source));
  out.push_back({Sign::Dash});
  llvm::append_range(out, encode(derivation.action));
  out.push_back({Sign::To});
  llvm::append_range(out, encode(*derivation.target));
  out.insert(out.end(), {{Sign::Close}, {Sign::RightBracket}});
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
  explicit Prover(Budget &inferences) : inferences(inferences) {}

  Steps derive(const TermRef &term, const Goal &goal);

private:
  void infer(Steps &out, Derivation derivation) {
    if (inferences.spend())
      out.push_back(std::make_shared<const Derivation>(std::move(derivation)));
  }
  void byPrefix(Steps &out, const TermRef &term, const Goal &goal);
  void byParallel(Steps &out, const TermRef &term, const Goal &goal);
  void byReplication(Steps &out, const TermRef &term, const Goal &goal);
  void byRes(Steps &out, const TermRef &term, Goal goal);
  void byOpen(Steps &out, const TermRef &term, const Goal &goal);
  /// Sum and Alpha both keep the action and the target of their premise.
  void inherit(Steps &out, const TermRef &term, const Steps &of);
  /// Outputs of `sender`, each with an input of `receiver` that answers it.
  std::vector<std::pair<DerivationRef, DerivationRef>>
  findPartners(const TermRef &sender, const TermRef &receiver,
               const Term &whole);

  Budget &inferences;
};

} // namespace

void Prover::byPrefix(Steps &out, const TermRef &term, const Goal &goal) {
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

std::vector<std::pair<DerivationRef, DerivationRef>>
Prover::findPartners(const TermRef &sender, const TermRef &receiver,
                     const Term &whole) {
  Steps outputs = derive(sender, {TapeAction::Kind::Output});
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

void Prover::byParallel(Steps &out, const TermRef &term, const Goal &goal) {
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

void Prover::byReplication(Steps &out, const TermRef &term, const Goal &goal) {
  const TermRef &body = term->left;
  for (const DerivationRef &step : derive(body, goal))
    infer(out, {term, step->action, compose(step->target, term), {step}});
  if (goal.kind != TapeAction::Kind::Tau)
    return;
  for (const auto &[output, input] : findPartners(body, body, *term))
    infer(out,
          {term, {}, compose(join(*output, *input), term), {output, input}});
}

void Prover::inherit(Steps &out, const TermRef &term, const Steps &of) {
  for (const DerivationRef &step : of)
    infer(out, {term, step->action, step->target, {step}});
}

void Prover::byRes(Steps &out, const TermRef &term, Goal goal) {
  const std::string &name = term->name;
  if (goal.object == name) {
    Names taken = freeNames(*term);
    taken.insert({name, goal.channel.value_or(name)});
    Steps renamed;
    byRes(renamed, renameBinder(*term, freshName(name, taken)), goal);
    return inherit(out, term, renamed);
  }
  if (goal.kind == TapeAction::Kind::BoundOutput)
    goal.avoided.insert(name);
  for (const DerivationRef &step : derive(term->left, goal))
    if (step->action.channel != name && step->action.object != name)
      infer(out, {term, step->action, restrictTo(name, step->target), {step}});
}

void Prover::byOpen(Steps &out, const TermRef &term, const Goal &goal) {
  std::string name = goal.object.value_or(freshName(term->name, goal.avoided));
  TermRef source = name == term->name ? term : renameBinder(*term, name);
  Steps opened;
  for (const DerivationRef &step :
       derive(source->left, {TapeAction::Kind::Output, goal.channel, name}))
    if (step->action.channel != name)
      infer(source == term ? out : opened,
            {source,
             {TapeAction::Kind::BoundOutput, step->action.channel, name},
             step->target,
             {step}});
  inherit(out, term, opened);
}

Steps Prover::derive(const TermRef &term, const Goal &goal) {
  Steps out;
  if (inferences.isSpent())
    return out;
  switch (term->kind) {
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
    inherit(out, term, derive(term->left, goal));
    inherit(out, term, derive(term->right, goal));
    break;
  case Term::Kind::Parallel:
    byParallel(out, term, goal);
    break;
  default:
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

Expected<Steps> guess::deriveTransitions(const TermRef &term,
                                         const NameChoices &names,
                                         const Limits &limits) {
  if (term->depth > maxTermDepth)
    return termTooDeep();
  constexpr uint64_t bytesPerInference = 512;
  Budget inferences(limits.maxMemoryBytes() / bytesPerInference);
  Steps all;
  for (const Goal &goal : goalsFor(*term, names))
    llvm::append_range(all, Prover(inferences).derive(term, goal));
  if (inferences.isSpent())
    return memoryLimitReached(limits);
  return all;
}
