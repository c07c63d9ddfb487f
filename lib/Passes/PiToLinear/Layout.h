// Which parameters the linear process has, and what each may hold.
//
// A *component* is a sequential process with a parameter for its control point.
// A *place* is a component at one point. It has a *slot* for each free name of
// the point and for each match in it. A slot gets a *register*, which is one
// more parameter, unless it can hold only one value.
//
// All of this only grows, as steps are found to need more.

#pragma once

#include "Passes/PiToLinear/PiToLinear.h"
#include "Passes/PiToLinear/Unfolding.h"

#include <deque>
#include <tuple>

namespace rtmpi::linear {

struct Register {
  std::string spelling;
  Sort sort = Sort::Value;
  Origins origins = {};
  uint32_t parameter = 0;
};

struct Component {
  pi::TermId entry;
  /// Whether it is one of the `--copies`, which are used again and again.
  bool isCopy = false;
  std::string name = {};
  uint32_t parameter = 0;
  std::deque<Register> registers = {};
};

struct Slot {
  /// The registers of a component are shared among its places by spelling.
  std::string spelling;
  Sort sort = Sort::Value;
  /// The origins of a Boolean are 0 for false and 1 for true.
  Origins origins = {};
  Register *holder = nullptr;
};

struct Place {
  Component *component = nullptr;
  pi::TermId term;
  Expression point;
  /// The names come first.
  std::vector<Slot> slots = {};
};

/// The private names that one `new` of one component makes.
struct Supply {
  pi::NameId binder;
  uint32_t origin = 0;
  std::vector<uint32_t> values = {};
};

/// A step copies one slot into another.
struct Flow {
  const Slot *from;
  Place *place;
  Slot *to;
};

class Layout {
public:
  Layout(const Terms &terms, const LinearOptions &options, Budget &budget);

  /// Drops the summands, and numbers the parameters component by component.
  void beginRound();

  Place &placeOf(Component &component, pi::TermId point, size_t matchCount);
  /// Returns whether the slot gains an origin.
  bool widen(Place &place, Slot &slot, const Origins &origins);
  /// Widens along the flows until nothing changes. Rounds would do the same,
  /// but a name would advance by only one slot in each.
  void closeFlows();
  /// Counts all that is numbered in the order in which it is found.
  size_t extent() const {
    return places.size() + process.parameters.size() + process.values.size() +
           supplies.size();
  }
  Operand read(const Slot &slot) const;

  /// A component that is started at most once, by a step from `parent`.
  Component &childOf(const Place *parent, pi::TermId entry, unsigned ordinal);
  ArrayRef<Component *> copiesOf(pi::TermId entry);
  /// `maker` is a component, or else the place from which a step that happens
  /// only once makes a single name.
  Supply &supplyOf(const void *maker, pi::NameId binder, unsigned ordinal,
                   bool isSingle = false);

  Expression valueOf(Supply &supply, size_t position);

  uint32_t poolOrigin() const { return constantCount + 1; }
  bool isPrivate(uint32_t origin) const { return origin > poolOrigin(); }
  Expression isPublic(const Operand &name) const;
  /// The values that a constant or the pool stands for.
  std::vector<Expression> publicValues(uint32_t origin) const;

  const Terms &terms;
  const LinearOptions &options;
  Budget &budget;
  Process process;
  /// Those of the names that the environment can send.
  Origins publicOrigins;
  std::deque<Component> components;
  std::deque<Place> places;
  /// Those of this round.
  std::vector<Flow> flows;
  /// The Boolean parameter that says that the copies ran out, if they can.
  std::optional<uint32_t> overflow;
  /// The first point of which copies were needed.
  pi::TermId multiplying;
  /// Whether anything has grown in this round, which makes its summands stale.
  bool hasGrown = false;

private:
  uint32_t addParameter(std::string spelling, Sort sort) {
    budget.spend(20);
    process.parameters.push_back({std::move(spelling), sort, blankOf(sort)});
    return process.parameters.size() - 1;
  }

  Component &addComponent(pi::TermId entry, bool isCopy);
  /// Gives the value of an origin that stands for one name, and always the
  /// same.
  std::optional<Expression> fixedValue(Sort sort, uint32_t origin) const;

  uint32_t constantCount = 0;
  std::map<pi::TermId, uint32_t> points;
  // These maps are only looked up, so addresses do not affect the result.
  std::map<std::pair<const Component *, pi::TermId>, Place *> placeIndex;
  std::map<std::tuple<const Place *, pi::TermId, unsigned>, Component *>
      children;
  std::map<pi::TermId, std::vector<Component *>> copies;
  std::map<std::tuple<const void *, pi::NameId, unsigned>, Supply> supplies;
  std::map<uint32_t, uint32_t> onlyValueOf;
};

/// The component at a place becomes these nodes. The place is null for `init`.
using Replacement = std::pair<const Place *, std::vector<const Node *>>;

struct Effect {
  std::vector<std::pair<uint32_t, Expression>> assignments;
  /// The condition on which the copies do not suffice.
  Expression overflows;
};

/// Widens the layout by all that a step stores. Each of the private names
/// `extruded` becomes the pool name in the variable at its position.
Effect effectOf(ArrayRef<Replacement> replacements, Layout &layout,
                ArrayRef<Operand> extruded = {});

} // namespace rtmpi::linear
