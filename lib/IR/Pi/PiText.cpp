#include "IR/Pi/PiText.h"
#include "IR/Spelling.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"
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

// Chooses the spellings under which a π term reads back as the same term.
//
// 1. Number the terms in source order, and record where each name occurs and
//    which terms lie in each binder's scope (`survey`).
// 2. Spell the constants, and then the parameters and the other free names.
// 3. Spell the binders from the outside in. A binder keeps its spelling unless
//    that would capture another name, and otherwise takes a numbered variant.
//
// Of the names in scope that share a spelling, only the innermost occurs in the
// current subterm. So a binder captures only if that one name occurs in its
// scope, which a binary search decides. The cost is O(n log n).

namespace {

/// Terms are numbered in source order, from 1.
struct NameUse {
  SmallVector<unsigned, 2> positions;
  /// Its scope is the terms after `binder`, up to and including `last`. For a
  /// parameter or a free name, `binder` is 0.
  unsigned binder = 0, last = UINT_MAX;
};

/// The numbered variants of one spelling. Disjoint scopes share them.
struct Variants {
  std::vector<std::string> spellings;
  unsigned inScope = 0;
};

struct Namer {
  NameSpellings run(TermId root, ArrayRef<NameId> parameters) {
    for (NameId parameter : parameters)
      uses.insert({parameter, {}});
    survey(root);
    for (const auto &[name, use] : uses)
      pool.reserve(module[name].spelling);
    for (bool constants : {true, false})
      for (const auto &[name, use] : uses)
        if (use.binder == 0 && module[name].isConstant == constants)
          bind(name);
    auto enter = [&](TermId id) {
      for (NameId name : bindersOf(id))
        bind(name);
      return true;
    };
    walk(module, root, enter, [&](TermId id) {
      for (NameId name : llvm::reverse(bindersOf(id)))
        unbind(name);
    });
    return std::move(result);
  }

  ArrayRef<NameId> bindersOf(TermId id) const {
    return module[id].bindsNames() ? module[id].names : ArrayRef<NameId>();
  }

  void survey(TermId root) {
    unsigned position = 0;
    auto enter = [&](TermId id) {
      const Term &term = module[id];
      ++position;
      if (term.channel.isValid())
        uses[term.channel].positions.push_back(position);
      for (NameId name : term.names) {
        if (term.bindsNames())
          uses[name].binder = position;
        else
          uses[name].positions.push_back(position);
      }
      return true;
    };
    walk(module, root, enter, [&](TermId id) {
      for (NameId name : bindersOf(id))
        uses[name].last = position;
    });
  }

  /// Whether the two are bound in one list, or `rival` occurs in the scope.
  static bool clashes(const NameUse &own, const NameUse &rival) {
    const auto *next = llvm::upper_bound(rival.positions, own.binder);
    return rival.binder == own.binder ||
           (next != rival.positions.end() && *next <= own.last);
  }

  void bind(NameId name) {
    StringRef spelling = module[name].spelling;
    SmallVector<NameId, 1> &rivals = visible[spelling];
    if (rivals.empty() || !clashes(uses[name], uses[rivals.back()])) {
      rivals.push_back(name);
    } else {
      Variants &known = variants[spelling];
      if (known.inScope == known.spellings.size())
        known.spellings.push_back(pool.takeShort(spelling));
      spelling = known.spellings[known.inScope++];
    }
    result[name] = spellPiName(spelling);
  }

  void unbind(NameId name) {
    StringRef spelling = module[name].spelling;
    if (visible[spelling].back() == name)
      visible[spelling].pop_back();
    else
      --variants[spelling].inScope;
  }

  const Module &module;
  llvm::MapVector<NameId, NameUse> uses{};
  /// The names in scope that kept their spelling, innermost last.
  llvm::StringMap<SmallVector<NameId, 1>> visible{};
  llvm::StringMap<Variants> variants{};
  FreshSpellings pool{};
  NameSpellings result{};
};

} // namespace

NameSpellings pi::spellNames(const Module &module, TermId root,
                             ArrayRef<NameId> parameters) {
  return Namer{module}.run(root, parameters);
}
