// Works out what one step assigns to the parameters.
//
// Between steps, a register that its component's point does not need is blank.
// So the registers hold exactly the names that are free in the process, which
// is what extrusion and `new` have to avoid.

#pragma once

#include "Passes/PiToLinear/Layout.h"

namespace rtmpi::linear {

using Assignments = std::vector<std::pair<uint32_t, Expression>>;

/// A visible output, with one choice of which objects are private.
struct Output {
  Summand summand;
  std::vector<Operand> extruded = {};
};

/// Gives each of `cases` one more object, and splits it by what that is.
std::vector<Output> addObject(ArrayRef<Output> cases, const Operand &object,
                              StringRef spelling, const Layout &layout);

class Step {
public:
  /// Each of the private names `extruded` becomes the pool name in the variable
  /// at its position.
  explicit Step(Layout &layout, std::vector<Operand> extruded = {})
      : layout(layout), extruded(std::move(extruded)) {}

  /// The component at `place` becomes `parts`, which must outlive the step. The
  /// place is null for `init`.
  void replace(const Place *place, ArrayRef<const Node *> parts);

  /// Widens the layout by all that the step stores.
  Assignments finish();
  /// After `finish`, the condition on which the copies do not suffice.
  Expression overflows() const { return anyOf(shortages); }

private:
  /// A point at which a component starts or goes on, if `condition` holds.
  struct Start {
    const Node *node;
    Expression condition;
  };
  struct Party {
    const Place *place;
    std::vector<Start> others = {};
    /// The start that the component itself takes.
    std::optional<Start> own = {};
    /// Whether the component can leave this place in such a way only once.
    bool isOnce = true;
  };

  void collectStarts(const Node &node, const Expression &condition,
                     std::vector<Start> &starts);
  const Party *partyOf(const Component *component) const;
  void renameInBystanders();
  void advance(const Place &place, const std::optional<Start> &own);
  void dropKnown(const Place &place);
  void startChildren(const Party &party);
  void startCopies(pi::TermId entry, ArrayRef<Start> starts);
  void enter(Component &component, const Node &point, const Expression &when);
  void store(Place &place, Slot &slot, const Operand &operand,
             const Expression &when);
  Operand afterExtrusion(const Operand &name) const;
  Operand allocate(const Operand &name);
  void allocateAtStart(const Component &component, const Node &point);
  std::vector<Expression> survivingHolders(uint32_t origin) const;
  void assign(uint32_t parameter, const Expression &when, Expression value);

  Layout &layout;
  const Terms &terms = layout.terms;
  Budget &budget = layout.budget;
  std::vector<Party> parties;
  std::vector<Operand> extruded;
  std::map<uint64_t, Operand> allocated;
  std::map<std::pair<const Place *, pi::NameId>, unsigned> allocations;
  std::map<uint32_t, Expression> next;
  std::vector<Expression> shortages;
};

} // namespace rtmpi::linear
