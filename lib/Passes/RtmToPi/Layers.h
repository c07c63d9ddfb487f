// Turns the rules that share an input into decision trees, one for each prefix.

#pragma once

#include "Passes/RtmToPi/Table.h"
#include "Support/Budget.h"

namespace rtmpi::rtm2pi {

/// A decision tree, which says what follows a prefix.
struct Decision {
  bool isLeaf() const { return cases.empty(); }

  /// A leaf takes this step. An inner node makes its test for this step's sake.
  const Step *step = nullptr;
  /// The subject is compared with the cases, no two of which can be equal.
  Operand subject = 0;
  std::vector<Operand> cases = {};
  /// There is a branch for each case, and a last one for all other names.
  std::vector<Decision> branches = {};
};

/// A rule that may fit a tuple of the input at hand.
struct Candidate {
  /// The layer at hand follows a rule wherever it fits, or leaves that to the
  /// next one, or may just fall back on it.
  enum class Status : uint8_t { Followed, Postponed, Spare };

  const Step *step;
  SmallVector<Literal, 4> condition;
  Status status;
};

using Candidates = SmallVector<Candidate *>;

/// A layer is the decision tree of one input prefix.
class Layers {
public:
  Layers(const Table &table, Budget &budget, std::vector<Candidate> pool)
      : table(table), budget(budget), pool(std::move(pool)) {}

  /// Returns false if the work runs out, or if it sets `missed`.
  bool build(const Facts &facts);

  std::vector<Decision> trees;
  /// No candidate fits the tuples with these facts.
  std::optional<Facts> missed;

private:
  bool agree(const Step &one, const Step &other, const Facts &facts) const;
  bool agree(const Decision &one, const Decision &other,
             const Facts &facts) const;
  bool decide(Decision &node, Candidates alive, const Facts &facts,
              unsigned depth);
  void findCases(Decision &node, Literal open, const Candidates &asking,
                 const Facts &facts) const;
  bool branch(Decision &node, Literal open, const Candidates &alive,
              const Facts &facts, unsigned depth);
  void prune(Decision &node, const Facts &facts) const;

  const Table &table;
  Budget &budget;
  std::vector<Candidate> pool;
};

} // namespace rtmpi::rtm2pi
