// Puts the concrete steps of the game in the sources' own terms.

#pragma once

#include "Equivalence/Game/Rules.h"
#include "Equivalence/Witness/Witness.h"

namespace rtmpi::equiv {

class Presenter {
public:
  /// For two systems over one universe.
  Presenter(const sem::System &left, const sem::System &right)
      : systems{&left, &right} {}
  /// For state spaces, whose labels are the fixed names.
  explicit Presenter(const StringTable<lts::LabelId> &texts) : texts(&texts) {}

  WitnessAction present(unsigned side, const ConcreteStep &step) const;
  std::string spell(uint32_t name) const;
  /// Whether `run` may see names in a state of that side that the graph lacks.
  bool dropsGarbage(unsigned side) const {
    return !texts && systems[side]->dropsGarbage();
  }

private:
  std::array<const sem::System *, 2> systems = {};
  const StringTable<lts::LabelId> *texts = nullptr;
};

} // namespace rtmpi::equiv
