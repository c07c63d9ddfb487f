// Runs a machine through its lone silent steps. A step is *lone* if exactly one
// rule applies and it chooses no name. If it is also silent, its source and its
// target are divergence-preserving branching bisimilar.
//
// 1. The cells that the head visits are copied into an array (`FlatTape`).
// 2. The rules for a state and a symbol are compiled into an operation on
//    registers when they are first needed (Dispatch.cpp).
// 3. A tight loop carries out operations until there is no lone silent step.
// 4. Cycles are found by Brent's method (BIT 20, 1980): the configuration is
//    remembered each time that the work has doubled, and later ones are
//    compared with it. A fingerprint that a step updates in constant time, and
//    that ignores where on the tape the head is, spares nearly all of those
//    comparisons.
// 5. The cells that have changed are stored again.

#pragma once

#include "Semantics/Machine/Configuration.h"
#include "Semantics/Simulation/Runnable.h"

#include "llvm/Support/Allocator.h"

namespace rtmpi::sem {

/// What a machine does in a state on a symbol, in terms of registers.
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

class Runner {
public:
  Runner(const RuleTable &table, const Universe &universe,
         ConfigurationStore &store, const Limits &limits,
         RunMonitor *monitor = nullptr,
         const classical::Origin *origin = nullptr);

  /// Advances `configuration`, for about `mostWork` steps at most. Its free
  /// names keep their numbers.
  SilentRun run(Configuration &configuration, uint64_t mostWork);

  /// Returns null if the configuration has no lone silent step.
  const CompiledRule *findLoneRule(const Configuration &configuration) {
    return matchLoneRule(configuration.state, configuration.head);
  }

  size_t memoryUsed() const {
    return arena.getBytesAllocated() + sparse.getMemorySize();
  }

private:
  using Pair = Operation::Pair;
  /// The registers are: zero, the `names` of the cell that is read, the names
  /// of the state, as many temporaries, and the constants.
  static constexpr uint32_t zeroRegister = 0, cellRegister = 1,
                            firstStateRegister = 2;

  struct Fingerprint {
    uint32_t state = UINT32_MAX;
    /// `sum` adds up the bits of the visited cells. `moment` does too, but
    /// multiplies each cell by its distance from the head.
    uint64_t sum = 0, moment = 0;

    void move(ptrdiff_t distance) { moment -= sum * distance; }
    bool operator==(const Fingerprint &) const = default;
  };

  SilentRun::End runToEnd(uint64_t mostWork);
  bool sprint(uint64_t until, Fingerprint watched);
  Operation &decide(uint32_t state, FlatCell cell);
  bool interpret();

  void setState(const TaggedNames &state);
  TaggedNames getState(uint32_t functor) const;

  Operation *allocate(size_t count);
  const CompiledRule *matchLoneRule(const TaggedNames &state,
                                    const TaggedNames &symbol);
  std::optional<uint32_t> registerOf(Name name, const CompiledRule &rule) const;
  bool addComparisons(const CompiledRule &rule,
                      SmallVectorImpl<Pair> &pairs) const;
  Operation compile(const TaggedNames &state, const TaggedNames &symbol);
  Operation compileOutcome(const TaggedNames &state, const TaggedNames &symbol);

  const RuleTable &table;
  RuleMatcher matcher;
  RunMonitor *monitor;
  const classical::Origin *origin;
  std::vector<uint32_t> registers;
  uint32_t longestState = 0, firstConstantRegister;
  /// A state has a row, with an operation for each symbol and a spare one,
  /// until the rows have used up their room. Later states share a hash table.
  std::vector<Operation *> rows;
  llvm::DenseMap<std::pair<uint32_t, uint32_t>, Operation> sparse;
  llvm::BumpPtrAllocator arena;
  FlatTape tape;
  const uint64_t mostCells;
  Fingerprint current;
  uint64_t steps = 0, addedSteps = 0;
};

/// Proves that a machine has infinitely many configurations.
///
/// A head that has only blanks ahead reads a blank at each move that way. So if
/// rules that always apply to a blank, and all move that way, form a cycle that
/// writes something, the machine can fill its tape for ever. Linear time.
/// Says of each state whether it is on such a cycle. Labels must not be limited
/// to a pool.
std::vector<bool> findFillingStates(const RuleTable &table, rtm::Move move);

/// Follows at most `mostWork` steps from `start`. If it returns true, the lone
/// silent steps never end. It knows only rules without variables.
bool provesRunaway(const Configuration &start, uint64_t mostWork,
                   Runner &runner, ConfigurationStore &store);

} // namespace rtmpi::sem
