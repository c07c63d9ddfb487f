#include "Passes/LowerToCore/MachineLabels.h"

#include "Support/FreshSpellings.h"

using namespace rtmpi;

rtm::Machine rtmpi::abbreviateEmptyTuples(const rtm::Machine &machine) {
  rtm::Machine copy;
  copy.tags = machine.tags.clone();
  copy.constants = machine.constants.clone();
  copy.initial = machine.initial;
  copy.rules = machine.rules;
  copy.variables = machine.variables.clone();
  rtm::Name link = copy.variables.intern(withPrimes("w", [&](StringRef word) {
    return copy.variables.find(word).isValid();
  }));
  for (rtm::Rule &rule : copy.rules) {
    if (rule.label.kind == ActionKind::Tau || !rule.label.objects.empty())
      continue;
    bool isOutput = rule.label.kind == ActionKind::Output;
    rule.label.objects.push_back({link, isOutput});
    if (isOutput)
      rule.guards.push_back({rtm::Guard::Kind::Fresh, link, {}});
  }
  return copy;
}
