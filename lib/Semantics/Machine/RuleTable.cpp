#include "Semantics/Machine/RuleTable.h"

#include "IR/Spelling.h"

#include "llvm/ADT/StringExtras.h"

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
    return compile(term, table.stateShapes, stateIds);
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
  using ShapeIds = llvm::DenseMap<std::pair<rtm::TagId, uint32_t>, ShapeId>;

  Name name(rtm::Name name) {
    if (!name.isVariable())
      return constants[name.constant()];
    return variables.try_emplace(name.variable(), Name::free(variables.size()))
        .first->second;
  }

  TaggedNames compile(const rtm::Term &term,
                      IndexVector<ShapeId, Shape> &shapes, ShapeIds &ids) {
    auto arity = static_cast<uint32_t>(term.names.size());
    auto [entry, isNew] = ids.try_emplace({term.tag, arity});
    if (isNew)
      entry->second = shapes.add({term.tag, arity});
    TaggedNames result{entry->second, {}};
    for (rtm::Name each : term.names)
      result.names.push_back(name(each));
    return result;
  }

  TaggedNames symbol(const rtm::Symbol &symbol) {
    if (symbol.kind == rtm::Symbol::Kind::Term)
      return compile(symbol.term, table.symbolShapes, symbolIds);
    return {symbol.kind == rtm::Symbol::Kind::Blank ? blank : ShapeId(), {}};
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
  ShapeIds stateIds, symbolIds;
  llvm::SmallDenseMap<rtm::VariableId, Name, 8> variables;
};

RuleTable::RuleTable(const rtm::Machine &machine, const Universe &universe)
    : machine(machine), ownConstants(universe.constantCount()),
      hasForeignConstants(machine.constants.size() < universe.constantCount()) {
  symbolShapes.add(Shape());
  RuleCompiler compiler(*this, universe);
  initial = compiler.state(machine.initial);
  rules.reserve(machine.rules.size());
  for (const rtm::Rule &rule : machine.rules)
    rules.push_back(compiler.rule(rule));
  indexRules();
}

void RuleTable::indexRules() {
  readingAny.resize(stateShapes.size());
  for (uint32_t position = 0; position < rules.size(); ++position) {
    const CompiledRule &rule = rules[position];
    if (rule.read.shape.isValid())
      reading[{rule.source.shape, rule.read.shape}].push_back(position);
    else
      readingAny[rule.source.shape].push_back(position);
  }
  for (auto &[trigger, positions] : reading) {
    llvm::append_range(positions, readingAny[trigger.first]);
    llvm::sort(positions);
  }
}

ArrayRef<uint32_t> RuleTable::rulesFor(ShapeId state, ShapeId symbol) const {
  auto found = reading.find({state, symbol});
  return found == reading.end() ? readingAny[state] : found->second;
}

static std::string describeTerm(StringRef tag, ArrayRef<Name> names,
                                NameSpeller spell) {
  return spellRtmTerm(tag, llvm::to_vector(llvm::map_range(names, spell)));
}

std::string RuleTable::describeState(const TaggedNames &state,
                                     NameSpeller spell) const {
  return describeTerm(machine.tags[stateShapes[state.shape].tag], state.names,
                      spell);
}

std::string RuleTable::describeSymbol(const TaggedNames &symbol,
                                      NameSpeller spell) const {
  if (symbol.shape == blank)
    return "_";
  return describeTerm(machine.tags[symbolShapes[symbol.shape].tag],
                      symbol.names, spell);
}
