// `--names-of` adds the constants of another file to the input, and keeps its
// behaviour. Every export then offers them, with no more to do.

#include "Driver/Routes.h"
#include "IR/Lts/Label.h"
#include "IR/Spelling.h"
#include "Support/Algorithms.h"

using namespace rtmpi;
using namespace rtmpi::driver;

std::vector<std::string> driver::constantsAmong(ArrayRef<std::string> names) {
  std::vector<std::string> constants;
  for (StringRef name : names)
    if (std::optional<std::string> constant = readLabelName(name))
      constants.push_back(std::move(*constant));
  sortUnique(constants);
  return constants;
}

std::vector<std::string> driver::namesOf(const Artifact &file) {
  std::vector<std::string> names;
  if (const auto *space = std::get_if<sem::StateSpace>(&file)) {
    // The first label is the silent one.
    for (StringRef text : llvm::drop_begin(space->lts.labels)) {
      lts::Label label = lts::Label::parse(text);
      for (StringRef name : label.names())
        names.push_back(name.str());
    }
  } else {
    sem::Universe universe(modelOf(file));
    for (uint32_t i = 0; i < universe.constantCount(); ++i)
      names.push_back(
          spellLabelName(universe.constantSpelling(sem::Name::fixed(i))));
  }
  sortUnique(names);
  return names;
}

/// A `fresh` name may be any constant but the machine's own, so this spells out
/// what it differs from. An extruded name is never a constant, and needs none
/// of that.
static void spellOutFreshness(rtm::Rule &rule, uint32_t ownConstants) {
  using Kind = rtm::Guard::Kind;
  SmallVector<rtm::Name> variables;
  rule.forEachName([&](rtm::Name name) {
    if (name.isVariable() && !llvm::is_contained(variables, name))
      variables.push_back(name);
  });
  for (const rtm::Guard &guard : std::exchange(rule.guards, {})) {
    if (guard.kind != Kind::Fresh ||
        llvm::is_contained(rule.label.objects, rtm::Object{guard.left, true})) {
      rule.guards.push_back(guard);
      continue;
    }
    for (uint32_t i = 0; i < ownConstants; ++i)
      rule.guards.push_back({Kind::Unequal, guard.left, rtm::ConstantId(i)});
    for (rtm::Name variable : variables)
      if (variable != guard.left)
        rule.guards.push_back({Kind::Unequal, guard.left, variable});
  }
}

void driver::addConstants(Artifact &model, ArrayRef<std::string> constants) {
  if (auto *process = std::get_if<pi::Module>(&model)) {
    for (const std::string &constant : constants)
      process->constant(constant);
    return;
  }
  auto &machine = std::get<rtm::Machine>(model);
  uint32_t ownConstants = machine.constants.size();
  for (const std::string &constant : constants)
    machine.constants.intern(constant);
  if (machine.constants.size() > ownConstants)
    for (rtm::Rule &rule : machine.rules)
      spellOutFreshness(rule, ownConstants);
}

void driver::addReceivedConstants(Artifact &model, const lts::Lts &file) {
  std::vector<std::string> received;
  for (StringRef text : file.labels)
    if (lts::Label label = lts::Label::parse(text);
        label.form == lts::Label::Form::Receive)
      for (const trace::Object &object : label.objects)
        received.push_back(object.name);
  addConstants(model, constantsAmong(received));
}

Error passes::addingNames(Job job) {
  addConstants(job.stages.back(), job.options.gainedConstants);
  if (job.options.exploration.names == sem::StateSpaceOptions::Names::LeastPool)
    job.diagnostics.note("--names-of does not choose the pool; exports that "
                         "are to be compared need the same --names=N");
  return Error::success();
}
