// A rule that tests nothing that it receives is an offer by itself. The other
// inputs are grouped by guard, channel and length, and each group becomes one
// offer for each of its layers. Under the guard some tuple can be received, so
// all must be: if not by the group, then by rules whose guards hold as well and
// whose channels are the same name.
//
// Each layer takes exactly one step for each tuple. So where several rules fit
// a tuple, the process chooses among them by its choice of an input prefix, and
// nothing is left to choose afterwards.
//
// Invariant: each leaf takes a step whose rule fits all the tuples that reach
// it, and each rule has a layer that follows it on all the tuples that it fits.
// A layer sets out to follow all the rules that have none yet, and postpones
// those that it finds to overlap with an earlier one. Where none of them fits,
// it falls back on any rule that does. If no rule does, the input is refused.
//
// A tree compares only names that the rules compare. For a direct machine a
// layer is linear in the rules. In general it is coNP-hard to tell whether the
// rules cover all tuples, so the work is counted.

#include "Passes/RtmToPi/Table.h"
#include "Support/Algorithms.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

namespace {

/// The layer at hand follows a rule wherever it fits, or leaves that to the
/// next one, or may just fall back on it.
enum Status : uint8_t { Followed, Postponed, Spare };

/// A rule that may fit a tuple of the input at hand.
struct Candidate {

  const Step *step;
  SmallVector<Literal, 4> condition;
  Status status;
};

using Candidates = SmallVector<Candidate *>;

/// A look at a rule or a literal is one unit of work. A node costs this much,
/// which bounds the size of the process.
constexpr uint64_t workPerNode = 50;
/// This bounds the recursion, and the nesting of the process.
constexpr unsigned maxDepth = 200;

const Literal *firstOpen(const Candidate &rule, const Facts &facts) {
  const Literal *open = llvm::find_if(
      rule.condition, [&](Literal each) { return !facts.decide(each); });
  return open == rule.condition.end() ? nullptr : open;
}

/// Returns the facts of the branch with this number.
Facts factsOfBranch(const Decision &node, size_t number, Facts facts,
                    const rtm::Machine &machine) {
  if (number < node.cases.size()) {
    facts.assume({node.subject, node.cases[number], true});
    return facts;
  }
  for (Operand name : node.cases)
    facts.assume({node.subject, name, false});
  for (size_t i = 0; i < machine.constants.size(); ++i)
    if (!facts.areApart(node.subject, operandOf(rtm::ConstantId(i))))
      return facts;
  facts.assume({node.subject, anyConstant, false});
  return facts;
}

/// Returns the number of the case for `name`, or else that of the last branch.
size_t branchFor(const Decision &node, Operand name) {
  auto found = llvm::lower_bound(node.cases, name);
  return found != node.cases.end() && *found == name
             ? found - node.cases.begin()
             : node.cases.size();
}

/// A layer is the decision tree of one input prefix.
struct Layers {
  /// Returns false if the work runs out, or if it sets `missed`.
  bool build(const Facts &facts) {
    Candidates all;
    for (Candidate &rule : pool)
      all.push_back(&rule);
    // The first rule that a layer follows is never postponed, so this ends.
    for (bool isLast = false; !isLast;) {
      if (!decide(trees.emplace_back(), all, facts, 0))
        return false;
      isLast = true;
      for (Candidate &rule : pool) {
        bool isWaiting = rule.status == Postponed;
        rule.status = isWaiting ? Followed : Spare;
        isLast &= !isWaiting;
      }
    }
    return true;
  }

  /// Whether the two steps lead to the same configuration.
  bool agree(const Step &one, const Step &other, const Facts &facts) const {
    auto areEqual = [&](ArrayRef<Operand> these, ArrayRef<Operand> those) {
      return std::equal(these.begin(), these.end(), those.begin(), those.end(),
                        [&](Operand left, Operand right) {
                          return facts.valueOf(left) == facts.valueOf(right);
                        });
    };
    return one.target == other.target && one.write == other.write &&
           (table.staysBlank() ||
            one.clause->rule->move == other.clause->rule->move) &&
           areEqual(one.clause->target, other.clause->target) &&
           areEqual(table.writtenBy(one), table.writtenBy(other));
  }

