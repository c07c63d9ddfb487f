// A refuted position gives a formula that holds for its attacker alone: it can
// take the step that had no answer, and for each attempt at one, something
// holds that rules that attempt out (Cleaveland, "On automatically explaining
// bisimulation inequivalence", 1990). A silent step that only puts the answer
// off is ruled out by the `while` clause, as in De Nicola and Vaandrager's
// logic with until. Equal parts are shared, so the size is at most that of the
// refutation.

#include "Equivalence/Game/Solver.h"

#include <map>

using namespace rtmpi;
using namespace rtmpi::equiv;
using Kind = FormulaNode::Kind;

namespace {

struct FormulaBuilder {
  /// `id` holds for `side`, and not for the other.
  struct Claim {
    FormulaId id;
    unsigned side = 0;
  };
  struct Task {
    Position position;
    bool isCoarse;
    uint32_t slot;
    Challenge challenge = {};
    std::vector<Answer> answers = {};
    /// One for each answer that has been dealt with.
    std::vector<Claim> claims = {};
  };

  std::optional<Witness> run() {
    if (!start(rules.start(), /*isCoarse=*/false))
      return std::nullopt;
    while (!tasks.empty()) {
      Task &task = tasks.back();
      if (task.claims.size() == task.answers.size()) {
        claimInSlot[task.slot] = conclude(task);
        tasks.pop_back();
        continue;
      }
      const Position &next = task.answers[task.claims.size()].position;
      uint32_t slot = slotOf(next);
      if (Claim known = claimInSlot[slot]; known.id.isValid())
        task.claims.push_back(known);
      else if (!start(next, task.isCoarse))
        return std::nullopt;
    }
    formula.root = claimInSlot.front().id;
    return Witness{claimInSlot.front().side, std::move(formula)};
  }

  uint32_t slotOf(const Position &position) {
    uint32_t slot =
        slots.intern(position.encode(encoder, /*keepsNames=*/true)).first;
    claimInSlot.resize(slots.size());
    return slot;
  }

  /// Starts the task of finding the position's claim, if memory allows.
  bool start(const Position &position, bool isCoarse) {
    constexpr size_t bytesPerPosition = 2000;
    uint32_t slot = slotOf(position);
    if (slots.size() * bytesPerPosition > limits.maxMemoryBytes())
      return false;
    std::optional<Challenge> challenge =
        solver.refutationOf(position, isCoarse);
    if (!challenge)
      return false;
    tasks.push_back({position, isCoarse, slot, std::move(*challenge)});
    rules.findAnswers(position, tasks.back().challenge, tasks.back().answers);
    // Without renaming the defender has no such answer, so it needs no ruling
    // out.
    llvm::erase_if(tasks.back().answers, [](const Answer &answer) {
      return answer.role == Answer::Role::Renames;
    });
    return true;
  }

  Claim conclude(const Task &task) {
    const Challenge &challenge = task.challenge;
    unsigned attacker = challenge.attacker;
    std::vector<FormulaId> afterwards, meanwhile;
    for (auto [answer, claim] : llvm::zip(task.answers, task.claims))
      (answer.role == Answer::Role::Defers ? meanwhile : afterwards)
          .push_back(ruleOut(answer, claim, attacker));
    if (task.position.kind != Position::Kind::Pair)
      return {allOf(afterwards), attacker};
    if (challenge.isDivergence)
      return {add({Kind::Diverges, {allOf(meanwhile)}}), attacker};

    Renumbering shown;
    shown(challenge.step.action);
    FormulaId id = add({Kind::Can,
                        {allOf(afterwards), allOf(meanwhile)},
                        presenter.present(attacker, challenge.step)},
                       shown.order);
    for (uint32_t name : llvm::reverse(challenge.step.newNames))
      id = bind(Kind::ForNew, name, {}, id);
    return {id, attacker};
  }

  FormulaId ruleOut(const Answer &answer, Claim claim, unsigned attacker) {
    FormulaId id = claim.id;
    if (claim.side != attacker)
      id = add({Kind::Not, {id}});
    NameList excluded = answer.oldNames;
    llvm::append_range(excluded, answer.newNames);
    for (size_t i = 0; i < answer.newNames.size(); ++i) {
      uint32_t name = excluded.pop_back_val();
      id = bind(Kind::ForAll, name, excluded, id);
    }
    return id;
  }

  FormulaId allOf(std::vector<FormulaId> parts) {
    for (size_t i = 0, given = parts.size(); i < given; ++i)
      if (formula.nodes[parts[i]].kind == Kind::And)
        llvm::append_range(parts, formula.nodes[parts[i]].operands);
    llvm::erase_if(parts, [&](FormulaId id) {
      return formula.nodes[id].kind == Kind::And;
    });
    sortUnique(parts);
    return parts.size() == 1 ? parts.front()
                             : add({Kind::And, std::move(parts)});
  }

  FormulaId bind(Kind kind, uint32_t name, ArrayRef<uint32_t> excluded,
                 FormulaId body) {
    if (!llvm::is_contained(freeNamesOf[body], name))
      return body;
    FormulaNode node{kind, {body}, {}, presenter.spell(name)};
    for (uint32_t other : excluded)
      node.excluded.push_back(presenter.spell(other));
    return add(std::move(node), excluded, name);
  }

  /// The node itself `mentions` these names, and may bind one in its operands.
  FormulaId add(FormulaNode node, ArrayRef<uint32_t> mentions = {},
                std::optional<uint32_t> bound = {}) {
    FormulaId &id = ids[{node.operands, node.kind, node.action.event.kind,
                         node.action.text + node.name, node.excluded}];
    if (id.isValid())
      return id;
    Renumbering free{{mentions.begin(), mentions.end()}};
    for (FormulaId operand : node.operands)
      for (uint32_t name : freeNamesOf[operand])
        if (name != bound)
          free(name);
    freeNamesOf.add(std::move(free.order));
    return id = formula.nodes.add(std::move(node));
  }

  const Rules &rules;
  Solver &solver;
  const Presenter &presenter;
  const Limits &limits;

  Formula formula = {};
  IndexVector<FormulaId, NameList> freeNamesOf = {};
  using Key = std::tuple<std::vector<FormulaId>, Kind, ActionKind, std::string,
                         std::vector<std::string>>;
  std::map<Key, FormulaId> ids = {};

  std::deque<Task> tasks = {};
  sem::StateStore slots = {};
  sem::Encoder encoder = {};
  std::vector<Claim> claimInSlot = {};
};

} // namespace

std::optional<Witness> Solver::explain(const Presenter &presenter) {
  return FormulaBuilder{rules, *this, presenter, limits}.run();
}
