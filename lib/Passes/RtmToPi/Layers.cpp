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

#include "Passes/RtmToPi/Layers.h"

#include "Support/SortUnique.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

/// A look at a rule or a literal is one unit of work. A node costs this much,
/// which bounds the size of the process.
static constexpr uint64_t workPerNode = 50;
/// This bounds the recursion, and the nesting of the process.
static constexpr unsigned maxDepth = 200;

static bool areEqual(ArrayRef<Operand> these, ArrayRef<Operand> those,
                     const Facts &facts) {
  return std::equal(these.begin(), these.end(), those.begin(), those.end(),
                    [&](Operand one, Operand other) {
                      return facts.valueOf(one) == facts.valueOf(other);
                    });
}

/// Whether the two steps lead to the same configuration.
bool Layers::agree(const Step &one, const Step &other,
                   const Facts &facts) const {
  return one.target == other.target && one.write == other.write &&
         (table.staysBlank() ||
          one.clause->rule->move == other.clause->rule->move) &&
         areEqual(one.clause->target, other.clause->target, facts) &&
         areEqual(table.writtenBy(one), table.writtenBy(other), facts);
}

bool Layers::agree(const Decision &one, const Decision &other,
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

static const Literal *firstOpen(const Candidate &rule, const Facts &facts) {
  const Literal *open = llvm::find_if(
      rule.condition, [&](Literal each) { return !facts.decide(each); });
  return open == rule.condition.end() ? nullptr : open;
}

/// Lists the other side of `open`, and as many of the names that `asking`
/// compare with the subject as are known to differ from each other.
void Layers::findCases(Decision &node, Literal open, const Candidates &asking,
                       const Facts &facts) const {
  std::vector<Operand> wanted;
  for (const Candidate *rule : asking)
    for (Literal literal : rule->condition)
      if (literal.left == node.subject)
        wanted.push_back(facts.valueOf(literal.right));
  sortUnique(wanted);
  if (llvm::is_contained(wanted, anyConstant)) {
    std::erase(wanted, anyConstant);
    for (size_t i = 0; i < table.machine.constants.size(); ++i)
      wanted.push_back(operandOf(rtm::ConstantId(i)));
    sortUnique(wanted);
  }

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

static bool excludesConstants(Operand slot, const Facts &facts,
                              const rtm::Machine &machine) {
  for (size_t i = 0; i < machine.constants.size(); ++i)
    if (!facts.areApart(slot, operandOf(rtm::ConstantId(i))))
      return false;
  return true;
}

/// Returns the facts of the branch with this number.
static Facts factsOfBranch(const Decision &node, size_t number, Facts facts,
                           const rtm::Machine &machine) {
  if (number < node.cases.size()) {
    facts.assume({node.subject, node.cases[number], true});
    return facts;
  }
  for (Operand name : node.cases)
    facts.assume({node.subject, name, false});
  if (excludesConstants(node.subject, facts, machine))
    facts.assume({node.subject, anyConstant, false});
  return facts;
}

/// Returns the number of the case for `name`, or else that of the last branch.
static size_t branchFor(const Decision &node, Operand name) {
  auto found = llvm::lower_bound(node.cases, name);
  return found != node.cases.end() && *found == name
             ? found - node.cases.begin()
             : node.cases.size();
}

/// Sorts the rules by the case that they ask for. The last list has the rest.
static std::vector<Candidates> sortByCase(const Decision &node,
                                          const Candidates &alive) {
  std::vector<Candidates> lists(node.cases.size() + 1);
  for (Candidate *rule : alive) {
    size_t number = node.cases.size();
    for (Literal each : rule->condition)
      if (each.isEqual && each.left == node.subject)
        number = std::min(number, branchFor(node, each.right));
    lists[number].push_back(rule);
  }
  return lists;
}

/// Drops the cases that the last branch gets right as well.
void Layers::prune(Decision &node, const Facts &facts) const {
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

/// Starts where `open` holds, which leads to the leaf of the first rule. The
/// rules that overlap with it are postponed there, and need no tests elsewhere.
bool Layers::branch(Decision &node, Literal open, const Candidates &alive,
                    const Facts &facts, unsigned depth) {
  std::vector<Candidates> byCase = sortByCase(node, alive);
  size_t last = node.cases.size();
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

/// `alive` is in the order of the pool.
bool Layers::decide(Decision &node, Candidates alive, const Facts &facts,
                    unsigned depth) {
  for (const Candidate *rule : alive)
    budget.spend(1 + rule->condition.size());
  if (!budget.spend(workPerNode) || depth > maxDepth)
    return false;
  llvm::erase_if(
      alive, [&](Candidate *rule) { return facts.refutes(rule->condition); });
  if (alive.empty()) {
    missed = facts;
    return false;
  }

  Candidates asking;
  llvm::copy_if(alive, std::back_inserter(asking), [](Candidate *rule) {
    return rule->status == Candidate::Status::Followed;
  });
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
        rule->status = Candidate::Status::Postponed;
    return true;
  }

  node.subject = open->left;
  findCases(node, *open, asking, facts);
  return branch(node, *open, alive, facts, depth + 1);
}

bool Layers::build(const Facts &facts) {
  using Status = Candidate::Status;
  Candidates all;
  for (Candidate &rule : pool)
    all.push_back(&rule);
  // The first rule that a layer follows is never postponed, so this ends.
  for (bool isLast = false; !isLast;) {
    if (!decide(trees.emplace_back(), all, facts, 0))
      return false;
    isLast = true;
    for (Candidate &rule : pool) {
      bool isWaiting = rule.status == Status::Postponed;
      rule.status = isWaiting ? Status::Followed : Status::Spare;
      isLast &= !isWaiting;
    }
  }
  return true;
}
