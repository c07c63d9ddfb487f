// Finds out where the places of a formula hold, in as much of a model as is
// known, and gives the run that shows it.
//
// A node of the product holds if one of its links does, so all the nodes of a
// strongly connected component agree. Its value follows from the links that
// leave it, and from whether a link inside it is accepted. One pass over the
// components, in linear time, thus decides every node. A node whose steps are
// not all known may be left in doubt.

#pragma once

#include "Logic/Product.h"
#include "Support/Components.h"

namespace rtmpi::logic {

enum class Truth : uint8_t { No, Unknown, Yes };

/// A path through the product from its start.
struct Evidence {
  struct Hop {
    StringRef target;
    uint32_t flags;
  };

  /// It ends at the goal, after a negated link, or where the loop starts.
  std::vector<Hop> hops;
  std::optional<size_t> loopStart;
  /// Whether what is not known might hold a path with fewer visible actions.
  bool mayNotBeShortest = false;
};

class Solver {
public:
  /// A link has room for no more, and one node may add very many.
  static constexpr uint64_t mostNodes = 1 << 27;

  /// With a `depth`, runs end after that many visible actions.
  Solver(Product &product, std::optional<unsigned> depth);

  /// After a `LimitError`, the values that are not `Unknown` are still right.
  Error solve();
  /// Whether the formula fails for some choice of the quantified names.
  Truth hasCounterexample() const { return truthOf(0); }
  /// Shows why the formula fails, or else why it holds, if it is that a path
  /// exists. The evidence is valid as long as the solver is.
  Evidence explain() const;

private:
  struct Link {
    uint32_t target : 28, flags : 4;
  };
  struct Node {
    uint32_t firstLink = 0, linkCount : 31 = 0, isOpen : 1 = 1;
  };
  using LinkTest = llvm::function_ref<bool(uint32_t source, Link)>;

  size_t add(const sem::Expansion &expansion);
  void decide();
  auto linksOf(uint32_t node) const {
    auto first = links.begin() + nodes[node].firstLink;
    return llvm::make_range(first, first + nodes[node].linkCount);
  }
  Truth truthOf(uint32_t node) const { return truths[components.of[node]]; }
  Truth truthOf(Link link) const;
  uint32_t extend(Evidence &evidence, uint32_t from, LinkTest mayTake,
                  LinkTest isLast) const;

  sem::Explorer explorer;
  std::vector<Node> nodes;
  std::deque<Link> links;
  Components components;
  /// For each component, its value and whether a link inside it is accepted.
  std::vector<Truth> truths;
  std::vector<bool> isAccepted;
};

} // namespace rtmpi::logic
