#include "Steering/Processes.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::guess;

trace::Event guess::toLabel(const TapeAction &action) {
  if (action.kind == TapeAction::Kind::Tau)
    return {};
  bool isInput = action.kind == TapeAction::Kind::Input;
  return {isInput ? ActionKind::Input : ActionKind::Output,
          action.channel,
          {{action.object, action.kind == TapeAction::Kind::BoundOutput}}};
}

std::optional<TapeAction> guess::fromLabel(const trace::Event &label) {
  if (label.isSilent())
    return TapeAction();
  if (label.objects.size() != 1)
    return std::nullopt;
  const trace::Object &object = label.objects.front();
  TapeAction::Kind kind = label.kind == ActionKind::Input
                              ? TapeAction::Kind::Input
                          : object.isExtruded ? TapeAction::Kind::BoundOutput
                                              : TapeAction::Kind::Output;
  return TapeAction{kind, label.channel, object.name};
}

namespace {

class ProcessBuilder {
public:
  pi::TermId build(const Term &term);

  pi::Module module;

private:
  pi::NameId resolve(StringRef name) {
    pi::NameId binder = binders.lookup(name);
    return binder.isValid() ? binder : module.constant(name);
  }
  pi::TermId buildBinding(const Term &term);

  llvm::StringMap<pi::NameId> binders;
};

} // namespace

pi::TermId ProcessBuilder::buildBinding(const Term &term) {
  pi::NameId binder = module.binder(term.name);
  pi::NameId shadowed = std::exchange(binders[term.name], binder);
  pi::TermId body = build(*term.left);
  binders[term.name] = shadowed;
  return term.kind == Term::Kind::Input
             ? module.input(resolve(term.channel), binder, body)
             : module.restrict(binder, body);
}

pi::TermId ProcessBuilder::build(const Term &term) {
  switch (term.kind) {
  case Term::Kind::Nil:
    return module.nil();
  case Term::Kind::Tau:
    return module.tau(build(*term.left));
  case Term::Kind::Input:
  case Term::Kind::Restrict:
    return buildBinding(term);
  case Term::Kind::Output: {
    pi::NameId channel = resolve(term.channel), object = resolve(term.name);
    return module.output(channel, object, build(*term.left));
  }
  case Term::Kind::Replicate:
    return module.replicate(build(*term.left));
  case Term::Kind::Sum:
    return module.sum({build(*term.left), build(*term.right)});
  case Term::Kind::Parallel:
    return module.parallel({build(*term.left), build(*term.right)});
  }
  llvm_unreachable("unknown term");
}

pi::Module guess::toProcess(const Term &term) {
  ProcessBuilder builder;
  builder.module.init = builder.build(term);
  return std::move(builder.module);
}

static TermRef toSummand(const Derivation &step) {
  auto [kind, channel, object] = step.action;
  TermRef prefix =
      makeTerm({kind == TapeAction::Kind::Tau     ? Term::Kind::Tau
                : kind == TapeAction::Kind::Input ? Term::Kind::Input
                                                  : Term::Kind::Output,
                channel, object, step.target});
  return kind == TapeAction::Kind::BoundOutput
             ? makeTerm({Term::Kind::Restrict, {}, object, prefix})
             : prefix;
}

pi::Module guess::toExpansion(ArrayRef<DerivationRef> steps) {
  ProcessBuilder builder;
  std::vector<pi::TermId> summands;
  for (const DerivationRef &step : steps)
    summands.push_back(builder.build(*toSummand(*step)));
  builder.module.init = builder.module.sum(summands);
  return std::move(builder.module);
}

static void addComponents(const Term &term, std::vector<std::string> &keys) {
  if (term.kind == Term::Kind::Parallel) {
    addComponents(*term.left, keys);
    addComponents(*term.right, keys);
  } else if (term.kind != Term::Kind::Restrict) {
    if (term.kind != Term::Kind::Nil)
      keys.push_back(show(encode(term)));
  } else if (isFreeIn(term.name, *term.left)) {
    keys.push_back(show({{Sign::Nu}, {Sign::Name, term.name}}) +
                   congruenceKey(*term.left));
  } else {
    addComponents(*term.left, keys);
  }
}

std::string guess::congruenceKey(const Term &term) {
  std::vector<std::string> keys;
  addComponents(term, keys);
  llvm::sort(keys);
  return "{" + llvm::join(keys, ",") + "}";
}
