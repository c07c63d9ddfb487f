// What a machine does in a state on a symbol, as operations on registers.
//
// An operation is compiled when it is first needed. A state has a row with
// one for each symbol until the rows have used up their room; later states
// share a hash table.

#pragma once

#include "IR/Classical/ClassicalOrigin.h"
#include "Semantics/Machine/RuleMatcher.h"

#include "llvm/Support/Allocator.h"

namespace rtmpi::sem {

struct Operation {
  enum class Kind : uint8_t {
    Uncompiled,
    /// There is no lone silent step.
    Stop,
    /// Writes, makes the copies, and moves.
    Step,
    /// A step that only moves the head. Occurs only in rows.
    ScanLeft,
    ScanRight,
    /// Goes on with one of `outcomes`: each pair gives a bit of its position.
    Branch,
    /// Registers cannot express it: the rules must be matched each time.
    Interpret,
  };
  struct Pair {
    uint32_t first, second;

    bool operator==(const Pair &) const = default;
  };

  Kind kind = Kind::Uncompiled;
  int8_t move = 0;
  /// This is 1 for a `Step` that a classical original does not take.
  uint8_t addedSteps = 0;
  uint32_t target = 0;
  uint32_t writtenFunctor = 0, writtenRegister = 0;
  /// A `Step` copies the second register of each pair to the first, in order. A
  /// `Branch` compares the two.
  ArrayRef<Pair> pairs = {};
  Operation *outcomes = nullptr;
};

/// Lets a caller that steers a machine end its runs early, and see which rules
/// they have used. This costs nothing for each step, because an operation is
/// compiled only when it is about to be carried out.
struct RunMonitor {
  /// A run ends in any state with this tag.
  rtm::TagId stop;
  /// This has an entry for each rule of the machine.
  std::vector<bool> hasFired;
};

class Dispatch {
public:
  /// The registers are: zero, the `names` of the cell that is read, the names
  /// of the state, as many temporaries, and the constants.
  static constexpr uint32_t zeroRegister = 0, cellRegister = 1,
                            firstStateRegister = 2;

  Dispatch(const RuleTable &table, const Universe &universe,
           RunMonitor *monitor, const classical::Origin *origin);

  /// Returns the operations of `state` by symbol, or null if it has no row. A
  /// row has a spare entry after that of the last symbol.
  Operation *rowOf(uint32_t state) const { return rows[state]; }
  /// Returns the operation of a state that has no row, and gives the state one
  /// if there is room.
  Operation &find(uint32_t state, uint32_t symbol);

  /// Compiles an operation that is right for all names in the state and the
  /// symbol.
  Operation compile(const TaggedNames &state, const TaggedNames &symbol);
  /// Compiles one outcome of a `Branch`. It is right for all names that compare
  /// as the given ones do.
  Operation compileOutcome(const TaggedNames &state, const TaggedNames &symbol);

  /// The rule of the lone silent step, if there is one. `matcher` then holds
  /// its instance.
  const CompiledRule *matchLoneRule(const TaggedNames &state,
                                    const TaggedNames &symbol);

  size_t memoryUsed() const {
    return arena.getBytesAllocated() + sparse.getMemorySize();
  }

  RuleMatcher matcher;
  std::vector<uint32_t> registers;

private:
  using Pair = Operation::Pair;

  std::optional<uint32_t> registerOf(Name name, const CompiledRule &rule) const;
  bool addComparisons(const CompiledRule &rule,
                      SmallVectorImpl<Pair> &pairs) const;
  bool compileWrite(const CompiledRule &rule, FunctorId read,
                    Operation &step) const;
  bool compileCopies(const CompiledRule &rule, Operation &step);
  Operation *allocate(size_t count);

  const RuleTable &table;
  RunMonitor *monitor;
  const classical::Origin *origin;
  uint32_t longestState = 0, firstConstantRegister;
  std::vector<Operation *> rows;
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, Operation> sparse;
  llvm::BumpPtrAllocator arena;
};

} // namespace rtmpi::sem
