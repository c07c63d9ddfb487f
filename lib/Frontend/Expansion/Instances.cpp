// The part of `Expander` that finds the definition for a call, makes it if it
// is new, and orders those that were made.

#include "Frontend/Expansion/Expander.h"

#include "Frontend/TokenText.h"
#include "IR/Spelling.h"
#include "Support/Excerpt.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::frontend;
using pi::DefinitionId;
using syntax::NodeId;

static constexpr size_t mostInstances = 250'000;

static std::string show(const Value &value) {
  if (value.integer())
    return value.spelling();
  std::string word = spellPiName(value.spelling());
  return word.front() == '"' ? word : '"' + word + '"';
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

void Expander::checkIndex(NodeId variable, const Value &value) {
  if (tree[variable].kind != syntax::Kind::Typed)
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

DefinitionId Expander::instantiate(const Template &source, StringRef name,
                                   Values indices, SMLoc call) {
  const syntax::Node &head = tree[source.head];
  DefinitionId id = builder.find(name);
  const Instance *known = id.isValid() ? instanceOf.lookup(id) : nullptr;
  if (known && known->source == &source && known->indices == indices)
    return id;
  const Template *rival = indices.empty() ? nullptr : catalogue.find(name, 0);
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
  instances.push_back({id, &source, std::move(indices)});
  instanceOf[id] = &instances.back();
  return id;
}

DefinitionId Expander::findInstance(NodeId callee, Values indices) {
  const syntax::Node &word = tree[callee];
  std::string name = spellInstance(word.token, indices);
  evaluator.spend(name.size() / 8, callee);
  if (const Template *family = catalogue.find(word.token, indices.size()))
    return instantiate(*family, name, std::move(indices), word.loc());
  if (DefinitionId id = findByName(name, word.loc()); id.isValid())
    return id;
  evaluator.fail(callee, "unknown process " + quoteExcerpt(name));
}

DefinitionId Expander::findByName(StringRef name, SMLoc call) {
  if (DefinitionId id = builder.find(name); id.isValid())
    return id;
  Values indices;
  const Template *source = catalogue.findSpelt(name, indices);
  if (!source)
    return {};
  return instantiate(*source, spellInstance(tree[source->head].token, indices),
                     indices, call);
}

void Expander::findPlainCallee(const PendingCall &call) {
  if (call.instance.isValid() || builder.isDefined(call.callee))
    return;
  current = call.caller;
  if (!findByName(call.callee, startOf(call.callee)).isValid())
    checker.reportUnknown(call.callee, 0, call.argumentCount);
}

void Expander::sortDefinitions() {
  if (instances.empty())
    return;
  pi::Module &module = builder.module;
  // A definition that is declared at its statement has its own number as its
  // place, and follows the templates with that place.
  const Values none;
  auto keyOf = [&](DefinitionId id) {
    using Key = std::tuple<size_t, NodeId, const Values &>;
    const Instance *known = instanceOf.lookup(id);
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
