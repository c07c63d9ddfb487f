#include "IR/Pi/PiText.h"

#include "IR/Spelling.h"

#include "llvm/Support/ErrorHandling.h"

using namespace rtmpi;
using namespace rtmpi::pi;

Phrase::Phrase(std::string open, ArrayRef<StringRef> names, StringRef close,
               StringRef separator)
    : text(std::move(open)) {
  for (StringRef name : names) {
    if (!breaks.empty())
      text += separator;
    breaks.push_back(text.size());
    text += name;
  }
  text += close;
}

Phrase pi::application(std::string word, ArrayRef<StringRef> names,
                       StringRef tail) {
  if (names.empty())
    return {std::move(word), {}, tail};
  return {std::move(word) + "(", names, ")" + tail.str()};
}

StringRef pi::infixOperator(Form form) {
  if (form == Form::Conditional)
    return "else ";
  if (form == Form::Sum)
    return "+ ";
  return form == Form::Parallel ? "| " : "";
}

static Form formOf(const Term &term) {
  if (term.kind == TermKind::Replicate)
    return Form::Replication;
  if (term.kind == TermKind::Sum)
    return Form::Sum;
  return term.kind == TermKind::Parallel ? Form::Parallel : Form::Link;
}

static bool bindsLooser(Form child, Form parent) {
  return (child == Form::Sum || child == Form::Parallel) && parent != child &&
         parent != Form::Parallel;
}

bool pi::needsParentheses(const Term &parent, const Term &child) {
  return bindsLooser(formOf(child), formOf(parent));
}

Outline::Outline(TermId root, llvm::function_ref<Notation(TermId)> notationOf) {
  struct Frame {
    size_t node;
    SmallVector<TermId, 2> children;
    unsigned nextChild = 0;
  };
  SmallVector<Frame, 8> stack;
  std::string &text = line.text;
  auto enter = [&](TermId term, Form parent) {
    auto [head, form, children, isEnclosed] = notationOf(term);
    size_t begin = text.size();
    isEnclosed |= bindsLooser(form, parent);
    if (isEnclosed)
      text += '(';
    for (size_t position : head.breaks)
      line.breaks.push_back(text.size() + position);
    text += head.text;
    stack.push_back({nodes.size(), std::move(children)});
    nodes.push_back({form, isEnclosed, begin, text.size()});
  };
  enter(root, Form::Parallel);
  while (!stack.empty()) {
    Frame &frame = stack.back();
    Node &node = nodes[frame.node];
    if (frame.nextChild != frame.children.size()) {
      if (frame.nextChild != 0)
        text.append(" ").append(infixOperator(node.form));
      enter(frame.children[frame.nextChild++], node.form);
      continue;
    }
    if (node.isParenthesised)
      text += ')';
    node.end = text.size();
    node.next = nodes.size();
    stack.pop_back();
  }
}

/// The `word` is the channel or the callee, if the term has one.
static Phrase headOf(TermKind kind, std::string word, ArrayRef<StringRef> names,
                     const std::string &dot) {
  switch (kind) {
  case TermKind::Nil:
    return {"0"};
  case TermKind::Tau:
    return {"tau" + dot};
  case TermKind::Input:
  case TermKind::Call:
    return application(std::move(word), names, dot);
  case TermKind::Output:
    return {word + "<", names, ">" + dot};
  case TermKind::Restrict:
    return {"new ", names, dot};
  case TermKind::Replicate:
    return {"!"};
  case TermKind::Match:
  case TermKind::Mismatch:
    return {"[", names, "]", kind == TermKind::Match ? " = " : " != "};
  case TermKind::Sum:
  case TermKind::Parallel:
    return {};
  }
  llvm_unreachable("unknown kind of term");
}

Outline pi::outlineOf(const Module &module, TermId root,
                      const NameSpellings &spellings,
                      llvm::function_ref<StringRef(DefinitionId)> spellCallee) {
  auto notationOf = [&](TermId id) -> Notation {
    const Term &term = module[id];
    SmallVector<TermId, 2> children;
    if (!term.isPrefix() || module[term.body()].kind != TermKind::Nil)
      children = term.children;
    SmallVector<StringRef, 4> names;
    for (NameId name : term.names)
      names.push_back(spellings.find(name)->second);
    std::string word = term.kind == TermKind::Call
                           ? spellCallee(term.callee).str()
                       : term.channel.isValid() ? spellings.lookup(term.channel)
                                                : "";
    return {
        headOf(term.kind, std::move(word), names, children.empty() ? "" : "."),
        formOf(term), std::move(children)};
  };
  return {root, notationOf};
}

std::vector<std::string> pi::spellDefinitions(const Module &module) {
  SmallVector<StringRef> names;
  for (const Definition &definition : module.definitions)
    names.push_back(definition.name);
  return mendWords(names, toProcessWord);
}

std::string pi::toText(const Module &module, TermId term) {
  std::vector<std::string> mended;
  auto spellCallee = [&](DefinitionId id) -> StringRef {
    if (!module[id].label.empty() || isProcessWord(module[id].name))
      return module[id].shownName();
    // Mending every time would make a short term cost all definitions.
    if (mended.empty())
      mended = spellDefinitions(module);
    return mended[id.index()];
  };
  return outlineOf(module, term, spellNames(module, term), spellCallee)
      .line.text;
}
