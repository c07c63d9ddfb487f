// The product of a graph of orbits with the places of a formula, as a `System`.
//
// A *node* is an orbit, a place, and a value for each variable that the place
// depends on. A value is a constant, a name of the orbit, or an *outside* name,
// which the state does not hold. Outside names are numbered as they first
// appear, so there are finitely many nodes for each orbit, and no pool.
//
// A name that an edge brings in may be any outside name, or none of them. A
// name that it extrudes must be new to the run, so a value also records whether
// an action has shown it yet.
//
// Where inputs are symbolic (Semantics/InputFilter.h), a node stands for all
// the ways to put names for the symbolic ones. A value is *vague* if some of
// those make it equal to other names. Comparing it with one of them leads to
// `unknown`.

#pragma once

#include "Logic/Places.h"
#include "Semantics/Orbits/OrbitGraph.h"
#include "Support/Budget.h"

namespace rtmpi::logic {

/// What a step of the product says beyond its target. It is the step's origin.
enum LinkFlags : uint32_t {
  IsNegated = 1,
  IsAccepted = 2,
  IsVisible = 4,
  /// It receives a name that is not new, which a reader would take for a hint.
  IsSpecific = 8,
};

/// A formula, and what it means in one graph.
struct Question {
  const claim::Formula &formula;
  const sem::OrbitGraph &graph;
  /// For each node of the formula and each of its items, the constants.
  IndexVector<claim::NodeId, std::vector<SmallVector<sem::Name, 1>>> constants;
  Places places;
  /// Whether each action of the graph counts as silent.
  std::vector<bool> isSilent = {};
  /// If inputs are symbolic, the constants that no symbolic name stands for.
  std::optional<ArrayRef<sem::Name>> offered = {};
};

class Product final : public sem::System {
public:
  /// An outside name has the kind of a private one.
  struct Value {
    sem::Name name;
    bool isUnseen = false, isVague = false;
  };
  using Values = IndexVector<claim::VariableId, Value>;

  struct Link {
    StringRef target;
    uint32_t flags;
    /// These are null if the link stays in its orbit, or at its place.
    const sem::Edge *edge;
    const Move *move;
    /// The values before and after the move captures, as the edge numbers
    /// names.
    const Values &before, &values;
    /// Whether it takes a symbolic name to be one that the graph keeps apart.
    bool isAliased = false;
  };
  using LinkVisitor = llvm::function_ref<void(const Link &)>;

  /// The start has a link to the negation of the formula for each choice of the
  /// quantified names. Every node whose condition is true links to the goal,
  /// and one whose visible steps are not known has a visible link to `unknown`.
  static constexpr StringRef start = "", goal = "\x80", unknown = "\x81";

  Product(const Question &question, const sem::Universe &universe,
          const Limits &limits);

  Expected<std::string> initialState() override { return start.str(); }
  Error findSteps(StringRef node, sem::StepList &steps) override;
  std::unique_ptr<System> fork(size_t) const override;

  /// The graph may lack some of the links; the result says of which kinds.
  struct Gaps {
    bool isSilent = false, isVisible = false;
  };
  Gaps forEachLink(StringRef node, LinkVisitor visit);
  static PlaceId placeOf(StringRef node);

  const Question &question;

private:
  void visitStarts();
  void visitInstances(const sem::Edge &edge, uint32_t first);
  void visitSymbolic(const sem::Edge &edge);
  void visitMoves(const sem::Edge &edge);
  void link(PlaceId target, uint32_t flags, const sem::Edge *edge = nullptr,
            const Move *move = nullptr);
  bool isTrue(const Place &place, Gaps &gaps);
  bool areEqual(Value left, Value right);
  bool fits(claim::NodeId pattern, const sem::StoredAction &action);
  bool fits(claim::NodeId pattern, size_t position, sem::Object object);

  const sem::OrbitGraph &graph;
  /// The node whose links are being listed.
  uint32_t orbit = 0, outsideCount = 0;
  PlaceId placeId;
  Values before, values;
  /// One node can have too many ways to choose names, even if few give a link.
  Budget choices;
  bool isInDoubt = false, isAliased = false;
  LinkVisitor visit;
  sem::Encoder encoder;
};

} // namespace rtmpi::logic
