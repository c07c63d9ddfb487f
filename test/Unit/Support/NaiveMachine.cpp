// A machine's steps, by trying every instance of every rule on a copied tape.
//
// Section 2.2 of Luttik and Yang (LMCS 17(1:14), 2021), with variables.

#include "Unit/Support/NaiveState.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

namespace rtmpi::test::naive {
namespace {

/// A state or a tape symbol. The blank has no tag.
struct Value {
  rtm::TagId tag;
  Names names;
};

struct Table {
  const rtm::Machine &machine;
  IndexVector<rtm::ConstantId, Name> constants;
  EndBlanks endBlanks;
};

/// Values for the variables of one rule.
struct Instance {
  Name valueOf(rtm::Name name) const {
    return name.isVariable() ? values.at(name.variable())
                             : table.constants[name.constant()];
  }

  Value valueOf(const rtm::Term &term) const {
    Value value{term.tag, {}};
    for (rtm::Name name : term.names)
      value.names.push_back(valueOf(name));
    return value;
  }

  Action valueOf(const rtm::Label &label) const {
    if (label.kind == ActionKind::Tau)
      return {};
    Action action{label.kind, valueOf(label.channel), {}};
    for (const rtm::Object &object : label.objects)
      action.objects.push_back({valueOf(object.name), object.isExtruded});
    return action;
  }

  bool match(const rtm::Term &term, const Value &value) {
    if (term.tag != value.tag || term.names.size() != value.names.size())
      return false;
    for (size_t i = 0; i < term.names.size(); ++i)
      if (term.names[i].isVariable())
        values.emplace(term.names[i].variable(), value.names[i]);
    return valueOf(term).names == value.names;
  }

  bool match(const rtm::Symbol &symbol, const Value &value) {
    if (symbol.kind == rtm::Symbol::Kind::Term)
      return match(symbol.term, value);
    return symbol.kind == rtm::Symbol::Kind::Any || !value.tag.isValid();
  }

  std::vector<rtm::VariableId> unbound(const rtm::Rule &rule) const {
    std::set<rtm::VariableId> variables;
    rule.forEachName([&](rtm::Name name) {
      if (name.isVariable() && !values.contains(name.variable()))
        variables.insert(name.variable());
    });
    return {variables.begin(), variables.end()};
  }

  bool satisfies(const rtm::Guard &guard) const {
    Name left = valueOf(guard.left);
    if (guard.kind != rtm::Guard::Kind::Fresh)
      return (left == valueOf(guard.right)) ==
             (guard.kind == rtm::Guard::Kind::Equal);
    return !llvm::is_contained(table.constants, left) &&
           llvm::count(llvm::make_second_range(values), left) == 1;
  }

  bool enables(const rtm::Rule &rule) const {
    auto extrudesConstant = [&](const rtm::Object &object) {
      return object.isExtruded && isConstant(valueOf(object.name));
    };
    return llvm::none_of(rule.label.objects, extrudesConstant) &&
           llvm::all_of(rule.guards, [&](const rtm::Guard &guard) {
             return satisfies(guard);
           });
  }

  const Table &table;
  std::map<rtm::VariableId, Name> values;
};

class Configuration : public State {
public:
  explicit Configuration(const std::shared_ptr<const Table> &table)
      : table(table),
        control(Instance{*table, {}}.valueOf(table->machine.initial)) {}

  std::vector<Step> steps(const Names &known) const override {
    Names choices = known;
    for (const Value &value : contents())
      for (Name name : value.names)
        positionIn(choices, name);
    std::vector<Step> steps;
    for (const rtm::Rule &rule : table->machine.rules)
      addSteps(rule, choices, steps);
    return steps;
  }

  std::optional<Key> key(const Names &pinned) const override {
    Names numbering = pinned;
    Key key = {static_cast<int>(head)};
    for (const Value &value : contents()) {
      key.push_back(static_cast<int>(value.tag.index()));
      key.push_back(static_cast<int>(value.names.size()));
      for (Name name : value.names)
        key.push_back(
            isConstant(name) ? name : firstOther + positionIn(numbering, name));
    }
    return key;
  }

private:
  std::vector<Value> contents() const {
    std::vector<Value> values = tape;
    values.push_back(control);
    return values;
  }

  void addSteps(const rtm::Rule &rule, const Names &choices,
                std::vector<Step> &steps) const {
    Instance instance{*table, {}};
    if (!instance.match(rule.source, control) ||
        !instance.match(rule.read, tape[head]))
      return;
    std::vector<rtm::VariableId> unbound = instance.unbound(rule);
    for (const Names &tuple : allTuples(unbound.size(), choices)) {
      for (size_t i = 0; i < tuple.size(); ++i)
        instance.values[unbound[i]] = tuple[i];
      if (instance.enables(rule))
        steps.push_back({instance.valueOf(rule.label), fire(rule, instance)});
    }
  }

  StatePtr fire(const rtm::Rule &rule, const Instance &instance) const {
    auto next = std::make_shared<Configuration>(*this);
    next->control = instance.valueOf(rule.target);
    if (rule.write.kind == rtm::Symbol::Kind::Blank)
      next->tape[head] = Value();
    if (rule.write.kind == rtm::Symbol::Kind::Term)
      next->tape[head] = instance.valueOf(rule.write.term);
    next->move(rule.move);
    if (table->endBlanks == EndBlanks::Dropped)
      next->dropEndBlanks();
    return next;
  }

  void move(rtm::Move direction) {
    if (direction == rtm::Move::Right)
      tape.resize(std::max(tape.size(), ++head + 1));
    else if (head == 0)
      tape.emplace(tape.begin());
    else
      --head;
  }

  void dropEndBlanks() {
    while (head + 1 < tape.size() && !tape.back().tag.isValid())
      tape.pop_back();
    for (; head > 0 && !tape.front().tag.isValid(); --head)
      tape.erase(tape.begin());
  }

  std::shared_ptr<const Table> table;
  Value control;
  std::vector<Value> tape = {Value()};
  size_t head = 0;
};

} // namespace

StatePtr initialState(const rtm::Machine &machine, Constants &constants,
                      EndBlanks endBlanks) {
  auto table = std::make_shared<Table>(Table{machine, {}, endBlanks});
  for (StringRef spelling : machine.constants)
    table->constants.add(constants.intern(spelling));
  return std::make_shared<Configuration>(table);
}

} // namespace rtmpi::test::naive
