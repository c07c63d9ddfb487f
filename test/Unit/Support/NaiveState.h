// Processes and machines as they behave over concrete names.
//
// The oracles behind this interface share nothing with lib/Semantics. They are
// written to be plainly right, and suit small inputs only.

#pragma once

#include "IR/ActionKind.h"
#include "IR/Model.h"

#include <memory>
#include <optional>
#include <set>

namespace rtmpi::test::naive {

/// Negative names are bound. Constants count from 0, other free names from
/// `firstOther`.
using Name = int;
using Names = std::vector<Name>;
constexpr Name firstOther = 1000;

inline bool isConstant(Name name) { return name >= 0 && name < firstOther; }

/// Models that share this table agree on their constants.
struct Constants {
  Name intern(StringRef spelling);
  Names all() const;

  std::vector<std::string> spellings;
};

struct Action {
  struct Object {
    Name name;
    bool isExtruded = false;

    auto operator<=>(const Object &) const = default;
  };

  /// The channel and the objects; nothing for `tau`.
  Names names() const;
  bool operator==(const Action &) const = default;

  ActionKind kind = ActionKind::Tau;
  Name channel = 0;
  std::vector<Object> objects;
};

class State;
using StatePtr = std::shared_ptr<const State>;

struct Step {
  Action action;
  StatePtr target;
};

using Key = std::vector<int>;

class State {
public:
  virtual ~State() = default;

  /// Every step, up to a renaming of the names that are neither in `known` nor
  /// in this state. `known` must hold all constants.
  virtual std::vector<Step> steps(const Names &known) const = 0;

  /// Two states have one key just if a renaming maps one to the other, fixes
  /// the constants, and maps one's `pinned` names to the other's, in order.
  /// Fails if the state is too large for brute force.
  virtual std::optional<Key> key(const Names &pinned) const = 0;
};

/// The names of the rules of the calculus that have been applied.
using RuleLog = std::set<StringRef>;

/// The states refer to their model, which must outlive them.
StatePtr initialState(const pi::Module &process, Constants &constants,
                      RuleLog *log = nullptr);

/// With `Kept`, every cell that the head has visited counts, as in the paper.
enum class EndBlanks : uint8_t { Dropped, Kept };

StatePtr initialState(const rtm::Machine &machine, Constants &constants,
                      EndBlanks endBlanks = EndBlanks::Dropped);

/// The position of `name` in `names`, to which it is appended if it is new.
int positionIn(Names &names, Name name);

/// Every list of `length` names, up to a renaming of those not in `known`.
std::vector<Names> allTuples(size_t length, const Names &known);

} // namespace rtmpi::test::naive
