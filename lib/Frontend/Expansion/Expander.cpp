// Sorts the statements, and expands them in turn. Instances.cpp says which
// definition a call stands for.

#include "Frontend/Expansion/Expander.h"

#include "Frontend/TokenText.h"
#include "IR/Pi/PiCopy.h"
#include "Support/Excerpt.h"
#include "Support/Typos.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using pi::DefinitionId;
using syntax::Kind;
using syntax::NodeId;

bool Expander::addOwn(NodeId statement, bool isPlain) {
  builder.module.differsFromSource |= !isPlain;
  Kind kind = tree[statement].kind;
  if (kind == Kind::Define) {
    NodeId head = tree.operands(statement).front();
    size_t place = builder.module.definitions.size();
    if (isPlain) {
      define(builder.declare(tree[head].token, tree[head].loc()), statement,
             isPlain);
    } else {
      const Template &source = catalogue.add({statement, head, isPlain, place});
      if (tree[head].operandCount == 0 && !builder.isDefined(tree[head].token))
        instantiate(source, tree[head].token, {}, SMLoc());
    }
  } else if (kind == Kind::Init) {
    builder.declareInitial(tree[statement].loc());
    if (!builder.hasMain)
      setInitial(statement, isPlain);
    else if (pi::Module discarded; isPlain)
      expandBody(discarded, statement, isPlain);
  } else if (kind == Kind::Names) {
    isPlain ? declareNames(statement) : names.push_back(statement);
  } else if (kind == Kind::Declare) {
    declareConst(statement);
  }
  if (!isPlain)
    waiting.push_back(statement);
  return !isPlain;
}

bool Expander::addImported(NodeId statement, bool isPlain) {
  if (tree[statement].kind == Kind::Define)
    catalogue.add({statement, tree.operands(statement).front(), isPlain,
                   builder.module.definitions.size()});
  else if (tree[statement].kind == Kind::Declare)
    declareConst(statement);
  else if (tree[statement].kind != Kind::Import)
    return false;
  waiting.push_back(statement);
  return true;
}

void Expander::addModel(NodeId statement, pi::Module model) {
  catalogue.add({.statement = statement,
                 .head = tree.operands(statement)[1],
                 .place = builder.module.definitions.size(),
                 .model = std::move(model)});
}

void Expander::addMain(NodeId statement, bool isPlain) {
  builder.module.differsFromSource |= !isPlain;
  if (!isPlain)
    waiting.push_back(statement);
  setInitial(statement, isPlain);
}

void Expander::setInitial(NodeId statement, bool isPlain) {
  if (isPlain)
    builder.module.init = expandBody(builder.module, statement, isPlain);
  else
    initial = statement;
}

void Expander::declareConst(NodeId statement) {
  ArrayRef<NodeId> parts = tree.operands(statement);
  StringRef name = tree[parts[0]].token;
  if (StringRef first = evaluator.declareConst(name, parts[1]);
      first.data() != name.data())
    builder.reportDuplicate(name, startOf(name), startOf(first));
}

void Expander::declareNames(NodeId statement) {
  llvm::SaveAndRestore<bool> isFree(evaluator.isPlain,
                                    tree[statement].height < 2);
  for (NodeId word : tree.operands(statement))
    evaluator.forEachSpelling(word, [&](StringRef spelling) {
      builder.module.constant(spelling, tree[word].loc());
    });
}

pi::TermId Expander::expandBody(pi::Module &module, NodeId statement,
                                bool isPlain, ArrayRef<Value> indices) {
  auto addCall = [&](pi::TermId call, NodeId callee, Values given) {
    builder.calls.push_back(
        {tree[callee].token, static_cast<uint32_t>(module[call].names.size()),
         &module == &builder.module ? call : pi::TermId(),
         given.empty() ? DefinitionId()
                       : findInstance(callee, std::move(given)),
         current});
  };
  BodyExpander expander(module, evaluator, isPlain, addCall);
  expander.isProcess = isProcess;
  if (tree[statement].kind == Kind::Define) {
    ArrayRef<NodeId> head = tree.operands(statement);
    for (auto [variable, value] : llvm::zip(tree.operands(head[0]), indices)) {
      checkIndex(variable, value);
      expander.bindValue(unquote(tree[variable].token), value);
    }
    module.definitions[current].parameters =
        expander.bindParameters(head.drop_front());
  }
  return expander.expand(tree.bodies(statement).front());
}

