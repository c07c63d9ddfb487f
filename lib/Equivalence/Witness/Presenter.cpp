#include "Equivalence/Witness/Presenter.h"

#include "IR/Spelling.h"

using namespace rtmpi;
using namespace rtmpi::equiv;

std::string Presenter::spell(uint32_t name) const {
  const sem::Universe &universe = systems[0]->universe;
  std::string spelling = universe.numberedSpelling(Name::free(name));
  while (universe.findConstant(spelling))
    spelling += '\'';
  return spelling;
}

static std::string textOf(const WitnessAction &action) {
  std::string objects;
  for (const WitnessName &name : llvm::drop_begin(action.names))
    objects += (objects.empty() ? "" : ", ") +
               std::string(name.isExtruded ? "^" : "") +
               spellPiName(name.spelling);
  std::string channel = spellPiName(action.names.front().spelling);
  if (action.kind == ActionKind::Output)
    return channel + "<" + objects + ">";
  return objects.empty() ? channel : channel + "(" + objects + ")";
}

WitnessAction Presenter::present(unsigned side, const Move &move) const {
  const Label &label = move.label;
  WitnessAction action{label.kind, {}, "tau", {}};
  if (texts) {
    if (!label.isSilent()) {
      action.text = (*texts)[lts::LabelId(label.names[0].name.index())];
      action.names.push_back({action.text});
    }
    return action;
  }

  const sem::System &system = *systems[side];
  for (auto [name, isExtruded] : label.names)
    action.names.push_back({name.isFixed()
                                ? system.universe.constantSpelling(name).str()
                                : spell(name.index()),
                            name.isFixed(), isExtruded});
  sem::Step step{{}, {}, move.edge->origin};
  if (!label.isSilent()) {
    action.text = textOf(action);
    step.action = {label.kind, label.names[0].name,
                   ArrayRef<sem::Object>(label.names).drop_front()};
  }
  action.loc = system.locate(step);
  return action;
}
