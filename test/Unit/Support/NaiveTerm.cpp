#include "Unit/Support/NaiveTerm.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::test::naive {

using pi::TermKind;

TermPtr compose(TermKind kind, Terms children) {
  return std::make_shared<Term>(Term{kind, 0, {}, {}, std::move(children)});
}

TermPtr restrict(const Names &binders, const TermPtr &body) {
  return std::make_shared<Term>(
      Term{TermKind::Restrict, 0, {}, binders, {body}});
}

TermPtr substitute(const TermPtr &term, const Names &from, const Names &to) {
  if (from == to)
    return term;
  auto rename = [&](Name name) {
    auto found = llvm::find(from, name);
    return found == from.end() ? name : to[found - from.begin()];
  };
  auto copy = std::make_shared<Term>(*term);
  copy->channel = rename(term->channel);
  Names inner = to;
  if (term->bindsNames()) {
    for (size_t i = 0; i < from.size(); ++i)
      if (llvm::is_contained(term->names, from[i]))
        inner[i] = from[i];
  } else {
    llvm::transform(term->names, copy->names.begin(), rename);
  }
  for (TermPtr &child : copy->children)
    child = substitute(child, from, inner);
  return copy;
}

Names freeNames(const Term &term) {
  Names names;
  if (term.hasChannel())
    names.push_back(term.channel);
  if (!term.bindsNames())
    for (Name name : term.names)
      positionIn(names, name);
  for (const TermPtr &child : term.children)
    for (Name name : freeNames(*child))
      if (!term.bindsNames() || !llvm::is_contained(term.names, name))
        positionIn(names, name);
  return names;
}

bool holds(const Term &test) {
  return (test.names[0] == test.names[1]) == (test.kind == TermKind::Match);
}

namespace {

struct Importer {
  Name name(pi::NameId id) {
    return module[id].isConstant ? constants.intern(module[id].spelling)
                                 : -1 - static_cast<Name>(id.index());
  }

  Names names(ArrayRef<pi::NameId> ids) {
    Names result;
    for (pi::NameId id : ids)
      result.push_back(name(id));
    return result;
  }

  TermPtr term(pi::TermId id) {
    const pi::Term &source = module[id];
    Term result{source.kind, 0, source.callee, names(source.names), {}};
    if (result.hasChannel())
      result.channel = name(source.channel);
    for (pi::TermId child : source.children)
      result.children.push_back(term(child));
    return std::make_shared<Term>(std::move(result));
  }

  const pi::Module &module;
  Constants &constants;
};

} // namespace

Program::Program(const pi::Module &module, Constants &constants)
    : lastBinder(-static_cast<Name>(module.names.size())) {
  Importer importer{module, constants};
  importer.names(module.constants());
  for (const pi::Definition &definition : module.definitions)
    definitions.add({importer.names(definition.parameters),
                     importer.term(definition.body)});
  init = importer.term(module.init);
}

TermPtr Program::unfold(const Term &call) const {
  const Definition &definition = definitions[call.callee];
  return substitute(definition.body, definition.parameters, call.names);
}

TermPtr Program::open(const Term &restriction, Names &binders) {
  Names renamed(restriction.names.size());
  for (Name &name : renamed)
    name = --lastBinder;
  llvm::append_range(binders, renamed);
  return substitute(restriction.body(), restriction.names, renamed);
}

TermPtr Program::standardForm(const TermPtr &term) {
  Names binders;
  Terms components;
  flatten(term, binders, components);
  return restrict(binders, compose(TermKind::Parallel, std::move(components)));
}

void Program::flatten(const TermPtr &term, Names &binders, Terms &components) {
  switch (term->kind) {
  case TermKind::Tau:
  case TermKind::Input:
  case TermKind::Output:
    return components.push_back(term);
  case TermKind::Replicate:
    return components.push_back(
        compose(TermKind::Replicate, {standardForm(term->body())}));
  case TermKind::Sum:
    return flattenSum(*term, binders, components);
  case TermKind::Restrict:
    return flatten(open(*term, binders), binders, components);
  case TermKind::Call:
    return flatten(unfold(*term), binders, components);
  case TermKind::Match:
  case TermKind::Mismatch:
    if (holds(*term))
      flatten(term->body(), binders, components);
    return;
  case TermKind::Nil:
  case TermKind::Parallel:
    for (const TermPtr &child : term->children)
      flatten(child, binders, components);
  }
}

void Program::flattenSum(const Term &sum, Names &binders, Terms &components) {
  Terms summands;
  for (const TermPtr &child : sum.children)
    if (TermPtr form = standardForm(child); !form->body()->children.empty())
      summands.push_back(form);
  if (summands.size() == 1)
    flatten(summands[0], binders, components);
  else if (!summands.empty())
    components.push_back(compose(TermKind::Sum, std::move(summands)));
}

} // namespace rtmpi::test::naive
