#include "Frontend/Expansion/Expander.h"

#include "IR/Pi/PiCopy.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using pi::DefinitionId;

bool Expander::addOwn(NodeId statement, bool isPlain) {
  builder.module.differsFromSource |= !isPlain;
  Kind kind = tree[statement].kind;
  if (kind == Kind::Define) {
    const syntax::Node &head = tree[tree.operands(statement).front()];
    if (isPlain)
      define(builder.declare(head.token, head.loc()), statement, isPlain);
    else
      addImported(statement, isPlain);
    if (!builder.isDefined(head.token) && head.operandCount == 0)
      catalogue.instantiate(catalogue.templates.back(), {}, SMLoc());
  } else if (kind == Kind::Init) {
    builder.declareInitial(tree[statement].loc());
    if (!builder.hasMain)
      addMain(statement, isPlain);
    else if (pi::Module discarded; isPlain)
      expandBody(discarded, statement, isPlain);
    else
      waiting.push_back(statement);
  } else if (isPlain) {
    declareNames(statement);
  } else if (!addImported(statement, isPlain)) {
    waiting.push_back(statement);
  }
  return !isPlain;
}

bool Expander::addImported(NodeId statement, bool isPlain) {
  ArrayRef<NodeId> parts = tree.operands(statement);
  if (tree[statement].kind == Kind::Define) {
    catalogue.add({statement, parts[0], isPlain});
  } else if (tree[statement].kind == Kind::Declare) {
    StringRef name = tree[parts[0]].token;
    auto [first, isNew] = evaluator.consts.insert({name, {parts[1]}});
    if (!isNew)
      builder.reportDuplicate(name, startOf(name), startOf(first->first));
  } else if (tree[statement].kind != Kind::Import) {
    return false;
  }
  waiting.push_back(statement);
  return true;
}

void Expander::addMain(NodeId statement, bool isPlain) {
  builder.module.differsFromSource |= !isPlain;
  if (isPlain)
    builder.module.init = expandBody(builder.module, statement, isPlain);
  else
    waiting.push_back(initial = statement);
}

void Expander::declareNames(NodeId statement) {
  llvm::SaveAndRestore<bool> isFree(evaluator.isPlain,
                                    tree[statement].height < 2);
  for (NodeId word : tree.operands(statement))
    evaluator.forEachSpelling(word, [&](StringRef spelling) {
      builder.module.constant(spelling, tree[word].loc());
    });
}

static void checkIndex(Evaluator &evaluator, NodeId variable,
                       const Value &value) {
  const syntax::Tree &tree = evaluator.tree;
  if (tree[variable].kind != Kind::Typed)
    return;
  ValueSet set = evaluator.setOf(tree.operands(variable)[1]);
  evaluator.spend(set.isRange() ? 0 : set.size() / 16, variable);
  if (set.contains(value))
    return;
  std::string range = "its set";
  if (set.isRange() && set.size() != 0 && set.size() <= INT64_MAX)
    range = show(set[0]) + ".." + show(set[set.size() - 1]);
  evaluator.fail(variable, "the index " + quoteExcerpt(tree[variable].token) +
                               " is " + show(value) + ", which is outside " +
                               range);
}

void Expander::define(DefinitionId id, NodeId statement, bool isPlain,
                      ArrayRef<Value> indices) {
  catalogue.current = id;
  NodeId head = tree.operands(statement).front();
  for (auto [variable, value] : llvm::zip(tree.operands(head), indices)) {
    checkIndex(evaluator, variable, value);
    evaluator.scopes.bindValue(unquote(tree[variable].token), value);
  }
  pi::TermId body = expandBody(builder.module, statement, isPlain);
  builder.module.definitions[id].body = body;
  evaluator.scopes.popTo(0);
  catalogue.current = {};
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
    catalogue.instanceOf[DefinitionId(id)] = &instance;
}

void Expander::makeInstances() {
  for (size_t found = 0;; ++made) {
    for (; found < builder.calls.size(); ++found) {
      const PendingCall &call = builder.calls[found];
      if (call.instance.isValid() || builder.isDefined(call.callee))
        continue;
      catalogue.current = call.caller;
      if (!catalogue.findByName(call.callee, startOf(call.callee)).isValid())
        catalogue.reportUnknown(call.callee, 0, call.argumentCount);
    }
    if (made == catalogue.instances.size() || hasErrors())
      return;
    make(catalogue.instances[made]);
    if (hasErrors())
      return builder.noteCallsLeadingTo(catalogue.instances[made].id);
  }
}

bool Expander::expand() try {
  if (waiting.empty())
    return true;
  for (const Template &source : catalogue.templates) {
    const syntax::Node &head = tree[source.head];
    DefinitionId rival = builder.find(head.token);
    if (head.operandCount == 0 && rival.isValid() &&
        catalogue.instanceOf.count(rival) == 0)
      builder.reportDuplicate(head.token, builder.module[rival].loc,
                              head.loc());
  }
  check(waiting);
  if (hasErrors())
    return false;
  for (const auto &entry : evaluator.consts)
    evaluator.meaningOfConst(entry.first);
  for (const Template &source : catalogue.templates)
    if (source.model)
      parametersOfModel(source);
  for (NodeId statement : waiting)
    if (tree[statement].kind == Kind::Names)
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
  return !hasErrors();
} catch (const Refusal &) {
  builder.noteCallsLeadingTo(catalogue.current);
  return false;
}

void Expander::sortDefinitions() {
  if (catalogue.instances.empty())
    return;
  pi::Module &module = builder.module;
  // A definition that is declared at its statement has its own number as its
  // place, and follows the templates with that place.
  const Values none;
  auto keyOf = [&](DefinitionId id) {
    using Key = std::tuple<size_t, NodeId, const Values &>;
    const Instance *known = catalogue.instanceOf.lookup(id);
    return known ? Key(known->source->place, known->source->statement,
                       known->indices)
                 : Key(id.index(), NodeId(), none);
  };
  std::vector<DefinitionId> order;
  for (DefinitionId id : module.definitions.ids())
    order.push_back(id);
  llvm::stable_sort(order, [&](DefinitionId left, DefinitionId right) {
    return keyOf(left) < keyOf(right);
  });
  IndexVector<DefinitionId, DefinitionId> newIds(order.size());
  IndexVector<DefinitionId, pi::Definition> sorted;
  for (DefinitionId id : order)
    newIds[id] = sorted.add(std::move(module.definitions[id]));
  module.definitions = std::move(sorted);
  for (pi::Term &term : module.terms)
    if (term.kind == pi::TermKind::Call)
      term.callee = newIds[term.callee];
}
