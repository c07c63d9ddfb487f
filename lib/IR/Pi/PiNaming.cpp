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

#include "IR/Pi/PiText.h"

#include "IR/Spelling.h"
#include "Support/FreshSpellings.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::pi;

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

class Namer {
public:
  explicit Namer(const Module &module) : module(module) {}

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

private:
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
  llvm::MapVector<NameId, NameUse> uses;
  /// The names in scope that kept their spelling, innermost last.
  llvm::StringMap<SmallVector<NameId, 1>> visible;
  llvm::StringMap<Variants> variants;
  FreshSpellings pool;
  NameSpellings result;
};

} // namespace

NameSpellings pi::spellNames(const Module &module, TermId root,
                             ArrayRef<NameId> parameters) {
  return Namer(module).run(root, parameters);
}
