// Expands syntax trees to a module. Other tools' dialects need only step 1.
//
// 1. A plain statement of the main file is expanded at once, and its tree is
//    freed. So a large generated file needs no more memory than its module.
// 2. Every other statement waits until all files are read, since it may use a
//    `Const` or a family that comes later. It is then checked (Checker.cpp).
// 3. The `Const`s are computed (Evaluator.h).
// 4. The main file's bodies are expanded (BodyExpander.cpp). A call of a
//    family or of an imported definition queues that instance, if it is new.
// 5. The definitions are put in the order of the source, and of their indices.
// 6. The assertions are expanded, if the command asks for them (Claims.cpp).
//
// The work is linear in the module, and bounded.

#pragma once

#include "Frontend/Expansion/Evaluator.h"
#include "Frontend/Process/ModuleBuilder.h"
#include "IR/Claim/Claim.h"
#include "IR/Spelling.h"

#include <deque>

namespace rtmpi::frontend {

inline std::string show(const Value &value) {
  if (value.integer())
    return value.spelling();
  std::string word = spellPiName(value.spelling());
  return word.front() == '"' ? word : '"' + word + '"';
}

/// A family, an imported definition or model, or a definition that has to wait
/// for the rest of its file.
struct Template {
  NodeId statement;
  /// The word that names it, with a family's variables as subscripts.
  NodeId head;
  ArrayRef<NodeId> parametersIn(const syntax::Tree &tree) const {
    return tree.operands(statement).drop_front(model ? 2 : 1);
  }

  bool isPlain = false;
  /// Of `import … as`.
  std::optional<pi::Module> model = {};
  /// How many definitions were declared before it.
  size_t place = 0;
};

struct Instance {
  pi::DefinitionId id;
  const Template *source;
  Values indices;
};

/// The definitions that are kept as syntax, and the instances of them that
/// calls have asked for.
struct Catalogue {
  void add(Template added) {
    added.place = builder.module.definitions.size();
    StringRef name = tree[added.head].token;
    if (const Template *first = find(name, tree[added.head].operandCount))
      builder.reportDuplicate(name, tree[added.head].loc(),
                              tree[first->head].loc());
    builder.announce(name);
    byName[name].push_back(&templates.emplace_back(std::move(added)));
  }

  const Template *find(StringRef name, size_t indexCount) const {
    if (auto namesakes = byName.find(name); namesakes != byName.end())
      for (const Template *each : namesakes->second)
        if (tree[each->head].operandCount == indexCount)
          return each;
    return nullptr;
  }

  /// Finds `P_2`, or else the family that it is an instance of and its indices.
  const Template *findSpelt(StringRef name, Values &indices) const {
    // Looking up every stem of a long name would take quadratic time.
    constexpr size_t mostIndices = 64;
    const Template *found = find(name, 0);
    while (!found && name.contains('_') && indices.size() < mostIndices) {
      auto [stem, index] = name.rsplit('_');
      indices.insert(indices.begin(), Value::ofSpelling(index));
      found = find(name = stem, indices.size());
    }
    return found;
  }

  /// Whether `P[k]` may stand for a definition that is written as `P_2`.
  bool hasInstancesWrittenOut(StringRef name) {
    if (!stems) {
      stems.emplace();
      auto addStems = [&](StringRef word) {
        while (word.contains('_') &&
               stems->insert(word = word.rsplit('_').first).second)
          continue;
      };
      for (const pi::Definition &definition : builder.module.definitions)
        addStems(definition.name);
      for (const Template &each : templates)
        addStems(tree[each.head].token);
    }
    return stems->contains(name);
  }

