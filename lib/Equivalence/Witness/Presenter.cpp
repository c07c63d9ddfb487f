#include "Equivalence/Witness/Presenter.h"

#include "IR/Spelling.h"
#include "IR/Trace/Trace.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

std::string Presenter::spell(uint32_t name) const {
  const sem::Universe &universe = systems[0]->universe;
  std::string spelling = universe.numberedSpelling(sem::Name::free(name));
  while (universe.findConstant(spelling))
    spelling += '\'';
  return spelling;
}

trace::Event WitnessAction::event() const {
  trace::Event plain{kind, names.empty() ? "" : names.front().spelling};
  for (size_t i = 1; i < names.size(); ++i)
    plain.objects.push_back({names[i].spelling, names[i].isExtruded});
  return plain;
}

WitnessAction Presenter::present(unsigned side,
                                 const ConcreteStep &step) const {
  const StoredAction &taken = step.action;
  WitnessAction action{taken.kind, {}, "tau", {}};
  if (texts) {
    if (!taken.isSilent()) {
      action.text = (*texts)[lts::LabelId(taken.names[0].name.index())];
      action.names.push_back({action.text});
    }
    return action;
  }

  const sem::System &system = *systems[side];
  for (auto [name, isExtruded] : taken.names)
    action.names.push_back({name.isFixed()
                                ? system.universe.constantSpelling(name).str()
                                : spell(name.index()),
                            name.isFixed(), isExtruded});
  if (!taken.isSilent())
    action.text = trace::spellWith(spellPiName, action.event());
  action.loc = system.locate({taken.view(), {}, step.edge->origin});
  return action;
}
