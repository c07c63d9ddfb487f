// The part of `Expander` that expands assertions. Their processes are added to
// the open module, so they share its instances, and are then cut out of it.

#include "Frontend/Expansion/Expander.h"

#include "Frontend/TokenText.h"
#include "IR/Pi/PiCopy.h"
#include "IR/Pi/PiRecursion.h"
#include "IR/Spelling.h"
#include "IR/Verifier.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using claim::Assertion;
using syntax::Kind;
using syntax::NodeId;

pi::Module Expander::expandProcess(NodeId owner) {
  pi::Module &module = builder.module;
  // Pruning keeps a constant that nothing mentions, so the old process stays.
  if (module.init.isValid())
    module.definitions[module.declare("")].body = module.init;
  builder.calls.clear();
  current = {};
  module.init = expandBody(module, owner, /*isPlain=*/false);
  makeInstances();
  current = {};
  if (diagnostics.errorCount() == errorsBefore)
    builder.resolveCalls();
  if (diagnostics.errorCount() != errorsBefore)
    throw Refusal();
  pi::Module process = pi::prune(module);
  pi::replaceSelfCallsByReplication(process);
  if (!verify(process, diagnostics))
    throw Refusal();
  return process;
}

void Expander::expandPart(NodeId part, Assertion &assertion) {
  ArrayRef<NodeId> operands = tree.operands(part);
  Kind kind = tree[part].kind;
  if (kind == Kind::Word) {
    assertion.name = unquote(tree[part].token);
  } else if (kind == Kind::For) {
    assertion.subject = expandProcess(part);
  } else if (kind == Kind::Hiding) {
    for (NodeId word : operands)
      evaluator.forEachSpelling(word, [&](StringRef spelling) {
        assertion.hidden.push_back(spellLabelName(spelling));
        assertion.hiddenLocs.push_back(tree[word].loc());
      });
  } else if (kind == Kind::Within) {
    int64_t depth = evaluator.integerOf(operands[0]);
    if (depth < 0 || depth > UINT_MAX)
      evaluator.fail(part, "'within' takes a number from 0 to " +
                               Twine(UINT_MAX) + ", not " + Twine(depth));
    assertion.depth = depth;
  } else if (kind == Kind::NoDeadlock) {
    assertion.kind = Assertion::NoDeadlock;
    assertion.formula = claim::Formula::noDeadlock(tree[part].loc());
  } else if (kind == Kind::Secret) {
    assertion.kind = Assertion::Secret;
    assertion.secretLoc = tree[operands[0]].loc();
    evaluator.forEachSpelling(operands[0], [&](StringRef spelling) {
      assertion.secretNames.push_back(spelling.str());
    });
  } else if (kind == Kind::Equivalent || kind == Kind::Refines) {
    bool refines = kind == Kind::Refines;
    assertion.kind = refines ? Assertion::Refines : Assertion::Equivalent;
    assertion.other = expandProcess(part);
    StringRef usual = refines ? "weak-trace" : "branching-bisim";
    assertion.relation = operands.empty() ? usual : tree[operands[0]].token;
  } else {
    assertion.formula = expandFormula(part);
  }
}

bool Expander::expandClaims(ArrayRef<NodeId> claims,
                            std::vector<Assertion> &assertions) {
  evaluator.forgetWork();
  for (NodeId id : claims) {
    Assertion &assertion = assertions.emplace_back();
    assertion.name = "claim";
    assertion.loc = tree[id].loc();
    bool isLone = tree[id].kind != Kind::Assertion;
    assertion.isRefutation = !isLone && tree[id].token == "refute";
    if (isLone && !attempt(diagnostics, [&] { checker.checkClaim(id); }))
      return false;
    if (!attempt(diagnostics, [&] {
          for (NodeId part : isLone ? ArrayRef<NodeId>(id) : tree.operands(id))
            expandPart(part, assertion);
        })) {
      builder.noteCallsLeadingTo(current);
      return false;
    }
  }
  return true;
}
