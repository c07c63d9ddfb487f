// One walk over each tree of a module, which stops at the first fault.

#include "IR/Pi/PiRecursion.h"
#include "IR/Pi/PiText.h"
#include "IR/Verifier.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace rtmpi;
using namespace rtmpi::pi;

namespace {

bool hasArityOfItsKind(const Term &term) {
  size_t names = term.names.size(), children = term.children.size();
  switch (term.kind) {
  case TermKind::Nil:
    return names == 0 && children == 0;
  case TermKind::Tau:
  case TermKind::Replicate:
    return names == 0 && children == 1;
  case TermKind::Input:
  case TermKind::Output:
    return children == 1;
  case TermKind::Restrict:
    return names != 0 && children == 1;
  case TermKind::Match:
  case TermKind::Mismatch:
    return names == 2 && children == 1;
  case TermKind::Sum:
  case TermKind::Parallel:
    return names == 0 && children >= 2;
  case TermKind::Call:
    return children == 0;
  }
  return false;
}

class StructureVerifier {
public:
  StructureVerifier(const Module &module, Diagnostics &diagnostics)
      : module(module), diagnostics(diagnostics),
        scopes(module.names.size(), Scope::NotYetBound),
        isUsed(module.terms.size()), nesting(module.terms.size()) {}

  bool run() {
    checkConstants();
    for (const Definition &definition : module.definitions) {
      bind(definition.parameters, definition.loc);
      checkTree(definition.body, definition.loc);
      unbind(definition.parameters);
    }
    checkTree(module.init, SMLoc());
    return isValid;
  }

private:
  enum class Scope : uint8_t { NotYetBound, Open, Closed };

  bool fail(SMLoc loc, const Twine &message) {
    if (std::exchange(isValid, false))
      diagnostics.error(loc, message);
    return false;
  }

  bool require(bool holds, SMLoc loc, const char *fault) {
    return holds ? isValid : fail(loc, Twine("malformed process: ") + fault);
  }

  bool requireOfName(bool holds, NameId name, SMLoc loc, const char *fault) {
    return holds ? isValid
                 : fail(loc, "malformed process: " +
                                 quoteExcerpt(module[name].spelling) + fault);
  }

  void checkConstants() {
    llvm::StringSet<> seen;
    for (NameId id : module.constants())
      requireOfName(seen.insert(module[id].spelling).second, id, module[id].loc,
                    " is the spelling of two constants");
  }

  void checkTree(TermId root, SMLoc loc) {
    if (require(module.terms.contains(root), loc, "a body is missing"))
      walk(
          module, root, [&](TermId id) { return enter(id); },
          [&](TermId id) {
            if (module[id].bindsNames())
              unbind(module[id].names);
          });
  }

  bool enter(TermId id) {
    const Term &term = module[id];
    require(!isUsed[id], term.loc, "a term is used twice");
    isUsed[id] = true;
    require(hasArityOfItsKind(term), term.loc,
            "a term has the wrong number of names or operands");
    for (TermId child : term.children)
      if (require(child < id, term.loc, "a term precedes its operand"))
        checkNesting(id, child);
    checkNames(term);
    if (term.kind == TermKind::Call)
      checkCall(term);
    return isValid;
  }

  void checkNesting(TermId parent, TermId child) {
    bool isEnclosed = needsParentheses(module[parent], module[child]);
    nesting[child] = nesting[parent] + (isEnclosed ? 1 : 0);
    if (nesting[child] > maxNesting)
      fail(module[child].loc, "the process is nested more than " +
                                  Twine(maxNesting) + " levels deep");
  }

  void checkNames(const Term &term) {
    if (term.kind == TermKind::Input || term.kind == TermKind::Output)
      use(term.channel, term.loc);
    if (term.bindsNames())
      return bind(term.names, term.loc);
    for (NameId name : term.names)
      use(name, term.loc);
  }

  void checkCall(const Term &call) {
    if (require(module.definitions.contains(call.callee), call.loc,
                "a call has no definition"))
      require(module[call.callee].parameters.size() == call.names.size(),
              call.loc, "a call has the wrong number of arguments");
  }

  bool exists(NameId name, SMLoc loc) {
    return require(module.names.contains(name), loc, "a name is missing");
  }

  void use(NameId name, SMLoc loc) {
    if (exists(name, loc))
      requireOfName(module[name].isConstant || scopes[name] == Scope::Open,
                    name, loc, " is used outside its scope");
  }

  void bind(ArrayRef<NameId> names, SMLoc loc) {
    for (NameId name : names)
      if (exists(name, loc) &&
          requireOfName(!module[name].isConstant, name, loc,
                        " is a constant, but is bound") &&
          requireOfName(scopes[name] == Scope::NotYetBound, name, loc,
                        " is bound twice"))
        scopes[name] = Scope::Open;
  }

  void unbind(ArrayRef<NameId> names) {
    if (isValid)
      for (NameId name : names)
        scopes[name] = Scope::Closed;
  }

  const Module &module;
  Diagnostics &diagnostics;
  IndexVector<NameId, Scope> scopes;
  IndexVector<TermId, bool> isUsed;
  /// How many parentheses enclose the term when it is printed.
  IndexVector<TermId, unsigned> nesting;
  bool isValid = true;
};

} // namespace

bool rtmpi::verify(const Module &module, Diagnostics &diagnostics) {
  return StructureVerifier(module, diagnostics).run() &&
         verifyGuardedRecursion(module, diagnostics);
}
