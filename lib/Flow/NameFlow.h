// The Flow library works out what a process may do without running it. Start
// here: `NameFlow` says which names can reach which variables, whether they can
// reach the environment, and what is then done with them. It errs only on the
// side of "may". Warnings.h turns its findings into warnings.
//
// A *variable* is any name of the module. A *source* is the binder of a `new`,
// which stands for all the names that it ever makes.

#pragma once

#include "IR/ActionKind.h"
#include "IR/Pi/Pi.h"

namespace rtmpi::flow {

/// The ways in which a name may serve as a channel. Each use sends or receives
/// a tuple of some length. All lengths from 15 on count as one.
class Uses {
public:
  constexpr Uses() = default;

  static constexpr Uses all() { return Uses(~0U); }
  /// Uses of every length. `kind` is not `Tau`.
  static constexpr Uses of(ActionKind kind) {
    return Uses(everyLength << shiftOf(kind));
  }
  static constexpr Uses of(ActionKind kind, size_t length) {
    return Uses(1U << (shiftOf(kind) + std::min<size_t>(length, lengths - 1)));
  }

  /// The uses that can communicate with these.
  constexpr Uses partners() const {
    return Uses(bits << lengths | bits >> lengths);
  }
  constexpr bool overlaps(Uses other) const { return (bits & other.bits) != 0; }
  /// Returns whether any of `more` is new.
  constexpr bool add(Uses more) {
    bool isNew = (more.bits & ~bits) != 0;
    bits |= more.bits;
    return isNew;
  }

private:
  static constexpr uint32_t lengths = 16, everyLength = (1U << lengths) - 1;

  constexpr explicit Uses(uint32_t bits) : bits(bits) {}
  static constexpr uint32_t shiftOf(ActionKind kind) {
    return kind == ActionKind::Input ? lengths : 0;
  }

  uint32_t bits = 0;
};

class NameFlow {
public:
  /// Analyses what `init` can reach. The work is bounded by a multiple of the
  /// module's size. Beyond that, the result says that anything may happen.
  /// With `tellsConstantsApart`, each constant is a source too.
  explicit NameFlow(const pi::Module &module, bool tellsConstantsApart = false);

  /// Whether the prefix may ever stand outside all other prefixes.
  bool isReached(pi::TermId prefix) const {
    return hasGivenUp || progress[prefix] != Progress::Unreached;
  }
  bool mayFire(pi::TermId prefix) const {
    return hasGivenUp || progress[prefix] == Progress::Fires;
  }
  /// Whether some prefix is reached but can never fire.
  bool hasDeadPrefixes() const;

  /// Whether the variable may hold a name that the environment knows.
  bool mayBePublic(pi::NameId variable) const;
  /// With `tellsConstantsApart`: whether it may hold more than its sources.
  bool mayComeFromOutside(pi::NameId variable) const;
  /// The sources of the names that the variable may hold. The list need not be
  /// complete for a variable that may be public.
  SmallVector<pi::NameId> sourcesOf(pi::NameId variable) const;

  /// What may be done with an object of `output` by whoever receives it, and by
  /// those to whom they pass it on.
  Uses usesOfSent(pi::TermId output, size_t position) const {
    if (hasGivenUp)
      return Uses::all();
    return isReached(output) ? nodes[firstSent[output] + position].uses
                             : Uses();
  }

private:
  class Solver;

  enum class Progress : uint8_t { Unreached, Waits, Fires };
  /// A variable, or another place through which names pass.
  struct Node {
    /// An invalid one stands for all the names that the environment knows.
    SmallVector<pi::NameId, 1> sources;
    Uses uses;
  };

  /// The variables come first, by their numbers.
  std::vector<Node> nodes;
  IndexVector<pi::TermId, Progress> progress;
  /// For each output that is reached, the node of its first object.
  IndexVector<pi::TermId, uint32_t> firstSent;
  /// If valid, it is the source of what the environment sends.
  pi::NameId received;
  bool hasGivenUp = false;
};

} // namespace rtmpi::flow