  pi::DefinitionId instantiate(const Template &source, Values indices,
                               SMLoc call) {
    constexpr size_t mostInstances = 250'000;
    const syntax::Node &head = tree[source.head];
    std::string name = spellInstance(head.token, indices);
    pi::DefinitionId id = builder.find(name);
    const Instance *known = id.isValid() ? instanceOf.lookup(id) : nullptr;
    if (known && known->source == &source && known->indices == indices)
      return id;
    const Template *rival = indices.empty() ? nullptr : find(name, 0);
    if (id.isValid() || rival) {
      diagnostics.error(call, quoteExcerpt(labelOf(head.token, indices)) +
                                  " is the definition " + quoteExcerpt(name) +
                                  ", which exists already");
      diagnostics.note(rival ? tree[rival->head].loc() : builder.module[id].loc,
                       "it is defined here");
      throw Refusal();
    }
    if (!indices.empty() && instances.size() >= mostInstances)
      refuse(diagnostics, call,
             "the expansion is too large, or never ends: it makes more than " +
                 Twine(mostInstances) + " instances");
    id = builder.declare(name, head.loc());
    builder.module.definitions[id].label = labelOf(head.token, indices);
    if (call.isValid())
      builder.firstCalls[id] = {current, call};
    instanceOf[id] =
        &instances.emplace_back(Instance{id, &source, std::move(indices)});
    return id;
  }

  pi::DefinitionId findInstance(NodeId callee, Values indices) {
    const syntax::Node &word = tree[callee];
    std::string name = spellInstance(word.token, indices);
    evaluator.spend(name.size() / 8, callee);
    if (const Template *family = find(word.token, indices.size()))
      return instantiate(*family, std::move(indices), word.loc());
    if (pi::DefinitionId id = findByName(name, word.loc()); id.isValid())
      return id;
    evaluator.fail(callee, "unknown process " + quoteExcerpt(name));
  }

  pi::DefinitionId findByName(StringRef name, SMLoc call) {
    if (pi::DefinitionId id = builder.find(name); id.isValid())
      return id;
    Values indices;
    const Template *source = findSpelt(name, indices);
    return source ? instantiate(*source, indices, call) : pi::DefinitionId();
  }

  /// Reports a call that no definition fits by its name and its indices.
  void reportUnknown(StringRef callee, size_t indexCount,
                     size_t argumentCount) {
    if (builder.isExcused(callee))
      return;
    auto namesakes = byName.find(callee);
    const Template *namesake =
        namesakes == byName.end() ? nullptr : namesakes->second[0];
    if (!namesake && !builder.isDefined(callee))
      return builder.reportUnknown(callee, argumentCount);
    size_t wanted = namesake ? tree[namesake->head].operandCount : 0;
    diagnostics.error(startOf(callee),
                      quoteExcerpt(callee) + " takes " + Twine(wanted) +
                          (wanted == 1 ? " index" : " indices") +
                          " in brackets, but is given " + Twine(indexCount));
    diagnostics.note(namesake ? tree[namesake->head].loc()
                              : builder.module[builder.find(callee)].loc,
                     quoteExcerpt(callee) + " is defined here");
  }

  static std::string labelOf(StringRef family, ArrayRef<Value> indices) {
    std::string label = family.str();
    for (const Value &index : indices)
      label += (&index == indices.begin() ? "[" : ", ") + show(index);
    return indices.empty() ? std::string() : label + "]";
  }

  static std::string spellInstance(StringRef family, ArrayRef<Value> indices) {
    std::string name = family.str();
    // The printer would drop a minus sign, which no process word can hold.
    for (const Value &index : indices)
      name += index.integer() && *index.integer() < 0
                  ? "_minus" + index.spelling().substr(1)
                  : "_" + index.spelling();
    return name;
  }

