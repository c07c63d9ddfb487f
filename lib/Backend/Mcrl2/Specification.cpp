// A machine as one linear process, with a summand for each rule.
//
// 1. Make the summands of each rule (`RuleWriter`).
// 2. Write the sorts and functions (Signature.h).
// 3. If the summands are too many, let those that differ only in their states
//    share one (`shareSummands`).
// 4. Give the frequent actions their aliases, and write the process and `init`.

#include "Backend/Mcrl2/Signature.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FormatVariadic.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::mcrl2;

/// The cost to lps2lts is cubic in the summands that have one action or alias.
static constexpr size_t mostWithoutAlias = 24, summandsPerAlias = 8;

namespace {

/// `sum SUM: Name . (TRIGGER && CONDITION) -> LABEL
///    . Machine(state = TARGET, ASSIGNMENTS)`
struct Summand {
  std::string comment, source, target, trigger;
  /// `condition` and `assignments` start with their separators.
  std::string sum, condition, assignments;
  LabelText label;
};

/// The names of the control state are parameters of their own, and a variable
/// that the source or the symbol binds is replaced by where it is held. So only
/// the names that a rule chooses are summed over.
struct RuleWriter {
  /// Gives one summand, unless a variable is a plain action.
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
    std::vector<Summand> summands(signature.names.size(), summand);
    for (auto [each, name] : llvm::zip(summands, signature.names))
      each.condition +=
          " && " + std::exchange(each.label.head, name) + " == " + name;
    return summands;
  }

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
    return applied(constructorOf(rule.write.term, signature.symbols).name,
                   names);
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
  llvm::MapVector<rtm::VariableId, std::string> values = {};
  Texts summed = {}, conditions = {};
};

} // namespace

/// Targets by source, as numbers.
using Targets = std::map<unsigned, std::string>;

/// mCRL2 would try one equation for each source in turn.
static std::string searchTree(Targets::const_iterator first, ptrdiff_t count,
                              StringRef from, StringRef nowhere) {
  auto middle = std::next(first, count / 2);
  if (count == 1)
    return llvm::formatv("if({0} == {1}, {2}, {3})", from, first->first,
                         first->second, nowhere);
  return llvm::formatv("if({0} < {1}, {2}, {3})", from, middle->first,
                       searchTree(first, count / 2, from, nowhere),
                       searchTree(middle, count - count / 2, from, nowhere));
}

static bool areTooMany(ArrayRef<Summand> summands) {
  // Beyond these, mcrl22lps is slow, or its alphabet reduction overflows the
  // stack.
  constexpr size_t mostSummands = 1500, mostCalls = 400;
  llvm::StringSet<> calls;
  for (const Summand &summand : summands)
    calls.insert(summand.target + summand.assignments);
  return summands.size() > mostSummands || calls.size() > mostCalls;
}

/// mcrl22lps takes quadratic time in the number of summands, and stack in the
/// number of different calls. Rules that differ only in their states therefore
/// become one summand, with a function that gives the target for each source.
static void shareSummands(std::vector<Summand> &summands, Signature &signature,
                          raw_ostream &out) {
  if (!signature.numbersStates || !areTooMany(summands))
    return;
  std::string nowhere = signature.spellings.take("nowhere");
  std::string from = signature.spellings.take("from");
  std::vector<std::pair<std::string, Targets>> functions;
  std::vector<Summand> shared;
  // A source with several targets needs as many functions.
  llvm::StringMap<SmallVector<size_t, 1>> functionsOfStep;
  for (Summand &summand : summands) {
    auto &alike = functionsOfStep[summand.sum + ";" + summand.condition + ";" +
                                  summand.label.head + summand.label.arguments +
                                  ";" + summand.assignments];
    unsigned source = std::stoul(summand.source);
    auto *free = llvm::partition_point(alike, [&](size_t function) {
      return functions[function].second.count(source) != 0;
    });
    if (free != alike.end()) {
      functions[*free].second.emplace(source, summand.target);
      continue;
    }
    alike.push_back(functions.size());
    std::string name = signature.spellings.take("next");
    functions.push_back({name, {{source, summand.target}}});
    summand.comment = "";
    summand.target = name + "(" + signature.state + ")";
    summand.trigger = summand.target + " != " + nowhere;
    shared.push_back(std::move(summand));
  }
  summands = std::move(shared);
  const std::string &sort = signature.stateSort;
  out << "\n% Rules that differ only in their states share a summand. Each "
         "function gives the\n% target of one such group for each source.\n"
      << "map  " << nowhere << ": " << sort << ";\n";
  for (const auto &[name, targets] : functions)
    out << "     " << name << ": " << sort << " -> " << sort << ";\n";
  out << "var  " << from << ": " << sort << ";\n"
      << "eqn  " << nowhere << " = " << signature.states.size() + 1 << ";\n";
  for (const auto &[name, targets] : functions)
    out << wrapped(
        "     " + name + "(" + from + ") = " +
        searchTree(targets.begin(), std::ssize(targets), from, nowhere) + ";");
}

