// The definitions that are kept as syntax, and are made when they are called.

#pragma once

#include "Frontend/Process/ModuleBuilder.h"
#include "Frontend/Process/Value.h"
#include "IR/Syntax/Syntax.h"

#include <deque>

namespace rtmpi::frontend {

/// A family, an imported definition or model, or a definition that has to wait
/// for the rest of its file.
struct Template {
  syntax::NodeId statement;
  /// The word that names it, with a family's variables as subscripts.
  syntax::NodeId head;
  ArrayRef<syntax::NodeId> parametersIn(const syntax::Tree &tree) const {
    return tree.operands(statement).drop_front(model ? 2 : 1);
  }

  bool isPlain = false;
  /// How many definitions were declared before it.
  size_t place = 0;
  /// Of `import … as`.
  std::optional<pi::Module> model = {};
};

class Catalogue {
public:
  Catalogue(const syntax::Tree &tree, ModuleBuilder &builder)
      : tree(tree), builder(builder) {}

  const Template &add(Template added) {
    StringRef name = tree[added.head].token;
    if (const Template *first = find(name, tree[added.head].operandCount))
      builder.reportDuplicate(name, tree[added.head].loc(),
                              tree[first->head].loc());
    builder.announce(name);
    byName[name].push_back(&templates.emplace_back(std::move(added)));
    return templates.back();
  }

  const Template *find(StringRef name, size_t indexCount) const {
    if (auto namesakes = byName.find(name); namesakes != byName.end())
      for (const Template *each : namesakes->second)
        if (tree[each->head].operandCount == indexCount)
          return each;
    return nullptr;
  }

  /// Finds one with any number of indices.
  const Template *findNamesake(StringRef name) const {
    auto namesakes = byName.find(name);
    return namesakes == byName.end() ? nullptr : namesakes->second.front();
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

  /// In source order. A deque never moves them.
  std::deque<Template> templates;

private:
  const syntax::Tree &tree;
  ModuleBuilder &builder;
  llvm::StringMap<SmallVector<const Template *, 1>> byName;
  /// What stands before an underscore in the name of a definition.
  std::optional<llvm::StringSet<>> stems;
};

} // namespace rtmpi::frontend