  Evaluator &evaluator;
  ModuleBuilder &builder;
  const syntax::Tree &tree = evaluator.tree;
  Diagnostics &diagnostics = builder.diagnostics;
  /// In the order of the source, and of their making. A deque never moves them.
  std::deque<Template> templates = {};
  std::deque<Instance> instances = {};
  llvm::DenseMap<pi::DefinitionId, const Instance *> instanceOf{};
  /// The definition that is being made, if any.
  pi::DefinitionId current = {};
  llvm::StringMap<SmallVector<const Template *, 1>> byName = {};
  /// What stands before an underscore in the name of a definition.
  std::optional<llvm::StringSet<>> stems = {};
};

class Expander {
public:
  explicit Expander(ModuleBuilder &builder) : builder(builder) {}

  /// These two say whether the statement's tree is still needed. What has to
  /// wait in the main file is treated as if it were imported.
  bool addOwn(NodeId statement, bool isPlain);
  bool addImported(NodeId statement, bool isPlain);
  /// Expands a plain statement, and then frees the whole tree.
  void addPlain(NodeId statement) {
    addOwn(statement, /*isPlain=*/true);
    tree.truncate(NodeId(0));
  }
  void addModel(NodeId import, pi::Module model) {
    catalogue.add({import, tree.operands(import)[1], false, std::move(model)});
  }
  /// `statement` is an `Init`.
  void addMain(NodeId statement, bool isPlain);

  /// Takes steps 2 to 4. After a failure, the module is not well-formed.
  bool expand();
  /// Takes step 5, once the calls are resolved.
  void sortDefinitions();
  /// Takes step 6, on the module as it was before step 5. Each of `claims` is a
  /// checked assertion, or a claim alone.
  bool expandClaims(ArrayRef<NodeId> claims,
                    std::vector<claim::Assertion> &assertions);

  syntax::Tree tree;
  /// A machine table has no `Const`s, and its constants may be capitalised.
  bool isInTable = false;
  /// If set, a final `p(a, b)` is a call rather than an input where this holds.
  llvm::function_ref<bool(StringRef)> isProcess;

private:
  void declareNames(NodeId statement);
  /// Each of `statements` may also be a claim alone.
  void check(ArrayRef<NodeId> statements);
  /// A plain body is kept as it is written. Any other loses its idle `0`s.
  pi::TermId expandBody(pi::Module &module, NodeId statement, bool isPlain);
  void define(pi::DefinitionId id, NodeId statement, bool isPlain,
              ArrayRef<Value> indices = {});
  std::vector<std::string> parametersOfModel(const Template &source);
  void make(const Instance &instance);
  void makeInstances();
  void expandPart(NodeId part, claim::Assertion &assertion);
  pi::Module expandProcess(NodeId owner);
  bool hasErrors() const { return diagnostics.errorCount() != errorsBefore; }

  ModuleBuilder &builder;
  Diagnostics &diagnostics = builder.diagnostics;
  unsigned errorsBefore = diagnostics.errorCount();
  Evaluator evaluator{tree, diagnostics};
  Catalogue catalogue{evaluator, builder};
  /// The statements to check, and the initial process if it is among them.
  std::vector<NodeId> waiting;
  NodeId initial;
  /// How many of the catalogue's instances have their bodies.
  size_t made = 0;
};

// The reader of π source offers the rest to those of the other languages.

/// Adds the process in `text` to `tree`, or gives nothing after a syntax error.
using ProcessParser = llvm::function_ref<NodeId(
    StringRef text, syntax::Tree &tree, Diagnostics &diagnostics)>;

/// Reads the text of `--main` with `parseInDialect` if it is valid only that
/// way, and else as π source, where a final `p(a, b)` is a call rather than an
/// input if `isProcess("p")`. Warns if it is valid in both ways and the
/// readings differ. The file's definitions must be in `builder` already.
void readMainInEitherSyntax(
    StringRef main, ModuleBuilder &builder, ProcessParser parseInDialect,
    llvm::function_ref<bool(StringRef)> isProcess = nullptr);

/// Reads and checks the assertions of a machine table, each with its `;`.
syntax::File readAssertions(ArrayRef<StringRef> texts,
                            Diagnostics &diagnostics);

} // namespace rtmpi::frontend
