// Decides whether two systems are equivalent, or one refines the other, for all
// names.

#pragma once

#include "Equivalence/Equivalence.h"
#include "Equivalence/Witness/Witness.h"
#include "Semantics/StateSpace.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::equiv {

/// Of a refinement, the first two say that it holds and that it is violated.
enum class Verdict : uint8_t { Equivalent, Different, Undecided };

struct Comparison {
  /// This value of `depthReached` says that both sides are known in full.
  static constexpr unsigned everyDepth = UINT32_MAX;

  Verdict verdict = Verdict::Undecided;
  /// A difference lacks a witness only if that is too large for the limits.
  std::optional<Witness> witness = {};
  /// How many states of each side were looked at.
  std::array<size_t, 2> stateCounts = {};

  /// If undecided, both sides are known, and agree, for runs of up to this
  /// many visible actions. It is missing if not even that is known.
  std::optional<unsigned> depthReached = {};
  /// If undecided, this says what stopped the search. It is empty if only the
  /// depth that was asked for did, or `truncated` states.
  std::string obstacle = {};
  /// If equivalent, this line says how that was proved. Otherwise it names the
  /// obligation that a prover could not meet, or is empty.
  std::string proof = {};
};

struct CompareOptions {
  Equivalence equivalence = Equivalence::Branching;
  std::optional<unsigned> depth;
  Limits limits;
  /// The tests turn this off, to check the search and the provers against each
  /// other.
  bool usesProvers = true;
  /// Set if only a proof is of use, so that a search for a difference is not
  /// worth its time once a side is known to be infinite.
  bool stopsAtGrowth = false;
  /// If set, the question is whether the left side refines the right one. The
  /// `equivalence` must then be `DivergencePreserving`, which implies that.
  std::optional<Refinement> refinement = {};
  /// Between two models, these actions are silent; see Semantics/Hiding.h. What
  /// a prover shows without hiding also holds with it.
  std::vector<std::string> hidden = {};
  /// If set, a difference counts only if runs within `depth` show it.
  bool endsAtDepth = false;
  /// The tests turn this off too; see Semantics/InputFilter.h.
  bool usesSymbolicNames = true;
};

/// Explores further than the round before, compares what is known, and updates
/// the result. It returns whether there is more to explore, or a `LimitError`.
using NextRound = llvm::function_ref<Expected<bool>(Comparison &result)>;

/// Plays rounds until one decides, meets a limit or leaves nothing to explore.
/// A limit becomes the obstacle of the result.
Comparison deepen(NextRound playNextRound);

/// Always drops garbage. Fails, with a `LimitError`, only if it cannot even
/// start.
Expected<Comparison> compare(ModelRef left, ModelRef right,
                             const CompareOptions &options);

/// Labels are compared by their text, and multi-actions as multisets. A
/// `truncated` state is unknown.
Comparison compare(const lts::Lts &left, const lts::Lts &right,
                   const CompareOptions &options);

// Compares a process or a machine with a state space, by their labels.

struct FileOptions {
  Equivalence equivalence;
  /// The least pool stands for the names that suit both sides.
  sem::StateSpaceOptions exploration;
  bool isFileLeft;
  /// Makes actions silent, in the file and in each state space of the model.
  llvm::function_ref<void(lts::Lts &)> hide;
  std::optional<Refinement> refinement = {};
  bool endsAtDepth = false;
};

struct FileComparison {
  Comparison comparison;
  /// The names and the garbage with which the verdict holds.
  sem::StateSpaceOptions chosen;
  /// If set, the choice of names is the obstacle: the sides differ with the
  /// chosen pool, but not with this smaller one, which the file's labels show.
  std::optional<unsigned> rivalPool = {};
};

FileComparison compareWithFile(ModelRef model, lts::Lts file,
                               FileOptions options);

bool hasTruncatedStates(const lts::Lts &system);

} // namespace rtmpi::equiv
