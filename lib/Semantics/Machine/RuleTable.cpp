#include "Semantics/Machine/RuleTable.h"

using namespace rtmpi;
using namespace rtmpi::sem;

class RuleTable::RuleCompiler {
public:
  RuleCompiler(RuleTable &table, const Universe &universe) : table(table) {
    for (StringRef spelling : table.machine.constants) {
      Name name = *universe.findConstant(spelling);
      constants.add(name);
      table.ownConstants.set(name.index());
    }
  }

  TaggedNames state(const rtm::Term &term) {
    return compile(term, table.stateFunctors, stateIds);
  }

  CompiledRule rule(const rtm::Rule &rule) {
    variables.clear();
    CompiledRule result;
    result.source = state(rule.source);
    result.read = symbol(rule.read);
    result.matchedCount = variables.size();
    compileLabel(rule.label, result);
    result.countAfterLabel = variables.size();
    result.target = state(rule.target);
    result.write = symbol(rule.write);
    result.move = rule.move;
    for (const rtm::Guard &guard : rule.guards) {
      Name left = name(guard.left);
      bool isUnary = guard.kind == rtm::Guard::Kind::Fresh;
      result.guards.push_back(
          {guard.kind, left, isUnary ? left : name(guard.right)});
    }
    result.variableCount = variables.size();
    return result;
  }

private:
  using FunctorIds = llvm::DenseMap<std::pair<rtm::TagId, uint32_t>, FunctorId>;

  Name name(rtm::Name name) {
    if (!name.isVariable())
      return constants[name.constant()];
    return variables.try_emplace(name.variable(), Name::free(variables.size()))
        .first->second;
  }

  TaggedNames compile(const rtm::Term &term,
                      IndexVector<FunctorId, Functor> &functors,
                      FunctorIds &ids) {
    auto arity = static_cast<uint32_t>(term.names.size());
    auto [entry, isNew] = ids.try_emplace({term.tag, arity});
    if (isNew)
      entry->second = functors.add({term.tag, arity});
    TaggedNames result{entry->second, {}};
    for (rtm::Name each : term.names)
      result.names.push_back(name(each));
    return result;
  }

  TaggedNames symbol(const rtm::Symbol &symbol) {
    if (symbol.kind == rtm::Symbol::Kind::Term)
      return compile(symbol.term, table.symbolFunctors, symbolIds);
    return {symbol.kind == rtm::Symbol::Kind::Blank ? blank : FunctorId(), {}};
  }

  void compileLabel(const rtm::Label &label, CompiledRule &result) {
    result.kind = label.kind;
    if (label.kind != ActionKind::Tau)
      result.channel = name(label.channel);
    for (const rtm::Object &object : label.objects)
      result.objects.push_back({name(object.name), object.isExtruded});
  }

  RuleTable &table;
  IndexVector<rtm::ConstantId, Name> constants;
  FunctorIds stateIds, symbolIds;
  llvm::SmallDenseMap<rtm::VariableId, Name, 8> variables;
};

RuleTable::RuleTable(const rtm::Machine &machine, const Universe &universe)
    : machine(machine), ownConstants(universe.constantCount()),
      hasForeignConstants(machine.constants.size() < universe.constantCount()) {
  symbolFunctors.add(Functor());
  RuleCompiler compiler(*this, universe);
  initial = compiler.state(machine.initial);
  rules.reserve(machine.rules.size());
  for (const rtm::Rule &rule : machine.rules)
    rules.push_back(compiler.rule(rule));

  readingAny.resize(stateFunctors.size());
  for (uint32_t position = 0; position < rules.size(); ++position) {
    const CompiledRule &rule = rules[position];
    if (rule.read.functor.isValid())
      reading[{rule.source.functor, rule.read.functor}].push_back(position);
    else
      readingAny[rule.source.functor].push_back(position);
  }
  for (auto &[trigger, positions] : reading) {
    llvm::append_range(positions, readingAny[trigger.first]);
    llvm::sort(positions);
  }
}

ArrayRef<uint32_t> RuleTable::rulesFor(FunctorId state,
                                       FunctorId symbol) const {
  auto found = reading.find({state, symbol});
  return found == reading.end() ? readingAny[state] : found->second;
}
