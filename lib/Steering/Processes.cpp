// The terms and actions of the tape, in the forms that the rest of rtmpi knows.

#include "Steering/Terms.h"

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

static pi::TermId addTerm(const Term &term, pi::Module &module,
                          llvm::StringMap<pi::NameId> &binders) {
  auto resolve = [&](StringRef name) {
    pi::NameId binder = binders.lookup(name);
    return binder.isValid() ? binder : module.constant(name);
  };
  pi::Term added;
  added.kind = term.kind;
  pi::NameId shadowed;
  if (term.bindsName()) {
    added.names = {module.binder(term.name)};
    shadowed = std::exchange(binders[term.name], added.names[0]);
  } else if (term.kind == Term::Kind::Output) {
    added.channel = resolve(term.channel);
    added.names = {resolve(term.name)};
  }
  for (const Term *operand : {term.left.get(), term.right.get()})
    if (operand)
      added.children.push_back(addTerm(*operand, module, binders));
  if (term.bindsName())
    binders[term.name] = shadowed;
  if (term.kind == Term::Kind::Input)
    added.channel = resolve(term.channel);
  return module.terms.add(std::move(added));
}

pi::Module guess::toProcess(ArrayRef<Term> terms) {
  pi::Module module;
  llvm::StringMap<pi::NameId> binders;
  std::vector<pi::TermId> summands;
  for (const Term &term : terms)
    summands.push_back(addTerm(term, module, binders));
  module.init = module.sum(summands);
  return module;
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