static std::vector<Summand> collectSummands(const rtm::Machine &machine,
                                            Signature &signature) {
  std::vector<Summand> summands;
  const Constructor *lastState = nullptr;
  for (size_t i = 0; i < machine.rules.size(); ++i) {
    const rtm::Rule &rule = machine.rules[i];
    if (signature.names.empty() && rule.hasVariables())
      continue;
    size_t first = summands.size();
    llvm::append_range(summands, RuleWriter{rule, signature}.run());
    std::string &comment = summands[first].comment;
    if (auto heading = machine.headings.find(i);
        heading != machine.headings.end())
      comment = heading->second + "\n";
    const Constructor *state = &constructorOf(rule.source, signature.states);
    if (signature.numbersStates && std::exchange(lastState, state) != state)
      comment += state->name + " is " + machine.tags[rule.source.tag].str();
  }
  return summands;
}

/// The parameters of the process, and their initial values.
static std::pair<Texts, Texts> parametersOf(const rtm::Term &initial,
                                            const Signature &signature) {
  Texts parameters, values;
  auto add = [&](const std::string &name, const std::string &sort,
                 StringRef value) {
    parameters.push_back(name + ": " + sort);
    values.push_back(value.str());
  };
  add(signature.state, signature.stateSort,
      constructorOf(initial, signature.states).name);
  for (size_t i = 0; i < signature.registers.size(); ++i)
    add(signature.registers[i], "Name",
        i < initial.names.size()
            ? signature.constants[initial.names[i].constant()]
            : signature.names.front());
  if (signature.usesTape) {
    add(signature.left, "List(" + signature.symbolSort + ")", "[]");
    add(signature.cell, signature.symbolSort, signature.blank);
    add(signature.right, "List(" + signature.symbolSort + ")", "[]");
  }
  return {parameters, values};
}

Vocabulary rtmpi::writeMcrl2(const rtm::Machine &machine, unsigned poolSize,
                             raw_ostream &out) {
  Signature signature(machine, poolSize);
  std::vector<Summand> summands = collectSummands(machine, signature);
  out << "% A reactive Turing machine as a linear process: each summand is a "
         "rule.\n\n";
  signature.writeData(out);
  shareSummands(summands, signature, out);

  auto [parameters, values] = parametersOf(machine.initial, signature);
  std::string heading = "proc " + applied(signature.process, parameters) + " =";
  std::vector<SummandText> texts;
  for (Summand &each : summands)
    texts.push_back(
        {std::move(each.comment),
         (each.sum.empty() ? "(" : "sum " + each.sum + ": Name . (") +
             each.trigger + each.condition + ")",
         std::move(each.label),
         signature.process + "(" + signature.state + " = " + each.target +
             each.assignments + ")"});
  signature.writeProcess(wrapped(heading), std::move(texts),
                         applied(signature.process, values), mostWithoutAlias,
                         summandsPerAlias, out);
  return signature;
}
