// Expands syntax trees to a module. Other tools' dialects need only step 1.
//
// 1. A plain statement of the main file is expanded at once, and its tree is
//    freed. So a large generated file needs no more memory than its module.
// 2. Every other statement waits until all files are read, since it may use a
//    `Const` or a family that comes later. It is then checked (Checker.h).
// 3. The `Const`s are computed (Evaluator.h).
// 4. The main file's bodies are expanded (BodyExpander.h). A call of a family
//    or of an imported definition queues that instance, unless it is known.
// 5. The definitions are put in the order of the source, and of their indices.
// 6. The assertions are expanded, if the command asks for them (Claims.cpp).
//
// The work is linear in the module, and bounded.

#pragma once

#include "Frontend/Expansion/BodyExpander.h"
#include "Frontend/Expansion/Checker.h"
#include "IR/Claim/Claim.h"

namespace rtmpi::frontend {

class Expander {
public:
  using NodeId = syntax::NodeId;

  explicit Expander(ModuleBuilder &builder) : builder(builder) {}

  /// These two say whether the statement's tree is still needed.
  bool addOwn(NodeId statement, bool isPlain);
  bool addImported(NodeId statement, bool isPlain);
  /// Expands a plain statement, and then frees the whole tree.
  void addPlain(NodeId statement) {
    addOwn(statement, /*isPlain=*/true);
    tree.truncate(NodeId(0));
  }
  void addModel(NodeId statement, pi::Module model);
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

  /// Lets the assertions of a machine table be checked.
  void markAsTable() { checker.isInTable = true; }

  syntax::Tree tree;
  /// See `BodyExpander`.
  llvm::function_ref<bool(StringRef)> isProcess;

private:
  struct Instance {
    pi::DefinitionId id;
    const Template *source;
    Values indices;
  };

  void declareConst(NodeId statement);
  void declareNames(NodeId statement);
  void setInitial(NodeId statement, bool isPlain);
  pi::TermId expandBody(pi::Module &module, NodeId statement, bool isPlain,
                        ArrayRef<Value> indices = {});
  void define(pi::DefinitionId id, NodeId statement, bool isPlain,
              ArrayRef<Value> indices = {});
  void make(const Instance &instance);
  std::vector<std::string> parametersOfModel(const Template &source);

  pi::DefinitionId findInstance(NodeId callee, Values indices);
  pi::DefinitionId instantiate(const Template &source, StringRef name,
                               Values indices, SMLoc call);
  pi::DefinitionId findByName(StringRef name, SMLoc call);
  void checkIndex(NodeId variable, const Value &value);
  void findPlainCallee(const PendingCall &call);
  void check();
  void expandAll();
  void makeInstances();

  void expandPart(NodeId part, claim::Assertion &assertion);
  pi::Module expandProcess(NodeId owner);
  claim::Formula expandFormula(NodeId id);

  ModuleBuilder &builder;
  Diagnostics &diagnostics = builder.diagnostics;
  unsigned errorsBefore = diagnostics.errorCount();
  Evaluator evaluator{tree, diagnostics};
  Catalogue catalogue{tree, builder};
  Checker checker{evaluator, catalogue, builder};
  /// The statements to check, and those of them that declare names or start.
  std::vector<NodeId> waiting, names;
  NodeId initial;
  /// In the order in which they are made. A deque never moves them.
  std::deque<Instance> instances;
  size_t made = 0;
  llvm::DenseMap<pi::DefinitionId, const Instance *> instanceOf;
  /// The definition that is being made, if any.
  pi::DefinitionId current;
};

} // namespace rtmpi::frontend
