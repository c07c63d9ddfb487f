#include "IR/Spelling.h"
#include "IR/Trace/TraceMeaning.h"

using namespace rtmpi;
using namespace rtmpi::trace;
using Form = lts::Label::Form;

std::string trace::spell(const Event &action, ArrayRef<size_t> gaps) {
  return spellWith(spellRtmWord, action, gaps);
}

std::string trace::spellWith(std::string (*quote)(StringRef),
                             const Event &action, ArrayRef<size_t> gaps) {
  auto spellName = [&](StringRef name) {
    return name == anyOtherName ? lts::Label::otherName.str() : quote(name);
  };
  if (action.isSilent())
    return "tau";
  std::string objects;
  for (size_t position = 0; position < action.objects.size(); ++position) {
    const Object &object = action.objects[position];
    objects += position == 0 ? "" : ", ";
    objects += object.isExtruded ? "^" : "";
    objects +=
        llvm::is_contained(gaps, position) ? "?" : spellName(object.name);
  }
  std::string channel = spellName(action.channel);
  if (action.kind == ActionKind::Output)
    return channel + "<" + objects + ">";
  return objects.empty() ? channel : channel + "(" + objects + ")";
}

Disambiguator::Disambiguator(ModelRef model) {
  if (const pi::Module *process = model.process())
    addInputs(*process);
  else
    addInputs(*model.machine());
  for (const auto &constant : constants)
    unescaped[spellLabelName(constant.getKey())] = constant.getKey().str();
}

void Disambiguator::addInputs(const pi::Module &process) {
  for (pi::NameId constant : process.constants())
    constants.insert(process[constant].spelling);
  for (const pi::Term &term : process.terms) {
    if (term.kind != pi::TermKind::Input)
      continue;
    if (const pi::Name &channel = process[term.channel]; channel.isConstant)
      constantInputs.emplace(channel.spelling, term.names.size());
    else
      variableInputs.insert(term.names.size());
  }
}

static bool choosesUnseenName(const rtm::Rule &rule) {
  bool isFound = false;
  rule.forEachName([&](rtm::Name name) {
    isFound |=
        name.isVariable() && !llvm::is_contained(rule.source.names, name) &&
        !llvm::is_contained(rule.read.term.names, name) &&
        llvm::none_of(rule.label.objects,
                      [&](rtm::Object object) { return object.name == name; });
  });
  return isFound;
}

void Disambiguator::addInputs(const rtm::Machine &machine) {
  for (StringRef constant : machine.constants)
    constants.insert(constant);
  for (const rtm::Rule &rule : machine.rules) {
    choosesNames = choosesNames || choosesUnseenName(rule);
    const rtm::Label &label = rule.label;
    if (label.kind != ActionKind::Input)
      continue;
    if (label.channel.isVariable())
      variableInputs.insert(label.objects.size());
    else
      constantInputs.emplace(machine.constants[label.channel.constant()].str(),
                             label.objects.size());
  }
}

void Disambiguator::remember(const Event &action) {
  for (const Object &object : action.objects)
    objects.insert(object.name);
}

/// False only if no run can hold `input`. A quoted label is not taken for a
/// name that a machine has made up.
bool Disambiguator::mayPerform(const Event &input) const {
  bool mayHoldChannel =
      (choosesNames && !StringRef(input.channel).contains('(')) ||
      constants.contains(input.channel) || objects.contains(input.channel);
  return constantInputs.contains({input.channel, input.objects.size()}) ||
         (mayHoldChannel && variableInputs.contains(input.objects.size()));
}

bool Disambiguator::canOnlyBeLabel(const Readings &readings) const {
  if (!readings.action || !readings.label)
    return readings.label.has_value();
  const lts::Label &label = *readings.label;
  bool isEscaped = unescaped.count(label.channel) != 0 &&
                   unescaped.lookup(label.channel) != label.channel;
  return (label.form != Form::Bare || isEscaped) &&
         !mayPerform(*readings.action);
}

std::string Disambiguator::nameOf(StringRef spelling) const {
  if (auto found = unescaped.find(spelling); found != unescaped.end())
    return found->second;
  if (spelling == lts::Label::otherName)
    return anyOtherName.str();
  // A name of the pool is no constant, even if one is spelled the same.
  std::string name = spelling.str();
  while (isPoolName(spelling) && constants.contains(name))
    name += '\'';
  return name;
}

Event Disambiguator::actionOf(const lts::Label &label, SMLoc loc) const {
  // CADP calls the silent action `i`.
  if (label.form == Form::Bare &&
      (label.channel == "tau" || label.channel == "i"))
    return {.loc = loc};
  Event action{label.form == Form::Send ? ActionKind::Output
                                        : ActionKind::Input,
               nameOf(label.channel),
               {},
               loc};
  for (const auto &[name, isExtruded] : label.objects)
    action.objects.push_back({nameOf(name), isExtruded});
  return action;
}

Trace Disambiguator::interpret(ArrayRef<Readings> written) {
  std::vector<bool> mustBeLabel;
  for (const Readings &each : written) {
    if (each.action)
      remember(*each.action);
    mustBeLabel.push_back(canOnlyBeLabel(each));
  }
  // One sure label decides for the rest, unless some action is surely none.
  bool isAllLabels = llvm::is_contained(mustBeLabel, true) &&
                     llvm::all_of(written, [](const Readings &each) {
                       return each.label.has_value();
                     });
  Trace actions;
  for (size_t i = 0; i < written.size(); ++i) {
    const auto &[action, label, loc] = written[i];
    bool isLabel = isAllLabels || (mustBeLabel[i] && label->form != Form::Bare);
    actions.push_back(isLabel ? actionOf(*label, loc) : *action);
  }
  return actions;
}

std::optional<Trace> Disambiguator::reinterpret(ArrayRef<Readings> written,
                                                const Trace &first) const {
  Trace actions;
  bool differs = false;
  for (auto [each, before] : llvm::zip(written, first)) {
    if (!each.label)
      return std::nullopt;
    actions.push_back(actionOf(*each.label, each.loc));
    if (spell(actions.back()) == spell(before))
      continue;
    if (before.channel != actions.back().channel &&
        constantInputs.contains({before.channel, before.objects.size()}))
      return std::nullopt;
    differs = true;
  }
  return differs ? std::optional(actions) : std::nullopt;
}
