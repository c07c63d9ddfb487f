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

#include <optional>

using namespace rtmpi;
using namespace rtmpi::guess;
using enum ActionKind;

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

static TermRef compose(const TermRef &left, const TermRef &right) {
  return makeTerm({.kind = Term::Kind::Parallel, .left = left, .right = right});
}

static TermRef restrictTo(const std::string &name, const TermRef &body) {
  return makeTerm({.kind = Term::Kind::Restrict, .name = name, .left = body});
}

static TermRef renameBinder(const Term &restriction, const std::string &name) {
  return restrictTo(name, substitute(restriction.left, restriction.name, name));
}

namespace {

struct Goal {
  ActionKind kind = Tau;
  /// An absent channel or object admits any name. The object of an input is
  /// always given.
  std::optional<std::string> channel = {}, object = {};
  bool extrudes = false;
  /// What a bound output whose object is not given must not extrude.
  Names avoided = {};
};

struct Prover {
  Steps derive(const TermRef &term, const Goal &goal) {
    Steps out;
    if (inferences.isSpent() || term->kind == Term::Kind::Nil)
      return out;
    if (term->kind == Term::Kind::Restrict) {
      if (goal.extrudes)
        byOpen(out, term, goal);
      byRes(out, term, goal);
    } else if (term->kind == Term::Kind::Sum) {
      inherit(out, term, derive(term->left, goal));
      inherit(out, term, derive(term->right, goal));
    } else if (term->kind == Term::Kind::Tau || term->hasChannel()) {
      byPrefix(out, term, goal);
    } else {
      byParOrRep(out, term, goal);
    }
    return out;
  }

  void infer(Steps &out, Derivation derivation) {
    if (inferences.spend())
      out.push_back(std::make_shared<const Derivation>(std::move(derivation)));
  }

  /// Sum and Alpha both keep the action and the target of their premise.
  void inherit(Steps &out, const TermRef &term, const Steps &of) {
    for (const DerivationRef &step : of)
      infer(out, {term, step->action, step->target, {step}});
  }

  void byPrefix(Steps &out, const TermRef &term, const Goal &goal) {
    bool isInput = term->kind == Term::Kind::Input;
    TapeAction action;
    if (term->hasChannel())
      action = {isInput ? Input : Output, term->channel,
                isInput ? goal.object.value_or("") : term->name};
    if (action.kind == goal.kind && !goal.extrudes &&
        goal.channel.value_or(action.channel) == action.channel &&
        goal.object.value_or(action.object) == action.object)
      infer(out, {term, action,
                  isInput ? substitute(term->left, term->name, action.object)
                          : term->left});
  }

  /// Both partners in a replication are copies of its body.
  void byParOrRep(Steps &out, const TermRef &term, const Goal &goal) {
    const TermRef &left = term->left, &right = term->right;
    for (const DerivationRef &step : derive(left, goal))
      infer(out, {term,
                  step->action,
                  compose(step->target, right ? right : term),
                  {step}});
    for (const DerivationRef &step : right ? derive(right, goal) : Steps())
      infer(out, {term, step->action, compose(left, step->target), {step}});
    if (goal.kind == Tau)
      communicate(out, term, left, right ? right : left, /*sendsFirst=*/true);
    if (goal.kind == Tau && right)
      communicate(out, term, right, left, /*sendsFirst=*/false);
  }

  /// Pairs each output of `sender` with each input of `receiver` that answers.
  void communicate(Steps &out, const TermRef &term, const TermRef &sender,
                   const TermRef &receiver, bool sendsFirst) {
    Goal bound{.kind = Output, .extrudes = true, .avoided = freeNames(*term)};
    for (const Goal &goal : {Goal{Output}, bound})
      for (const DerivationRef &output : derive(sender, goal)) {
        const auto &[kind, channel, object, isExtruded] = output->action;
        for (const DerivationRef &input :
             derive(receiver, {Input, channel, object})) {
          const DerivationRef &first = sendsFirst ? output : input;
          const DerivationRef &second = sendsFirst ? input : output;
          TermRef both = compose(first->target, second->target);
          if (isExtruded)
            both = restrictTo(object, both);
          infer(out, {term,
                      {},
                      term->right ? both : compose(both, term),
                      {first, second}});
        }
      }
  }

  void byRes(Steps &out, const TermRef &term, Goal goal) {
    const std::string &name = term->name;
    if (goal.object == name) {
      Names taken = freeNames(*term);
      taken.insert({name, goal.channel.value_or(name)});
      Steps renamed;
      byRes(renamed, renameBinder(*term, freshName(name, taken)), goal);
      return inherit(out, term, renamed);
    }
    if (goal.extrudes)
      goal.avoided.insert(name);
    for (const DerivationRef &step : derive(term->left, goal))
      if (step->action.channel != name && step->action.object != name)
        infer(out,
              {term, step->action, restrictTo(name, step->target), {step}});
  }

  void byOpen(Steps &out, const TermRef &term, const Goal &goal) {
    auto name = goal.object.value_or(freshName(term->name, goal.avoided));
    TermRef source = name == term->name ? term : renameBinder(*term, name);
    Steps opened;
    for (const auto &step :
         derive(source->left, {Output, goal.channel, name})) {
      TapeAction bound{Output, step->action.channel, name, /*isExtruded=*/true};
      if (bound.channel != name)
        infer(source == term ? out : opened,
              {source, bound, step->target, {step}});
    }
    inherit(out, term, opened);
  }

  Budget inferences;
};

} // namespace

Expected<Steps> guess::deriveTransitions(const TermRef &term,
                                         const NameChoices &names,
                                         const Limits &limits) {
  if (term->depth > maxTermDepth)
    return termTooDeep();
  constexpr uint64_t bytesPerInference = 512;
  Prover prover{Budget(limits.maxMemoryBytes() / bytesPerInference)};
  Steps all = prover.derive(term, {Tau});
  auto seek = [&](const Goal &goal) {
    llvm::append_range(all, prover.derive(term, goal));
  };
  for (const std::string &name : names.received)
    seek({.kind = Input, .object = name});
  seek({Output});
  Names free = freeNames(*term);
  if (names.extruded.empty())
    seek({.kind = Output, .extrudes = true, .avoided = free});
  for (const std::string &name : names.extruded)
    if (!free.contains(name))
      seek({.kind = Output, .object = name, .extrudes = true});
  if (prover.inferences.isSpent())
    return memoryLimitReached(limits);
  return all;
}
