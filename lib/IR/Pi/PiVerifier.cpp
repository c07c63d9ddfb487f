// One walk over each tree of a module, which stops at the first fault.

#include "IR/Pi/PiRecursion.h"
#include "IR/Pi/PiText.h"
#include "IR/Verifier.h"
#include "Support/Wording.h"

#include "llvm/ADT/StringSet.h"

using namespace rtmpi;
using namespace rtmpi::pi;

namespace {

bool hasArityOfItsKind(const Term &term) {
  using enum TermKind;
  TermKind kind = term.kind;
  size_t names = term.names.size(), children = term.children.size();
  if (kind == Sum || kind == Parallel)
    return names == 0 && children >= 2;
  if (children != (kind == Nil || kind == Call ? 0U : 1U))
    return false;
  if (kind == Match || kind == Mismatch)
    return names == 2;
  return kind == Input || kind == Output || kind == Call ||
         (names != 0) == (kind == Restrict);
}

struct StructureVerifier {
  enum class Scope : uint8_t { NotYetBound, Open, Closed };

  bool run() {
    llvm::StringSet<> seen;
    for (NameId id : module.constants())
      requireOfName(seen.insert(module[id].spelling).second, id, module[id].loc,
                    " is the spelling of two constants");
    for (const Definition &definition : module.definitions) {
      bind(definition.parameters, definition.loc);
      checkTree(definition.body, definition.loc);
      unbind(definition.parameters);
    }
    checkTree(module.init, SMLoc());
    return isValid;
  }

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
    if (term.kind == TermKind::Input || term.kind == TermKind::Output)
      use(term.channel, term.loc);
    if (term.bindsNames())
      bind(term.names, term.loc);
    else
      for (NameId name : term.names)
        use(name, term.loc);
    if (term.kind == TermKind::Call &&
        require(module.definitions.contains(term.callee), term.loc,
                "a call has no definition"))
      require(module[term.callee].parameters.size() == term.names.size(),
              term.loc, "a call has the wrong number of arguments");
    return isValid;
  }

  void checkNesting(TermId parent, TermId child) {
    bool isEnclosed = needsParentheses(module[parent], module[child]);
    nesting[child] = nesting[parent] + (isEnclosed ? 1 : 0);
    if (nesting[child] > maxNesting)
      fail(module[child].loc, "the process is nested more than " +
                                  Twine(maxNesting) + " levels deep");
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
  IndexVector<NameId, Scope> scopes{module.names.size(), Scope::NotYetBound};
  IndexVector<TermId, bool> isUsed{module.terms.size()};
  /// How many parentheses enclose the term when it is printed.
  IndexVector<TermId, unsigned> nesting{module.terms.size()};
  bool isValid = true;
};

} // namespace

bool rtmpi::verify(const Module &module, Diagnostics &diagnostics) {
  return StructureVerifier{module, diagnostics}.run() &&
         verifyGuardedRecursion(module, diagnostics);
}
