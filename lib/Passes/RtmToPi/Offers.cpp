// A rule that tests nothing that it receives is an offer by itself. The other
// inputs are grouped by guard, channel and length, and each group becomes one
// offer for each of its layers. Under the guard some tuple can be received, so
// all must be: if not by the group, then by rules whose guards hold as well and
// whose channels are the same name.

#include "Passes/RtmToPi/Offers.h"

#include "Support/Bounds.h"

#include "llvm/ADT/STLExtras.h"

using namespace rtmpi;
using namespace rtmpi::rtm2pi;

/// The inputs with one guard, channel and length.
struct OfferPlanner::Group {
  /// The guard leaves out what the state implies.
  Group(const State &state, const Clause &clause) : facts(state.distinct) {
    for (Literal literal : clause.guard)
      if (!facts.decide(literal)) {
        guard.push_back(literal);
        facts.assume(literal);
      }
  }

  std::vector<Candidate> poolWith(ArrayRef<Step> others) const;

  SmallVector<Literal, 0> guard;
  Facts facts;
  SmallVector<const Step *> steps;
};

/// Lists the rules of the group, and those of `others` that can stand in for
/// them.
std::vector<Candidate>
OfferPlanner::Group::poolWith(ArrayRef<Step> others) const {
  std::vector<Candidate> pool;
  for (const Step *step : steps) {
    const auto &tests = step->clause->tests;
    pool.push_back({step,
                    {tests.begin(), tests.end()},
                    tests.empty() ? Candidate::Status::Spare
                                  : Candidate::Status::Followed});
  }
  const Clause &own = *steps.front()->clause;
  for (const Step &step : others) {
    const Clause &clause = *step.clause;
    if (!clause.isInput() || clause.objects.size() != own.objects.size() ||
        facts.areApart(clause.channel, own.channel) ||
        std::binary_search(steps.begin(), steps.end(), &step))
      continue;
    Candidate spare{&step,
                    {{std::max(clause.channel, own.channel),
                      std::min(clause.channel, own.channel), true}},
                    Candidate::Status::Spare};
    spare.condition.append(clause.guard);
    spare.condition.append(clause.tests);
    pool.push_back(std::move(spare));
  }
  return pool;
}

OfferPlanner::OfferPlanner(const Table &table, Refusals &refusals)
    : table(table), refusals(refusals) {
  uint64_t work = bounds::decisionWork;
  for (const State &state : table.states)
    work += bounds::decisionWorkPerStep * state.steps.size();
  budget = Budget(work);
}

void OfferPlanner::addLayers(const State &state, const Group &group,
                             ArrayRef<Step> steps, std::vector<Offer> &offers) {
  const auto *first = llvm::find_if(group.steps, [](const Step *step) {
    return !step->clause->tests.empty();
  });
  if (first == group.steps.end() || budget.isSpent())
    return;
  // A group that covers all tuples by itself needs no look at the other rules.
  for (ArrayRef<Step> others : {ArrayRef<Step>(), steps}) {
    std::vector<Candidate> pool = group.poolWith(others);
    bool isAlone = pool.size() == 1;
    Layers layers(table, budget, std::move(pool));
    if (layers.build(group.facts)) {
      for (Decision &tree : layers.trees)
        offers.push_back({group.guard, (*first)->clause, std::move(tree)});
      return;
    }
    if (!layers.missed)
      return refusals.refuseIntricateInput(**first);
    if (!others.empty())
      refusals.refusePartialInput(state, **first, *layers.missed, isAlone);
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
    auto [entry, isNew] =
        numbers.insert({{clause.channel,
                         clause.objects.size(),
                         {group.guard.begin(), group.guard.end()}},
                        groups.size()});
    if (isNew)
      groups.push_back(std::move(group));
    groups[entry->second].steps.push_back(&step);
  }
  for (const Group &group : groups)
    addLayers(state, group, steps, offers);
  llvm::stable_sort(offers, [](const Offer &left, const Offer &right) {
    return left.label < right.label;
  });
  return offers;
}
