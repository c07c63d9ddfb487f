// Finds the definitions that two processes have in common, and puts both
// processes into one module, where their states can be compared.
//
// Two definitions are *identical* if they differ only in the spelling of bound
// names and in the grouping of `+`, `|` and `new`, and call identical
// definitions in the same places. That is strong bisimilarity on the call
// graph, so partition refinement finds it in nearly linear time.

#include "Equivalence/Proof/UpTo/Pairs.h"

#include "Equivalence/Proof/Provers.h"
#include "Equivalence/Refinement/Refiner.h"
#include "IR/Pi/PiCopy.h"

using namespace rtmpi;
using namespace rtmpi::equiv;
using namespace rtmpi::equiv::upto;
using pi::TermKind;
using refinement::Arc;

namespace {

/// A definition or an `init`.
struct Body {
  const pi::Module *module;
  ArrayRef<pi::NameId> parameters;
  pi::TermId root;
  /// Where the definitions of its module start among all bodies.
  size_t firstSibling;
};

/// The *outline* of a body is its terms in prefix order, without the callees.
class Outliner {
public:
  /// The edges of the body `self` in the call graph: a loop with an odd label
  /// for its outline, and an edge with an even label for each call.
  std::vector<Arc> edgesOf(const Body &body, uint32_t self) {
    this->body = &body;
    words.assign(1, body.parameters.size());
    edges.clear();
    binders.shrink_and_clear();
    bind(body.parameters);
    const pi::Module &module = *body.module;
    pi::walk(
        module, body.root, [&](pi::TermId id) { return enter(module[id]); },
        [&](pi::TermId id) { leave(module[id]); });
    StringRef outline(reinterpret_cast<const char *>(words.data()),
                      words.size() * sizeof(uint32_t));
    edges.emplace_back(2 * outlines.intern(outline).index() + 1, self);
    return edges;
  }

private:
  static constexpr uint32_t endOfGroup = UINT32_MAX;

  /// Whether the term only adds operands to the sum or composition around it.
  bool continuesGroup(const pi::Term &term) const {
    return isGroup(term) && !open.empty() && open.back() == term.kind;
  }
  static bool isGroup(const pi::Term &term) {
    return term.kind == TermKind::Sum || term.kind == TermKind::Parallel;
  }

  bool enter(const pi::Term &term) {
    auto kind = static_cast<uint32_t>(term.kind);
    if (term.kind == TermKind::Restrict)
      words.insert(words.end(), term.names.size(), kind);
    else if (!continuesGroup(term))
      words.insert(words.end(),
                   {kind, static_cast<uint32_t>(term.names.size())});
    if (term.kind == TermKind::Input || term.kind == TermKind::Output)
      use(term.channel);
    if (term.bindsNames())
      bind(term.names);
    else
      use(term.names);
    if (term.kind == TermKind::Call)
      edges.emplace_back(2 * (edges.size() + 1),
                         body->firstSibling + term.callee.index());
    open.push_back(term.kind);
    return true;
  }

  void leave(const pi::Term &term) {
    open.pop_back();
    if (isGroup(term) && !continuesGroup(term))
      words.push_back(endOfGroup);
  }

  void bind(ArrayRef<pi::NameId> names) {
    for (pi::NameId name : names)
      binders.insert({name.index(), binders.size()});
  }

  void use(ArrayRef<pi::NameId> names) {
    for (pi::NameId name : names)
      words.push_back(
          (*body->module)[name].isConstant
              ? 2 * constants.intern((*body->module)[name].spelling).index()
              : 2 * binders.lookup(name.index()) + 1);
  }

  const Body *body = nullptr;
  StringTable<Index<Outliner>> outlines, constants;
  llvm::DenseMap<uint32_t, uint32_t> binders;
  std::vector<uint32_t> words;
  std::vector<Arc> edges;
  SmallVector<TermKind> open;
};

} // namespace

/// The definitions of each module are followed by its `init`.
static std::vector<Body> bodiesOf(const pi::Module &left,
                                  const pi::Module &right) {
  std::vector<Body> bodies;
  for (const pi::Module *module : {&left, &right}) {
    size_t first = bodies.size();
    for (const pi::Definition &definition : module->definitions)
      bodies.push_back({module, definition.parameters, definition.body, first});
    bodies.push_back({module, {}, module->init, first});
  }
  return bodies;
}

static std::vector<uint32_t> classesOf(ArrayRef<Body> bodies) {
  Outliner outliner;
  refinement::Graph calls;
  for (const Body &body : bodies)
    calls.append(outliner.edgesOf(body, calls.size()));
  return refinement::refine(calls, /*isBranching=*/false);
}

ProofAttempt equiv::proveIdentical(const pi::Module &left,
                                   const pi::Module &right) {
  std::vector<uint32_t> classes = classesOf(bodiesOf(left, right));
  if (classes[left.definitions.size()] != classes.back())
    return {};
  return {ProofAttempt::Proved, "proved by finding the processes identical"};
}

MergedModule upto::mergeModules(const pi::Module &left,
                                const pi::Module &right) {
  std::vector<Body> bodies = bodiesOf(left, right);
  std::vector<uint32_t> classes = classesOf(bodies);
  MergedModule result;
  pi::Module &merged = result.module;
  for (size_t i = 0; i < bodies.size(); ++i) {
    if (classes[i] < merged.definitions.size())
      continue;
    const Body &body = bodies[i];
    pi::TermCopier copier(*body.module, merged);
    pi::Definition &copy =
        merged.definitions[merged.declare("D" + std::to_string(classes[i]))];
    copy.parameters.assign(copier.bind(body.parameters));
    copy.body = copier.copy(body.root, [&](pi::Term &call) {
      call.callee =
          pi::DefinitionId(classes[body.firstSibling + call.callee.index()]);
    });
  }
  result.roots = {pi::DefinitionId(classes[left.definitions.size()]),
                  pi::DefinitionId(classes.back())};
  merged.init = merged.parallel(
      {merged.call(result.roots[0], {}), merged.call(result.roots[1], {})});
  return result;
}
