// Recognises states of a process from which no deadlock can be reached.
//
// A component *moves* if it offers a `tau` or an action on a public channel.
// Nothing else in the state can block that, and a public name stays public. A
// component *lasts* if each of its steps leaves a perpetual component behind.
// It is *perpetual* if it does both, as do `!a(x).P` and `S = a(x).(S | P)`.
// A step thus leads from a state with such a component to another such state.
//
// The definition is circular, and its greatest solution counts. Of a name, the
// analysis knows only whether it is surely public, which a received one is not.

#pragma once

#include "Semantics/Process/Code/Program.h"

#include <map>
#include <set>

namespace rtmpi::sem {

class Perpetuity {
public:
  explicit Perpetuity(const Program &program) : program(program) {}

  /// `state` must not be packed.
  bool holdsOf(StringRef state);

private:
  struct Traits {
    bool isPerpetual() const { return moves && lasts; }
    bool operator==(const Traits &) const = default;

    bool moves = true, lasts = true;
  };
  /// Which of the first entries of an environment are public.
  using Publicity = std::vector<bool>;
  /// A continuation or a definition, with what is known of its names.
  using Instance = std::pair<const Body *, Publicity>;
  struct Node {
    const Instance *instance = nullptr;
    Traits traits = {};
    std::set<uint32_t> readers = {};
  };

  Traits read(Instance instance);
  Traits judgePrefix(PrefixId id, Publicity slots);
  Traits judge(const Instance &instance);
  void settle();

  const Program &program;
  Soup soup;
  std::map<Instance, uint32_t> numbers;
  std::vector<Node> nodes;
  /// The nodes whose traits may be too hopeful, and the one that is judged.
  std::set<uint32_t> pending;
  std::optional<uint32_t> current;
};

} // namespace rtmpi::sem