  bool agree(const Decision &one, const Decision &other,
             const Facts &facts) const {
    if (one.isLeaf() || other.isLeaf())
      return one.isLeaf() && other.isLeaf() &&
             agree(*one.step, *other.step, facts);
    return one.subject == other.subject && one.cases == other.cases &&
           std::equal(one.branches.begin(), one.branches.end(),
                      other.branches.begin(),
                      [&](const Decision &left, const Decision &right) {
                        return agree(left, right, facts);
                      });
  }

  /// `alive` is in the order of the pool.
  bool decide(Decision &node, Candidates alive, const Facts &facts,
              unsigned depth) {
    for (const Candidate *rule : alive)
      budget.spend(1 + rule->condition.size());
    if (!budget.spend(workPerNode) || depth > maxDepth)
      return false;
    auto fails = [&](Literal each) { return facts.decide(each) == false; };
    llvm::erase_if(alive, [&](Candidate *rule) {
      return llvm::any_of(rule->condition, fails);
    });
    if (alive.empty()) {
      missed = facts;
      return false;
    }

    Candidates asking;
    llvm::copy_if(alive, std::back_inserter(asking),
                  [](Candidate *rule) { return rule->status == Followed; });
    if (asking.empty()) {
      auto *sure = llvm::find_if(
          alive, [&](Candidate *rule) { return !firstOpen(*rule, facts); });
      asking = sure == alive.end() ? alive : Candidates{*sure};
    }
    node.step = asking.front()->step;
    const Literal *open = firstOpen(*asking.front(), facts);
    if (!open) {
      for (Candidate *rule : asking)
        if (!agree(*rule->step, *node.step, facts))
          rule->status = Postponed;
      return true;
    }

    node.subject = open->left;
    findCases(node, *open, asking, facts);
    return branch(node, *open, alive, facts, depth + 1);
  }

  /// Lists the other side of `open`, and as many of the names that `asking`
  /// compare with the subject as are known to differ from each other.
  void findCases(Decision &node, Literal open, const Candidates &asking,
                 const Facts &facts) const {
    std::vector<Operand> wanted;
    for (const Candidate *rule : asking)
      for (Literal literal : rule->condition)
        if (literal.left == node.subject)
          wanted.push_back(facts.valueOf(literal.right));
    if (std::erase(wanted, anyConstant) > 0)
      for (size_t i = 0; i < table.machine.constants.size(); ++i)
        wanted.push_back(operandOf(rtm::ConstantId(i)));
    sortUnique(wanted);

    SmallVector<Operand> slots;
    auto add = [&](Operand name) {
      auto isApart = [&](Operand other) { return facts.areApart(name, other); };
      if (facts.decide({node.subject, name, true}) ||
          !(isSlot(name) ? llvm::all_of(node.cases, isApart)
                         : llvm::all_of(slots, isApart)))
        return;
      node.cases.push_back(name);
      if (isSlot(name))
        slots.push_back(name);
    };
    if (isSlot(facts.valueOf(open.right)))
      add(facts.valueOf(open.right));
    llvm::for_each(wanted, add);
    llvm::sort(node.cases);
  }

  /// Starts where `open` holds, which leads to the leaf of the first rule. The
  /// rules that overlap with it are postponed there, and need no tests
  /// elsewhere.
  bool branch(Decision &node, Literal open, const Candidates &alive,
              const Facts &facts, unsigned depth) {
    // The rules go by the case that they ask for. The last list has the rest.
    size_t last = node.cases.size();
    std::vector<Candidates> byCase(last + 1);
    for (Candidate *rule : alive) {
      size_t number = last;
      for (Literal each : rule->condition)
        if (each.isEqual && each.left == node.subject)
          number = std::min(number, branchFor(node, each.right));
      byCase[number].push_back(rule);
    }
    size_t first =
        open.isEqual ? branchFor(node, facts.valueOf(open.right)) : last;
    node.branches.resize(last + 1);
    for (size_t i = 0; i <= last; ++i) {
      size_t number = (first + i) % (last + 1);
      Candidates fitting;
      std::set_union(byCase[last].begin(), byCase[last].end(),
                     byCase[number].begin(), byCase[number].end(),
                     std::back_inserter(fitting));
      if (!decide(node.branches[number], std::move(fitting),
                  factsOfBranch(node, number, facts, table.machine), depth))
        return false;
    }
    prune(node, facts);
    return true;
  }

