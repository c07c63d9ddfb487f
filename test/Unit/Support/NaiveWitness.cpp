#include "Unit/Support/NaiveWitness.h"

#include "IR/Spelling.h"

#include "llvm/ADT/STLExtras.h"

namespace rtmpi::test::naive {

Action resolveWith(const equiv::WitnessAction &written, Constants &constants,
                   llvm::function_ref<Name(const std::string &)> otherName) {
  auto nameOf = [&](const std::string &spelling) -> Name {
    bool isOther = isPoolName(StringRef(spelling).rtrim('\'')) &&
                   !llvm::is_contained(constants.spellings, spelling);
    return isOther ? otherName(spelling) : constants.intern(spelling);
  };
  const trace::Event &event = written.event;
  Action action{event.kind, event.isSilent() ? 0 : nameOf(event.channel), {}};
  for (const trace::Object &object : event.objects)
    action.objects.push_back({nameOf(object.name), object.isExtruded});
  return action;
}

namespace {

using namespace equiv;
using Kind = equiv::Equivalence;

/// What the non-constants of a witness stand for.
struct Valuation {
  Names values() const {
    Names names;
    for (const auto &[spelling, name] : bySpelling)
      positionIn(names, name);
    return names;
  }

  void mention(const WitnessAction &action, Constants &constants) {
    resolveWith(action, constants, [&](const std::string &spelling) {
      return bySpelling.try_emplace(spelling, newName(values())).first->second;
    });
  }

  Action resolve(const WitnessAction &written, Constants &constants) const {
    return resolveWith(written, constants, [&](const std::string &spelling) {
      return bySpelling.at(spelling);
    });
  }

  std::map<std::string, Name> bySpelling;
};

/// The sets of states that traces over `known` lead to.
struct Tracer {
  Points settle(const Points &points) const {
    if (game.equivalence == Kind::Strong)
      return points;
    Points reached;
    for (const Point &point : points)
      if (!reached.contains(point))
        reached.merge(game.orbits.closure(point, known));
    return reached;
  }

  Points follow(const Points &points, const Action &action) const {
    Points sources, targets;
    for (const Point &point : points)
      if (!sources.contains(point))
        sources.merge(game.approach(point, action, known));
    for (const Point &source : sources)
      targets.merge(game.orbits.after(source, action, known));
    return settle(targets);
  }

  bool diverges(const Points &points) const {
    return llvm::any_of(points, [&](const Point &point) {
      return game.orbits.diverges(point, known);
    });
  }

  Game &game;
  Names known;
};

bool holdsTrace(const TraceWitness &trace, const Point &point, Game &game) {
  std::vector<WitnessAction> actions = trace.path;
  if (trace.last)
    actions.push_back(*trace.last);
  Valuation valuation;
  for (const WitnessAction &action : actions)
    valuation.mention(action, game.orbits.constants);
  Tracer tracer{game, valuation.values()};
  Points points = tracer.settle({point});
  for (const WitnessAction &action : actions)
    points =
        tracer.follow(points, valuation.resolve(action, game.orbits.constants));
  return trace.last ? !points.empty() : tracer.diverges(points);
}

class Evaluator {
public:
  Evaluator(const Formula &formula, Game &game)
      : formula(formula), game(game), orbits(game.orbits) {}

  bool holds(FormulaId id, const Point &point, const Valuation &valuation) {
    auto key = std::tuple(id, point, valuation.bySpelling);
    if (!results.contains(key))
      results.emplace(key, evaluate(formula.nodes[id], point, valuation));
    return results.at(key);
  }

private:
  auto satisfying(FormulaId id, const Valuation &valuation) {
    return [this, id, &valuation](const Point &point) {
      return holds(id, point, valuation);
    };
  }

