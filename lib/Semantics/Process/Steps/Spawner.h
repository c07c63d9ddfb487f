// Runs compiled code to add a process to a soup, in normal form: calls
// unfolded, matches resolved, `0` dropped, and restrictions as far out as they
// can go.

#pragma once

#include "Semantics/Process/Code/Program.h"

#include <optional>

namespace rtmpi::sem {

class Cases;

class Spawner {
public:
  /// Calls outside prefixes can multiply, so one spawn may take only `mostWork`
  /// instructions and operands.
  Spawner(const Program &program, uint64_t mostWork)
      : program(program), mostWork(mostWork) {}

  /// `slots` and `received` start the environment; they may point into `soup`.
  /// Returns false if that is too much work.
  [[nodiscard]] bool spawn(const Body &body, ArrayRef<Name> slots,
                           ArrayRef<Name> received, Soup &soup);

  const Program &program;
  /// Set by a match whose outcome depends on more than which names are private.
  bool hasComparedVisibleNames = false;
  /// If set, it decides whether two visible names are equal.
  Cases *cases = nullptr;
  /// If set, it is called just before a restriction makes its names.
  llvm::function_ref<void(const Instruction &)> beforeRestriction;

private:
  struct Frame {
    const Instruction *next, *end;
    size_t environment;
  };
  /// An atom that has no owner yet.
  struct Item {
    Atom atom;
    bool continuesSummand = false;
  };
  /// A sum, parallel composition or replication that is being filled.
  struct Group {
    Instruction::Op op;
    size_t firstItem, firstWord, firstRestricted;
    /// How many operators of the same kind have been flattened into it.
    unsigned flattened = 0;
  };

  void enter(const Body &body, size_t environment);
  void execute(const Instruction &instruction);
  void addPrefix(const Instruction &instruction, const Name *environment);
  void call(const Instruction &instruction);
  void open(Instruction::Op op);
  void close();
  void closeSum(const Group &group);
  void closeWaitingSum();
  void closeReplication(const Group &group);
  void mergeChoices(size_t firstItem);
  void adopt(Atom atom, Name owner) {
    soup->atoms.push_back(soup->copyOwned(atom, owner));
  }
  bool isPlainChoice(size_t item) const;

  uint64_t mostWork;
  Soup *soup = nullptr;
  SmallVector<Frame, 0> frames;
  SmallVector<Name, 0> environments, restricted;
  SmallVector<Item, 0> items;
  SmallVector<Group, 0> groups;
  /// A sum that is so far the only component of a summand. If no other follows,
  /// as in `((P + Q) | 0) + R`, its summands are those of the outer sum.
  std::optional<Group> waitingSum;
};

} // namespace rtmpi::sem
