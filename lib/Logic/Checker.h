// The Logic library decides whether a formula (IR/Claim/Claim.h) holds of a
// model, for all names. The logic is propositional dynamic logic with looping.
// Start here: a `Checker` works in rounds, because a model may be infinite.
//
// 1. Explore more of the model's graph of orbits. The search skips inert steps
//    and drops garbage, which no formula can notice.
// 2. Search the product (Product.h) of that graph with the formula,
//    and decide its nodes (Solver.cpp).
// 3. If the answer depends on what is not explored yet, go back to step 1.
//    Otherwise give names to the run that shows it (Explanation.cpp).
//
// It tries symbolic inputs (Semantics/InputFilter.h) first, and offers every
// name only if the answer depends on which of those are equal.
//
// The rounds before the last add only a fraction to its cost.

#pragma once

#include "IR/Claim/Claim.h"
#include "Semantics/Orbits/GrowingGraph.h"
#include "Semantics/Story/Story.h"

namespace rtmpi::logic {

enum class Verdict : uint8_t { Holds, Fails, Undecided };

/// The part of a formula that decides it along one run.
struct Reason {
  claim::NodeId part;
  bool holds = false;
  /// Whether the part is so in the state at the end of the run. If not, the run
  /// itself makes it so.
  bool isAboutEnd = false;
  /// The spellings of the part's variables that have a value, with that value.
  std::vector<std::pair<std::string, std::string>> values = {};
};

struct Outcome {
  Verdict verdict = Verdict::Undecided;
  /// A counterexample, or the example for a formula that says a run exists. It
  /// is missing where no single run shows the verdict.
  std::optional<sem::Story> story = {};
  std::optional<Reason> reason = {};
  /// The limit that left the claim undecided, or that kept the search from
  /// ruling out a shorter run.
  std::string obstacle = {};
};

struct Scope {
  /// These actions count as silent; see Semantics/Hiding.h.
  ArrayRef<std::string> hidden = {};
  /// Only for a formula that a finite run refutes, such as one with `never`.
  std::optional<unsigned> depth = {};
};

/// Keeps what it has explored, so that later formulas cost less.
class Checker {
public:
  /// The model must outlive the checker. `constants` must include those of each
  /// formula that it will be given.
  Checker(ModelRef model, ArrayRef<std::string> constants,
          const Limits &limits);
  /// Each name in a label is a constant here. A label such as `a(b, c)`, which
  /// other tools write, is an input.
  Checker(const lts::Lts &file, ArrayRef<std::string> constants,
          const Limits &limits);

  Outcome check(const claim::Formula &formula, Scope scope = {});

private:
  /// One way to offer names to the model, and what is known of its graph then.
  struct View {
    explicit View(sem::Universe universe) : universe(std::move(universe)) {}

    sem::Universe universe;
    std::unique_ptr<sem::System> system;
    std::optional<sem::GrowingGraph> whole;
  };

  View &symbolicViewFor(const claim::Formula &formula);
  Outcome checkIn(View &view, const claim::Formula &formula, Scope scope);

  /// It is missing for a file.
  std::optional<ModelRef> model;
  sem::Universe universe;
  const Limits limits;
  std::deque<SmallVector<sem::Object, 2>> objectsOfLabels;
  View exact{universe};
  /// By the constants that a formula compares, and whether it has variables.
  std::map<std::pair<std::vector<std::string>, bool>, View> symbolicViews;
};

/// Checks that no name which one of the `binders` makes is ever extruded. A
/// counterexample ends with that extrusion, and has no `reason`.
Outcome checkSecret(const pi::Module &process, ArrayRef<pi::NameId> binders,
                    Scope scope, const Limits &limits);

} // namespace rtmpi::logic
