#include "IR/Pi/PiSyntax.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ErrorHandling.h"

using namespace rtmpi;
using namespace rtmpi::pi;

void Phrase::appendTo(std::string &text) const {
  text += open;
  text += llvm::join(names, separator.str() + " ");
  text += close;
}

size_t Phrase::width() const {
  size_t total = open.size() + close.size();
  for (StringRef name : names)
    total += name.size();
  return names.empty() ? total
                       : total + (names.size() - 1) * (separator.size() + 1);
}

StringRef pi::infixOperator(Form form) {
  if (form == Form::Conditional)
    return "else";
  if (form == Form::Sum)
    return "+";
  return form == Form::Parallel ? "|" : "";
}

static Form formOfKind(TermKind kind) {
  if (kind == TermKind::Replicate)
    return Form::Replication;
  if (kind == TermKind::Sum)
    return Form::Sum;
  return kind == TermKind::Parallel ? Form::Parallel : Form::Link;
}

static bool bindsLooser(Form child, Form parent) {
  return (child == Form::Sum || child == Form::Parallel) && parent != child &&
         parent != Form::Parallel;
}

bool pi::needsParentheses(const Term &parent, const Term &child) {
  return bindsLooser(formOfKind(child.kind), formOfKind(parent.kind));
}

bool Notation::isParenthesised(TermId parent, TermId child) const {
  return bindsLooser(formOf(child), formOf(parent));
}

void Notation::append(TermId root, std::string &text) const {
  struct Frame {
    TermId term;
    SmallVector<TermId, 2> children;
    bool isParenthesised;
    unsigned nextChild = 0;
  };
  head(root).appendTo(text);
  SmallVector<Frame, 8> stack{{root, shownChildren(root), false}};
  while (!stack.empty()) {
    Frame &parent = stack.back();
    if (parent.nextChild == parent.children.size()) {
      text += stack.pop_back_val().isParenthesised ? ")" : "";
      continue;
    }
    if (parent.nextChild != 0)
      text += " " + infixOperator(formOf(parent.term)).str() + " ";
    TermId child = parent.children[parent.nextChild++];
    stack.push_back(
        {child, shownChildren(child), isParenthesised(parent.term, child)});
    text += stack.back().isParenthesised ? "(" : "";
    head(child).appendTo(text);
  }
}

Form TermSyntax::formOf(TermId term) const {
  return formOfKind(module[term].kind);
}

SmallVector<StringRef, 4> TermSyntax::spell(ArrayRef<NameId> names) const {
  SmallVector<StringRef, 4> words;
  for (NameId name : names)
    words.push_back(spell(name));
  return words;
}

Phrase TermSyntax::application(StringRef word, ArrayRef<NameId> names,
                               StringRef tail) const {
  if (names.empty())
    return {word.str() + tail.str()};
  return {word.str() + "(", spell(names), ")" + tail.str()};
}

Phrase TermSyntax::head(TermId id) const {
  const Term &term = module[id];
  std::string dot = shownChildren(id).empty() ? "" : ".";
  switch (term.kind) {
  case TermKind::Nil:
    return {"0"};
  case TermKind::Tau:
    return {"tau" + dot};
  case TermKind::Input:
    return application(spell(term.channel), term.names, dot);
  case TermKind::Output:
    return {spell(term.channel).str() + "<", spell(term.names), ">" + dot};
  case TermKind::Restrict:
    return {"new ", spell(term.names), dot};
  case TermKind::Replicate:
    return {"!"};
  case TermKind::Match:
    return {"[", spell(term.names), "]", " ="};
  case TermKind::Mismatch:
    return {"[", spell(term.names), "]", " !="};
  case TermKind::Call:
    return application(spellCallee(term.callee), term.names, "");
  case TermKind::Sum:
  case TermKind::Parallel:
    return {};
  }
  llvm_unreachable("unknown kind of term");
}

SmallVector<TermId, 2> TermSyntax::shownChildren(TermId id) const {
  const Term &term = module[id];
  if (term.isPrefix() && module[term.body()].kind == TermKind::Nil)
    return {};
  return term.children;
}
