// The IR of π-calculus programs.
//
// Names are resolved: every binder has a NameId of its own, so no pass can
// capture a name, and spellings are only hints for the printer. Terms form
// trees in one table, children before parents, so a bottom-up pass is a loop.

#pragma once

#include "Support/Index.h"
#include "Support/LLVM.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringMap.h"

#include <string>

namespace rtmpi::pi {

using NameId = Index<struct NameTag>;
using TermId = Index<struct TermTag>;
using DefinitionId = Index<struct DefinitionTag>;

struct Name {
  /// The spelling is unique among constants. Binders may share theirs with any
  /// other name.
  std::string spelling;
  bool isConstant = false;
  /// The source receives it as `x : S`, so any name outside S leads to `0`.
  bool isTyped = false;
  SMLoc loc;
};

enum class TermKind : uint8_t {
  Nil,       // 0
  Tau,       // tau.body
  Input,     // channel(names).body, binds `names`
  Output,    // channel<names>.body
  Restrict,  // new names.body, binds `names`
  Replicate, // !body
  Match,     // [names[0] = names[1]]body
  Mismatch,  // [names[0] != names[1]]body
  Sum,       // two or more children
  Parallel,  // two or more children
  Call,      // callee(names)
};

struct Term {
  TermKind kind = TermKind::Nil;
  NameId channel;
  DefinitionId callee;
  SmallVector<NameId, 2> names;
  SmallVector<TermId, 2> children;
  SMLoc loc;

  bool isPrefix() const {
    return kind == TermKind::Tau || kind == TermKind::Input ||
           kind == TermKind::Output;
  }
  bool bindsNames() const {
    return kind == TermKind::Input || kind == TermKind::Restrict;
  }
  TermId body() const { return children.front(); }
};

struct Definition {
  /// The name need not be a valid process word; the printer mends it.
  std::string name;
  SmallVector<NameId, 4> parameters;
  TermId body;
  SMLoc loc;
  /// The comment is printed above the definition, and may hold several lines.
  std::string comment;
  /// An instance of a family, such as `Relay_3`, is `Relay[3]` to its author.
  std::string label;

  /// What messages and reports call it. Translations use `name`.
  StringRef shownName() const { return label.empty() ? name : label; }
};

class Module {
public:
  /// The constant with this spelling, added if it is new. A constant belongs
  /// to the module whether or not a term mentions it.
  NameId constant(StringRef spelling, SMLoc loc = {});
  /// A new name, to be bound exactly once.
  NameId binder(StringRef spelling, SMLoc loc = {}) {
    return names.add({.spelling = spelling.str(), .loc = loc});
  }
  /// The constants, in order of first appearance.
  SmallVector<NameId> constants() const;

  /// The caller fills in the parameters and the body.
  DefinitionId declare(StringRef name, SMLoc loc = {}) {
    return definitions.add({name.str(), {}, {}, loc, {}, {}});
  }

  TermId nil(SMLoc loc = {}) { return add(TermKind::Nil, {}, {}, loc); }
  TermId tau(TermId body, SMLoc loc = {}) {
    return add(TermKind::Tau, {}, body, loc);
  }
  TermId input(NameId channel, ArrayRef<NameId> binders, TermId body,
               SMLoc loc = {}) {
    return add(TermKind::Input, binders, body, loc, channel);
  }
  TermId output(NameId channel, ArrayRef<NameId> objects, TermId body,
                SMLoc loc = {}) {
    return add(TermKind::Output, objects, body, loc, channel);
  }
  /// Returns `body` itself if there are no binders.
  TermId restrict(ArrayRef<NameId> binders, TermId body, SMLoc loc = {}) {
    return binders.empty() ? body : add(TermKind::Restrict, binders, body, loc);
  }
  TermId replicate(TermId body, SMLoc loc = {}) {
    return add(TermKind::Replicate, {}, body, loc);
  }
  TermId match(NameId left, NameId right, TermId body, SMLoc loc = {}) {
    return add(TermKind::Match, {left, right}, body, loc);
  }
  TermId mismatch(NameId left, NameId right, TermId body, SMLoc loc = {}) {
    return add(TermKind::Mismatch, {left, right}, body, loc);
  }
  /// These two give `0` for no operand and the operand itself for one.
  TermId sum(ArrayRef<TermId> summands, SMLoc loc = {}) {
    return combine(TermKind::Sum, summands, loc);
  }
  TermId parallel(ArrayRef<TermId> components, SMLoc loc = {}) {
    return combine(TermKind::Parallel, components, loc);
  }
  TermId call(DefinitionId callee, ArrayRef<NameId> arguments, SMLoc loc = {}) {
    return add(TermKind::Call, arguments, {}, loc, {}, callee);
  }

  const Name &operator[](NameId id) const { return names[id]; }
  const Term &operator[](TermId id) const { return terms[id]; }
  const Definition &operator[](DefinitionId id) const {
    return definitions[id];
  }

  IndexVector<NameId, Name> names;
  /// The table may hold terms that neither `init` nor a definition reaches.
  IndexVector<TermId, Term> terms;
  IndexVector<DefinitionId, Definition> definitions;
  TermId init;
  /// These are printed at the top of the file and above `init`.
  std::string comment, initComment;
  /// Set if printing the module would not give its source back: the source has
  /// forms that were expanded or left out, or has no initial process.
  bool differsFromSource = false;

private:
  TermId add(TermKind kind, ArrayRef<NameId> operands,
             ArrayRef<TermId> children, SMLoc loc, NameId channel = {},
             DefinitionId callee = {});
  TermId combine(TermKind kind, ArrayRef<TermId> children, SMLoc loc);

  llvm::StringMap<NameId> constantIds;
};

/// Visits the tree under `root` in source order, without recursion. If `enter`
/// returns false, the term's children and its `leave` are skipped.
void walk(const Module &module, TermId root,
          llvm::function_ref<bool(TermId)> enter,
          llvm::function_ref<void(TermId)> leave = nullptr);

} // namespace rtmpi::pi
