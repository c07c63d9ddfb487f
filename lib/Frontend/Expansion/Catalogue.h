// The definitions that are kept as syntax, and are made when they are called.

#pragma once

#include "Frontend/Process/ModuleBuilder.h"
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

  const Template &add(Template added);
  const Template *find(StringRef name, size_t indexCount) const;
  /// Finds one with any number of indices.
  const Template *findNamesake(StringRef name) const;
  /// Finds the family that `P_2` is an instance of, and adds its indices.
  const Template *findSpelt(StringRef name, Values &indices) const;
  /// Whether `P[k]` may stand for a definition that is written as `P_2`.
  bool hasInstancesWrittenOut(StringRef name);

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
