// The names of the control state are parameters of their own, and a variable
// that the source or the symbol binds is replaced by where it is held. So only
// the names that a rule chooses are summed over.

#include "Backend/Mcrl2/Summand.h"

#include "IR/Lts/Label.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace rtmpi;
using namespace rtmpi::mcrl2;
using llvm::join;

using Texts = std::vector<std::string>;

namespace {

/// The summands of one rule.
class RuleWriter {
public:
  RuleWriter(const rtm::Rule &rule, Signature &signature)
      : rule(rule), signature(signature) {}

  std::vector<Summand> run() {
    for (size_t i = 0; i < rule.source.names.size(); ++i)
      match(rule.source.names[i], signature.registers[i]);
    matchSymbol();
    rule.forEachName([&](rtm::Name name) { valueOf(name); });
    for (const rtm::Guard &guard : rule.guards)
      addGuard(guard);

    Summand summand;
    summand.label = spellLabel();
    summand.sum = join(summed, ", ");
    summand.source = constructorOf(rule.source, signature.states).name;
    summand.target = constructorOf(rule.target, signature.states).name;
    summand.trigger = signature.state + " == " + summand.source;
    for (const std::string &condition : conditions)
      summand.condition += " && " + condition;
    summand.assignments = assignments();
    if (rule.label.kind != ActionKind::Input || !rule.label.objects.empty() ||
        !rule.label.channel.isVariable())
      return {summand};
    // An action cannot be named by data.
    std::vector<Summand> summands;
    for (const std::string &name : signature.names) {
      summands.push_back(summand);
      summands.back().condition += " && " + summand.label.head + " == " + name;
      summands.back().label.head = name;
    }
    return summands;
  }

private:
  void match(rtm::Name pattern, const std::string &holder) {
    if (!pattern.isVariable() ||
        !values.insert({pattern.variable(), holder}).second)
      conditions.push_back(holder + " == " + valueOf(pattern));
  }

  void matchSymbol() {
    if (!signature.usesTape || rule.read.kind == rtm::Symbol::Kind::Any)
      return;
    if (rule.read.kind == rtm::Symbol::Kind::Blank)
      return conditions.push_back(signature.cell + " == " + signature.blank);
    const Constructor &symbol =
        constructorOf(rule.read.term, signature.symbols);
    std::string ofCell = "(" + signature.cell + ")";
    conditions.push_back(rule.read.term.names.empty()
                             ? signature.cell + " == " + symbol.name
                             : symbol.recogniser + ofCell);
    for (size_t i = 0; i < rule.read.term.names.size(); ++i)
      match(rule.read.term.names[i], signature.projections[i] + ofCell);
  }

  void addGuard(const rtm::Guard &guard) {
    std::string left = valueOf(guard.left);
    if (guard.kind != rtm::Guard::Kind::Fresh)
      return conditions.push_back(
          left + (guard.kind == rtm::Guard::Kind::Equal ? " == " : " != ") +
          valueOf(guard.right));
    conditions.push_back(signature.pooled + "(" + left + ")");
    for (const auto &[variable, value] : values)
      if (variable != guard.left.variable())
        conditions.push_back(left + " != " + value);
  }

  LabelText spellLabel() {
    const rtm::Label &label = rule.label;
    std::string channel =
        label.kind == ActionKind::Tau ? "tau" : valueOf(label.channel);
    std::vector<trace::Object> objects;
    for (const rtm::Object &object : label.objects) {
      std::string name = valueOf(object.name);
      std::string isPooled = signature.pooled + "(" + name + ")";
      if (object.isExtruded && !llvm::is_contained(conditions, isPooled))
        conditions.push_back(isPooled);
      objects.push_back({name, object.isExtruded});
    }
    return signature.add(
        lts::Label::of(label.kind, channel, std::move(objects)));
  }

  std::string assignments() {
    std::string all;
    auto assign = [&](const std::string &parameter, const std::string &value) {
      if (value != parameter)
        all += ", " + parameter + " = " + value;
    };
    // A register that falls idle is reset, or it would tell equal states apart.
    ArrayRef<rtm::Name> names = rule.target.names;
    for (size_t i = 0; i < std::max(names.size(), rule.source.names.size());
         ++i)
      assign(signature.registers[i],
             i < names.size() ? valueOf(names[i]) : signature.names.front());
    if (signature.usesTape) {
      bool movesLeft = rule.move == rtm::Move::Left;
      const std::string &ahead = movesLeft ? signature.left : signature.right;
      const std::string &behind = movesLeft ? signature.right : signature.left;
      assign(behind,
             signature.push + "(" + symbolWritten() + ", " + behind + ")");
      assign(signature.cell, signature.top + "(" + ahead + ")");
      assign(ahead, signature.rest + "(" + ahead + ")");
    }
    return all;
  }

  std::string symbolWritten() {
    if (rule.write.kind != rtm::Symbol::Kind::Term)
      return rule.write.kind == rtm::Symbol::Kind::Any ? signature.cell
                                                       : signature.blank;
    Texts names;
    for (rtm::Name name : rule.write.term.names)
      names.push_back(valueOf(name));
    return constructorOf(rule.write.term, signature.symbols).name +
           (names.empty() ? "" : "(" + join(names, ", ") + ")");
  }

  std::string valueOf(rtm::Name name) {
    if (!name.isVariable())
      return signature.constants[name.constant()];
    std::string &value = values[name.variable()];
    if (value.empty()) {
      value = signature.variables[name.variable()];
      summed.push_back(value);
    }
    return value;
  }

  const rtm::Rule &rule;
  Signature &signature;
  llvm::MapVector<rtm::VariableId, std::string> values;
  Texts summed, conditions;
};

} // namespace

std::vector<Summand> mcrl2::summandsOf(const rtm::Rule &rule,
                                       Signature &signature) {
  if (signature.names.empty() && rule.hasVariables())
    return {};
  return RuleWriter(rule, signature).run();
}