  bool evaluate(const FormulaNode &node, const Point &point,
                const Valuation &valuation) {
    switch (node.kind) {
    case FormulaNode::Kind::And:
      return llvm::all_of(node.operands, [&](FormulaId each) {
        return holds(each, point, valuation);
      });
    case FormulaNode::Kind::Not:
      return !holds(node.operands[0], point, valuation);
    case FormulaNode::Kind::Can:
      return llvm::any_of(targetsOf(node, point, valuation),
                          satisfying(node.operands[0], valuation));
    case FormulaNode::Kind::Diverges:
      return orbits.diverges(point, valuation.values(),
                             satisfying(node.operands[0], valuation));
    case FormulaNode::Kind::ForNew:
    case FormulaNode::Kind::ForAll:
      return llvm::all_of(rangeOf(node, point, valuation), [&](Name name) {
        Valuation inner = valuation;
        inner.bySpelling[node.name] = name;
        return holds(node.operands[0], point, inner);
      });
    }
    llvm_unreachable("unknown kind of formula");
  }

  static Names rangeOf(const FormulaNode &node, const Point &point,
                       const Valuation &valuation) {
    Names names = join(point.names, valuation.values());
    if (node.kind == FormulaNode::Kind::ForNew)
      return {newName(names)};
    names.push_back(newName(names));
    for (const std::string &spelling : node.excluded)
      std::erase(names, valuation.bySpelling.at(spelling));
    return names;
  }

  Points targetsOf(const FormulaNode &node, const Point &point,
                   const Valuation &valuation) {
    Tracer tracer{game, valuation.values()};
    Action action = valuation.resolve(node.action, orbits.constants);
    if (game.equivalence == Kind::Strong)
      return tracer.follow({point}, action);
    bool isWeak = game.equivalence == Kind::Weak;
    Points sources =
        isWeak ? game.approach(point, action, tracer.known)
               : game.approach(point, action, tracer.known,
                               satisfying(node.operands[1], valuation));
    Points targets = action.kind == ActionKind::Tau ? sources : Points();
    for (const Point &source : sources)
      targets.merge(orbits.after(source, action, tracer.known));
    return isWeak ? tracer.settle(targets) : targets;
  }

  const Formula &formula;
  Game &game;
  Orbits &orbits;
  std::map<std::tuple<FormulaId, Point, std::map<std::string, Name>>, bool>
      results;
};

/// The actions that may follow a trace whose names are `used`.
std::vector<Action> nextActions(const Tracer &tracer, const Points &points,
                                const Names &used) {
  auto isEligible = [&](const Action &action) {
    Names names = join(used, action.names());
    auto extrudesUsed = [&](Action::Object object) {
      return object.isExtruded && llvm::is_contained(used, object.name);
    };
    return names.size() <= tracer.known.size() &&
           std::equal(names.begin(), names.end(), tracer.known.begin()) &&
           llvm::none_of(action.objects, extrudesUsed) &&
           (action.kind != ActionKind::Tau ||
            tracer.game.equivalence == Kind::Strong);
  };
  std::vector<Action> actions;
  for (const Point &point : points)
    for (const Move &move : tracer.game.orbits.moves(point, tracer.known))
      if (isEligible(move.action) && !llvm::is_contained(actions, move.action))
        actions.push_back(move.action);
  return actions;
}

bool differ(const Tracer &tracer, const Points &left, const Points &right,
            const Names &used, size_t length) {
  if (left.empty() != right.empty())
    return true;
  if (length == 0)
    return false;
  if (tracer.game.equivalence == Kind::DivergencePreserving &&
      tracer.diverges(left) != tracer.diverges(right))
    return true;
  Points both = left;
  both.insert(right.begin(), right.end());
  return llvm::any_of(nextActions(tracer, both, used), [&](const Action &next) {
    return differ(tracer, tracer.follow(left, next), tracer.follow(right, next),
                  join(used, next.names()), length - 1);
  });
}

} // namespace

bool holds(const Witness &witness, const Point &point, Game &game) {
  if (const auto *trace = std::get_if<TraceWitness>(&witness.evidence))
    return holdsTrace(*trace, point, game);
  const auto &formula = std::get<Formula>(witness.evidence);
  Valuation valuation;
  for (const FormulaNode &node : formula.nodes)
    valuation.mention(node.action, game.orbits.constants);
  return Evaluator(formula, game).holds(formula.root, point, valuation);
}

bool differInTrace(const Point &left, const Point &right, size_t length,
                   Game &game) {
  Tracer tracer{game, {firstOther, firstOther + 1, firstOther + 2}};
  return differ(tracer, tracer.settle({left}), tracer.settle({right}), {},
                length);
}

} // namespace rtmpi::test::naive