  /// Drops the cases that the last branch gets right as well.
  void prune(Decision &node, const Facts &facts) const {
    Decision pruned{node.step, node.subject};
    for (size_t i = 0; i < node.cases.size(); ++i)
      if (!agree(node.branches[i], node.branches.back(),
                 factsOfBranch(node, i, facts, table.machine))) {
        pruned.cases.push_back(node.cases[i]);
        pruned.branches.push_back(std::move(node.branches[i]));
      }
    pruned.branches.push_back(std::move(node.branches.back()));
    node = std::move(pruned.isLeaf() ? pruned.branches.back() : pruned);
  }

  const Table &table;
  Budget &budget;
  std::vector<Candidate> pool;
  std::vector<Decision> trees = {};
  /// No candidate fits the tuples with these facts.
  std::optional<Facts> missed = {};
};

/// The inputs with one guard, channel and length.
struct Group {
  /// The guard leaves out what the state implies.
  Group(const State &state, const Clause &clause) : facts(state.distinct) {
    for (Literal literal : clause.guard)
      if (!facts.decide(literal)) {
        guard.push_back(literal);
        facts.assume(literal);
      }
  }

  /// Lists the rules of the group, and those of `others` that can stand in for
  /// them.
  std::vector<Candidate> poolWith(ArrayRef<Step> others) const {
    std::vector<Candidate> pool;
    for (const Step *step : steps) {
      const auto &tests = step->clause->tests;
      pool.push_back({step,
                      {tests.begin(), tests.end()},
                      tests.empty() ? Spare : Followed});
    }
    const Clause &own = *steps.front()->clause;
    for (const Step &step : others) {
      const Clause &clause = *step.clause;
      if (!clause.isInput() || clause.objects.size() != own.objects.size() ||
          facts.areApart(clause.channel, own.channel) ||
          std::binary_search(steps.begin(), steps.end(), &step))
        continue;
      auto [lesser, greater] = std::minmax(clause.channel, own.channel);
      Candidate spare{&step, {{greater, lesser, true}}, Spare};
      spare.condition.append(clause.guard);
      spare.condition.append(clause.tests);
      pool.push_back(std::move(spare));
    }
    return pool;
  }

  SmallVector<Literal, 0> guard;
  Facts facts;
  SmallVector<const Step *> steps;
};

} // namespace

static void addLayers(OfferPlanner &planner, const State &state,
                      const Group &group, ArrayRef<Step> steps,
                      std::vector<Offer> &offers) {
  const auto *first = llvm::find_if(group.steps, [](const Step *step) {
    return !step->clause->tests.empty();
  });
  if (first == group.steps.end() || planner.budget.isSpent())
    return;
  // A group that covers all tuples by itself needs no look at the other rules.
  for (ArrayRef<Step> others : {ArrayRef<Step>(), steps}) {
    Layers layers{planner.table, planner.budget, group.poolWith(others)};
    if (layers.build(group.facts)) {
      for (Decision &tree : layers.trees)
        offers.push_back({group.guard, (*first)->clause, std::move(tree)});
      return;
    }
    if (!layers.missed || !others.empty())
      return planner.refused.push_back(
          {&state, *first, layers.missed, layers.pool.size() == 1});
  }
}

std::vector<Offer> OfferPlanner::plan(const State &state,
                                      ArrayRef<Step> steps) {
  std::vector<Offer> offers;
  std::map<std::tuple<Operand, size_t, std::vector<Literal>>, size_t> numbers;
  std::vector<Group> groups;
  for (const Step &step : steps) {
    const Clause &clause = *step.clause;
    Group group(state, clause);
    if (clause.tests.empty())
      offers.push_back({group.guard, &clause, {&step}});
    if (!clause.isInput() || clause.objects.empty())
      continue;
    std::vector<Literal> guard(group.guard.begin(), group.guard.end());
    auto [entry, isNew] = numbers.insert(
        {{clause.channel, clause.objects.size(), guard}, groups.size()});
    if (isNew)
      groups.push_back(std::move(group));
    groups[entry->second].steps.push_back(&step);
  }
  for (const Group &group : groups)
    addLayers(*this, state, group, steps, offers);
  llvm::stable_sort(offers, [](const Offer &left, const Offer &right) {
    return left.label < right.label;
  });
  return offers;
}
