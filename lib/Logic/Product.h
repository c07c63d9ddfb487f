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

#include "Logic/Checker.h"

namespace rtmpi::logic {

using PlaceId = Index<struct PlaceTag>;

struct Test {
  Test operator!() const { return {place, !isNegated}; }

  PlaceId place;
  bool isNegated = false;
};

struct Move {
  /// A single action. If it is invalid, every action fits.
  claim::NodeId action;
  PlaceId target;
  /// Whether the move takes the actions that do not fit instead.
  bool avoids = false;
  bool isAccepted = false;
};

/// A formula as an automaton, whose states are *places* in the formula.
///
/// A place holds in a state of a model if one of its ways does:
///
/// - its condition is true of the state;
/// - one of its tests, which are other places or their negations, holds there;
/// - it *waits*, and holds after a silent step;
/// - one of its moves fits a visible step, and the move's target holds after
/// it.
///
/// Going on for ever counts only if it is *accepted* again and again. A negated
/// test always leads to a smaller formula, so no cycle has one.
struct Place {
  enum Condition : uint8_t { None, Always, IsStuck, AreEqual };

  /// The part of the formula that it belongs to, and whether the part holds or
  /// fails where the place holds. `AreEqual` is about the items of that part.
  claim::NodeId part;
  bool affirms = true;

  Condition condition = None;
  bool waits = false, acceptsWaiting = false;
  /// Whether the moves of its tests start the next round of a `forever`.
  bool restarts = false;
  SmallVector<Test, 1> tests = {};
  SmallVector<Move, 2> moves = {};
  /// The variables whose values it depends on, in ascending order, and those
  /// that its moves compare with what is received.
  SmallVector<claim::VariableId, 2> live = {}, compared = {};
};

struct Places {
  /// Takes work that is quadratic in the formula at worst. If that spends the
  /// `budget`, the places are of no use.
  Places(const claim::Formula &formula, Budget &budget);

  const Place &operator[](PlaceId id) const { return all[id]; }

  IndexVector<PlaceId, Place> all;
  Test root;
};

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
          const Limits &limits)
      : System(universe, limits), question(question) {}

  Expected<std::string> initialState() override { return start.str(); }
  Error findSteps(StringRef node, sem::StepList &steps) override;
  std::unique_ptr<System> fork(size_t) const override {
    return std::make_unique<Product>(question, universe, limits);
  }

  /// The graph may lack some of the links; the result says of which kinds.
  struct Gaps {
    bool isSilent = false, isVisible = false;
  };
  Gaps forEachLink(StringRef node, LinkVisitor visit);
  static PlaceId placeOf(StringRef node) {
    return PlaceId(sem::Decoder(node).number());
  }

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

  const sem::OrbitGraph &graph = question.graph;
  /// The node whose links are being listed.
  uint32_t orbit = 0, outsideCount = 0;
  PlaceId placeId;
  Values before{question.formula.variables.size()}, values = before;
  /// One node can have too many ways to choose names, even if few give a link.
  Budget choices;
  bool isInDoubt = false, isAliased = false;
  LinkVisitor visit;
  sem::Encoder encoder;
};

enum class Truth : uint8_t { No, Unknown, Yes };

/// What the product says, and the path from its start that shows why the
/// formula fails, or else why it holds, if it is that a path exists.
struct Evidence {
  struct Hop {
    std::string target;
    uint32_t flags;
  };

  /// Whether the formula fails for some choice of the quantified names.
  Truth fails = Truth::Unknown;
  /// Whether a limit was reached. An answer but `Unknown` is still right.
  bool isCut = false;
  /// It ends at the goal, after a negated link, or where the loop starts.
  std::vector<Hop> hops;
  std::optional<size_t> loopStart;
  /// Whether what is not known might hold a path with fewer visible actions.
  bool mayNotBeShortest = false;
};

/// The solver's links have room for no more, and one node may add very many.
inline constexpr uint64_t mostNodes = 1 << 27;

/// With a `depth`, runs end after that many visible actions.
Evidence solve(Product &product, std::optional<unsigned> depth);

/// Gives `outcome` the run and the reason of `evidence`. Returns false if that
/// is no run of the graph, as it has an aliased link. A file has no `model`.
bool explain(const Evidence &evidence, Product &product,
             const sem::GrowingGraph &explored, std::optional<ModelRef> model,
             sem::System &system, Outcome &outcome);

} // namespace rtmpi::logic