void Expander::define(DefinitionId id, NodeId statement, bool isPlain,
                      ArrayRef<Value> indices) {
  current = id;
  pi::TermId body = expandBody(builder.module, statement, isPlain, indices);
  builder.module.definitions[id].body = body;
  evaluator.scopes.popTo(0);
  current = {};
}

std::vector<std::string> Expander::parametersOfModel(const Template &source) {
  std::vector<std::string> parameters, constants;
  llvm::StringSet<> unlisted;
  for (pi::NameId constant : source.model->constants())
    unlisted.insert(constants.emplace_back((*source.model)[constant].spelling));
  for (NodeId word : source.parametersIn(tree))
    evaluator.forEachSpelling(word, [&](StringRef spelling) {
      if (unlisted.erase(spelling))
        return parameters.push_back(spelling.str());
      if (llvm::is_contained(parameters, spelling))
        evaluator.fail(word, "duplicate parameter " + quoteExcerpt(spelling));
      evaluator.fail(word, "the imported model has no constant " +
                               quoteExcerpt(spelling) +
                               didYouMean(findNearest(spelling, constants)));
    });
  return parameters;
}

void Expander::make(const Instance &instance) {
  const Template &source = *instance.source;
  if (!source.model)
    return define(instance.id, source.statement, source.isPlain,
                  instance.indices);
  size_t first = builder.module.definitions.size();
  pi::embed(*source.model, parametersOfModel(source), instance.id,
            builder.module);
  for (size_t id = first; id < builder.module.definitions.size(); ++id)
    instanceOf[DefinitionId(id)] = &instance;
}

void Expander::check() {
  for (const Template &source : catalogue.templates) {
    const syntax::Node &head = tree[source.head];
    DefinitionId rival = builder.find(head.token);
    if (head.operandCount == 0 && rival.isValid() &&
        instanceOf.count(rival) == 0)
      builder.reportDuplicate(head.token, builder.module[rival].loc,
                              head.loc());
  }
  for (NodeId statement : waiting)
    checker.checkStatement(statement);
}

void Expander::expandAll() {
  evaluator.evaluateConsts();
  for (const Template &source : catalogue.templates)
    if (source.model)
      parametersOfModel(source);
  for (NodeId statement : names)
    declareNames(statement);
  if (initial.isValid())
    builder.module.init =
        expandBody(builder.module, initial, /*isPlain=*/false);
  // An initial process that `--main` replaces must make nothing.
  llvm::erase_if(builder.calls, [&](const PendingCall &call) {
    Values indices;
    return !call.term.isValid() && catalogue.findSpelt(call.callee, indices);
  });
  makeInstances();
}

void Expander::makeInstances() {
  for (size_t found = 0;; ++made) {
    for (; found < builder.calls.size(); ++found)
      findPlainCallee(builder.calls[found]);
    if (made == instances.size() || diagnostics.errorCount() != errorsBefore)
      return;
    make(instances[made]);
    if (diagnostics.errorCount() != errorsBefore)
      return builder.noteCallsLeadingTo(instances[made].id);
  }
}

bool Expander::expand() {
  if (waiting.empty())
    return true;
  check();
  try {
    if (diagnostics.errorCount() == errorsBefore)
      expandAll();
  } catch (const Refusal &) {
    builder.noteCallsLeadingTo(current);
  }
  return diagnostics.errorCount() == errorsBefore;
}
