#include "Frontend/Process/TermBuilder.h"

#include "Frontend/TokenText.h"
#include "Support/Excerpt.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::pi;

void frontend::reportBoundTwice(StringRef spelling, Binding binding,
                                SMLoc again, SMLoc first,
                                Diagnostics &diagnostics) {
  bool isInHead = binding == Binding::Parameter || binding == Binding::Variable;
  diagnostics.error(again, Twine("duplicate ") +
                               (isInHead ? "parameter " : "binder ") +
                               quoteExcerpt(spelling));
  diagnostics.note(first, "it is already bound here");
}

TermBuilder::Meaning TermBuilder::lookUp(StringRef spelling, SMLoc use) const {
  auto scope = scopes.find(spelling);
  if (scope == scopes.end() || scope->second.empty())
    return {};
  const Meaning &meaning = scope->second.back();
  if (meaning.isAmbiguous) {
    diagnostics.error(use, "'_' cannot be used, as one input receives it more "
                           "than once");
    diagnostics.note(module[meaning.name].loc, "it is received again here");
  }
  return meaning;
}

NameId TermBuilder::resolve(StringRef spelling, SMLoc use) {
  Meaning meaning = lookUp(spelling, use);
  if (meaning.value)
    return module.constant(meaning.value->spelling(), use);
  return meaning.name.isValid() ? meaning.name : module.constant(spelling, use);
}

NameId TermBuilder::resolve(StringRef name) {
  return resolve(unquote(name), startOf(name));
}

SmallVector<NameId, 2> TermBuilder::resolve(ArrayRef<StringRef> names) {
  SmallVector<NameId, 2> ids;
  for (StringRef name : names)
    ids.push_back(resolve(name));
  return ids;
}

void TermBuilder::bringIntoScope(ArrayRef<NameId> names, Binding binding) {
  for (NameId name : names) {
    StringRef spelling = module[name].spelling;
    SmallVector<Meaning, 1> &scope = scopes[spelling];
    NameId rival = scope.empty() ? NameId() : scope.back().name;
    bool isRepeated = rival.isValid() && rival >= names.front();
    bool isAllowed = isRepeated && mayRepeat(spelling, binding);
    if (isRepeated && !isAllowed)
      reportBoundTwice(spelling, binding, module[name].loc, module[rival].loc,
                       diagnostics);
    scope.push_back({binding, isAllowed, name});
  }
}

void TermBuilder::pushValue(StringRef variable, const Value &value) {
  SmallVector<Meaning, 1> &scope = scopes[variable];
  bool staysAmbiguous = !scope.empty() && scope.back().isAmbiguous;
  scope.push_back(staysAmbiguous
                      ? Meaning(scope.back())
                      : Meaning{.binding = Binding::Variable, .value = &value});
}

SmallVector<NameId, 2> TermBuilder::bind(ArrayRef<StringRef> names,
                                         Binding binding) {
  SmallVector<NameId, 2> ids;
  for (StringRef name : names)
    ids.push_back(module.binder(unquote(name), startOf(name)));
  bringIntoScope(ids, binding);
  return ids;
}

SmallVector<NameId>
TermBuilder::bindParameters(ArrayRef<StringRef> parameters) {
  return bind(parameters, Binding::Parameter);
}

Term &TermBuilder::open(TermKind kind, SMLoc loc) {
  Term &term = opened.emplace_back();
  term.kind = kind;
  term.loc = loc;
  return term;
}

void TermBuilder::openTau(SMLoc loc) { open(TermKind::Tau, loc); }

void TermBuilder::openInput(StringRef channel, ArrayRef<StringRef> binders) {
  Term &term = open(TermKind::Input, startOf(channel));
  term.channel = resolve(channel);
  term.names = bind(binders, Binding::Received);
}

void TermBuilder::openOutput(StringRef channel, ArrayRef<StringRef> objects) {
  Term &term = open(TermKind::Output, startOf(channel));
  term.channel = resolve(channel);
  term.names = resolve(objects);
}

void TermBuilder::openRestriction(SMLoc loc, ArrayRef<StringRef> binders) {
  if (!binders.empty())
    open(TermKind::Restrict, loc).names = bind(binders, Binding::Private);
}

void TermBuilder::openReplication(SMLoc loc) { open(TermKind::Replicate, loc); }

void TermBuilder::openMatch(SMLoc loc, StringRef left, StringRef right,
                            bool isNegated) {
  open(isNegated ? TermKind::Mismatch : TermKind::Match, loc).names = {
      resolve(left), resolve(right)};
}

TermId TermBuilder::close(size_t remaining, TermId body) {
  for (; opened.size() > remaining; opened.pop_back()) {
    Term &term = opened.back();
    if (term.bindsNames())
      for (NameId name : term.names)
        scopes[module[name].spelling].pop_back();
    term.children.push_back(body);
    body = module.terms.add(std::move(term));
  }
  return body;
}

TermId TermBuilder::call(StringRef callee, ArrayRef<NameId> arguments,
                         DefinitionId instance) {
  TermId id = module.call(DefinitionId(), arguments, startOf(callee));
  pendingCalls.push_back(
      {callee, static_cast<uint32_t>(arguments.size()), id, instance});
  return id;
}

TermId TermBuilder::call(StringRef callee, ArrayRef<StringRef> arguments) {
  return call(callee, resolve(arguments), DefinitionId());
}

TermId TermBuilder::sum(ArrayRef<TermId> summands) {
  return module.sum(summands, module[summands.front()].loc);
}

TermId TermBuilder::parallel(ArrayRef<TermId> components) {
  return module.parallel(components, module[components.front()].loc);
}
