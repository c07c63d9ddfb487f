// 1. Number the terms in source order, and record where each name occurs and
//    which terms lie in each binder's scope (`survey`).
// 2. Spell the constants, and then the parameters and the other free names.
// 3. Spell the binders from the outside in. A binder keeps its spelling unless
//    that would capture another name, and otherwise takes a numbered variant.
//
// Of the names in scope that share a spelling, only the innermost occurs in the
// current subterm. So a binder captures only if that one name occurs in its
// scope, which a binary search decides. The cost is O(n log n).

#include "IR/Pi/PiNaming.h"

#include "IR/Spelling.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::pi;

namespace {

/// Terms are numbered in source order, from 1. The terms in a scope are those
/// after `binder`, up to and including `last`.
struct Scope {
  unsigned binder = 0;
  unsigned last = 0;
};

struct NameUse {
  SmallVector<unsigned, 2> positions;
  /// Where it is bound; 0 for a parameter or a free name.
  unsigned binder = 0;
};

/// The numbered variants of one spelling. Disjoint scopes share them.
struct Variants {
  std::vector<std::string> spellings;
  unsigned inScope = 0;
};

class Namer {
public:
  explicit Namer(const Module &module) : module(module) {}

  NameSpellings run(TermId root, ArrayRef<NameId> parameters);

private:
  void survey(TermId root);
  void recordUses(const Term &term, unsigned position);
  void bindOutermost();
  void bindInnerNames(TermId root);

  bool occursIn(NameId name, Scope scope);
  bool isSpellingFree(StringRef spelling, Scope scope);
  std::string takeVariant(StringRef spelling);
  void bind(NameId name, Scope scope);
  void unbind(NameId name);

  const Module &module;
  llvm::MapVector<NameId, NameUse> uses;
  /// This holds the scope of the term at each position.
  std::vector<Scope> scopes{Scope()};
  /// The names in scope that kept their spelling, innermost last.
  llvm::StringMap<SmallVector<NameId, 1>> visible;
  llvm::StringMap<Variants> variants;
  FreshSpellings pool;
  NameSpellings result;
};

} // namespace

NameSpellings Namer::run(TermId root, ArrayRef<NameId> parameters) {
  for (NameId parameter : parameters)
    uses.insert({parameter, {}});
  survey(root);
  for (const auto &[name, use] : uses)
    pool.reserve(module[name].spelling);
  bindOutermost();
  bindInnerNames(root);
  return std::move(result);
}

void Namer::survey(TermId root) {
  SmallVector<unsigned> open{0};
  auto close = [&](TermId) {
    scopes[open.pop_back_val()].last = scopes.size() - 1;
  };
  auto enter = [&](TermId id) {
    open.push_back(scopes.size());
    scopes.push_back({open.back()});
    recordUses(module[id], open.back());
    return true;
  };
  walk(module, root, enter, close);
  close(root);
}

void Namer::recordUses(const Term &term, unsigned position) {
  if (term.channel.isValid())
    uses[term.channel].positions.push_back(position);
  for (NameId name : term.names) {
    if (term.bindsNames())
      uses[name].binder = position;
    else
      uses[name].positions.push_back(position);
  }
}

void Namer::bindOutermost() {
  for (bool constants : {true, false})
    for (const auto &[name, use] : uses)
      if (use.binder == 0 && module[name].isConstant == constants)
        bind(name, scopes.front());
}

void Namer::bindInnerNames(TermId root) {
  unsigned position = 0;
  auto enter = [&](TermId id) {
    ++position;
    if (module[id].bindsNames())
      for (NameId name : module[id].names)
        bind(name, scopes[position]);
    return true;
  };
  walk(module, root, enter, [&](TermId id) {
    if (module[id].bindsNames())
      for (NameId name : llvm::reverse(module[id].names))
        unbind(name);
  });
}

bool Namer::occursIn(NameId name, Scope scope) {
  ArrayRef<unsigned> positions = uses[name].positions;
  const auto *next = llvm::upper_bound(positions, scope.binder);
  return next != positions.end() && *next <= scope.last;
}

bool Namer::isSpellingFree(StringRef spelling, Scope scope) {
  ArrayRef<NameId> rivals = visible[spelling];
  if (rivals.empty())
    return true;
  bool isInSameList = uses[rivals.back()].binder == scope.binder;
  return !isInSameList && !occursIn(rivals.back(), scope);
}

std::string Namer::takeVariant(StringRef spelling) {
  Variants &known = variants[spelling];
  if (known.inScope == known.spellings.size())
    known.spellings.push_back(pool.takeShort(spelling));
  return known.spellings[known.inScope++];
}

void Namer::bind(NameId name, Scope scope) {
  StringRef spelling = module[name].spelling;
  if (isSpellingFree(spelling, scope)) {
    visible[spelling].push_back(name);
    result[name] = spellPiName(spelling);
  } else {
    result[name] = spellPiName(takeVariant(spelling));
  }
}

void Namer::unbind(NameId name) {
  StringRef spelling = module[name].spelling;
  if (visible[spelling].back() == name)
    visible[spelling].pop_back();
  else
    --variants[spelling].inScope;
}

NameSpellings pi::spellNames(const Module &module, TermId root,
                             ArrayRef<NameId> parameters) {
  return Namer(module).run(root, parameters);
}

StringRef DefinitionSpellings::operator[](DefinitionId id) {
  if (words.empty()) {
    SmallVector<StringRef> names;
    for (const Definition &definition : module.definitions)
      names.push_back(definition.name);
    words = mendWords(names, toProcessWord);
  }
  return words[id.index()];
}
