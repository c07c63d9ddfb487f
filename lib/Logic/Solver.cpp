// Finds out where the places of a formula hold, in as much of a model as is
// known, and gives the run that shows it.
//
// A node of the product holds if one of its links does, so all the nodes of a
// strongly connected component agree. Its value follows from the links that
// leave it, and from whether a link inside it is accepted. One pass over the
// components, in linear time, thus decides every node. A node whose steps are
// not all known may be left in doubt.

#include "Logic/Product.h"
#include "Support/Algorithms.h"

#include <numeric>
#include <queue>

using namespace rtmpi;
using namespace rtmpi::logic;

namespace {

struct Arrival {
  /// In this order: visible actions, specific ones, and links.
  std::array<uint32_t, 3> cost;
  uint32_t source, target, flags;
  bool isLast;

  auto operator<=>(const Arrival &) const = default;
};

struct Solver {
  struct Link {
    uint32_t target : 28, flags : 4;
  };
  struct Node {
    uint32_t firstLink = 0, linkCount : 31 = 0, isOpen : 1 = 1;
  };
  using LinkTest = llvm::function_ref<bool(uint32_t source, Link)>;

  size_t add(const sem::Expansion &expansion) {
    // This covers the tables of `decide` too.
    constexpr size_t bytesPerNode = 32;
    const auto &[source, steps, targets] = expansion;
    nodes.resize(explorer.stateCount());
    uint32_t first = links.size();
    for (size_t i = 0; i < steps.size(); ++i)
      if (targets[i].isValid())
        links.push_back({targets[i].index(), steps[i].origin});
    nodes[source.index()] = {first, static_cast<uint32_t>(links.size() - first),
                             steps.isTruncated};
    return bytesPerNode * nodes.size() + sizeof(Link) * links.size();
  }

  auto linksOf(uint32_t node) const {
    auto first = links.begin() + nodes[node].firstLink;
    return llvm::make_range(first, first + nodes[node].linkCount);
  }
  StringRef stateOf(uint32_t node) const {
    return explorer.state(lts::StateId(node));
  }

  Truth truthOf(Link link) const {
    Truth truth = truths[components.of[link.target]];
    if ((link.flags & IsNegated) == 0 || truth == Truth::Unknown)
      return truth;
    return truth == Truth::Yes ? Truth::No : Truth::Yes;
  }

  void decide() {
    components = findComponents(
        nodes.size(), [&](uint32_t node) { return nodes[node].linkCount; },
        [&](uint32_t node, uint32_t position) {
          return links[nodes[node].firstLink + position].target;
        });
    // A counting sort puts each component after all that it reaches.
    std::vector<uint32_t> ends(components.count + 1), order(nodes.size());
    for (uint32_t component : components.of)
      ++ends[component + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    for (uint32_t node = 0; node < nodes.size(); ++node)
      order[ends[components.of[node]]++] = node;

    truths.assign(components.count, Truth::No);
    isAccepted.assign(components.count, false);
    for (uint32_t node : order) {
      uint32_t own = components.of[node];
      Truth truth = nodes[node].isOpen != 0 ? Truth::Unknown : Truth::No;
      if (stateOf(node) == Product::goal)
        truth = Truth::Yes;
      for (Link link : linksOf(node)) {
        bool isInside = components.of[link.target] == own;
        assert(!(isInside && (link.flags & IsNegated)) && "a cycle is negated");
        if (!isInside)
          truth = std::max(truth, truthOf(link));
        else if ((link.flags & IsAccepted) != 0)
          isAccepted[own] = true;
      }
      truths[own] = isAccepted[own] ? Truth::Yes : std::max(truths[own], truth);
    }
  }

  /// Appends the cheapest path from `from` that ends in a link that `isLast`,
  /// by Dijkstra's method, and returns its end. There must be one.
  uint32_t extend(uint32_t from, LinkTest mayTake, LinkTest isLast) {
    llvm::DenseMap<uint32_t, Arrival> arrivals;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> open;
    uint32_t firstDoubt = UINT32_MAX;
    for (open.push({{}, from, from, 0, false}); !open.top().isLast;) {
      Arrival next = open.top();
      open.pop();
      if (!arrivals.try_emplace(next.target, next).second)
        continue;
      auto [visible, specific, length] = next.cost;
      if (nodes[next.target].isOpen != 0)
        firstDoubt = std::min(firstDoubt, visible);
      for (Link link : linksOf(next.target)) {
        if (truthOf(link) == Truth::Unknown && (link.flags & IsNegated) != 0)
          firstDoubt = std::min(firstDoubt, visible);
        bool ends = isLast(next.target, link);
        if (ends ||
            (mayTake(next.target, link) && !arrivals.count(link.target)))
          open.push({{visible + ((link.flags & IsVisible) != 0),
                      specific + ((link.flags & IsSpecific) != 0), length + 1},
                     next.target,
                     link.target,
                     link.flags,
                     ends});
      }
      assert(!open.empty() && "a node holds without a reason");
    }
    if (evidence.hops.size() <= 1)
      evidence.mayNotBeShortest = firstDoubt < open.top().cost[0];
    size_t first = evidence.hops.size();
    for (Arrival each = open.top(); each.cost[2] > 0;
         each = arrivals.lookup(each.source))
      evidence.hops.push_back({stateOf(each.target).str(), each.flags});
    std::reverse(evidence.hops.begin() + static_cast<ptrdiff_t>(first),
                 evidence.hops.end());
    return open.top().target;
  }

  void explain() {
    uint32_t node = 0;
    if (evidence.fails == Truth::No) {
      Link only = *linksOf(0).begin();
      if (nodes[0].linkCount != 1 || (only.flags & IsNegated) == 0)
        return;
      node = only.target;
      evidence.hops = {{stateOf(node).str(), only.flags}};
    }
    auto isLooping = [&](uint32_t id) { return isAccepted[components.of[id]]; };
    if (!isLooping(node))
      node = extend(
          node,
          [&](uint32_t, Link link) {
            return (link.flags & IsNegated) == 0 && truthOf(link) != Truth::No;
          },
          [&](uint32_t, Link link) {
            return truthOf(link) == Truth::Yes &&
                   ((link.flags & IsNegated) != 0 || isLooping(link.target) ||
                    stateOf(link.target) == Product::goal);
          });
    if (!isLooping(node))
      return;

    auto staysInside = [&](uint32_t source, Link link) {
      return components.of[source] == components.of[link.target];
    };
    evidence.loopStart = evidence.hops.size();
    uint32_t after = extend(node, staysInside, [&](uint32_t source, Link link) {
      return staysInside(source, link) && (link.flags & IsAccepted) != 0;
    });
    if (after != node)
      extend(after, staysInside,
             [&](uint32_t, Link link) { return link.target == node; });
  }

  sem::Explorer &explorer;
  std::vector<Node> nodes = {Node()};
  std::deque<Link> links = {};
  Components components = {};
  /// For each component, its value and whether a link inside it is accepted.
  std::vector<Truth> truths = {};
  std::vector<bool> isAccepted = {};
  Evidence evidence = {};
};

} // namespace

Evidence logic::solve(Product &product, std::optional<unsigned> depth) {
  sem::Explorer explorer(
      product,
      {.depthLimit = depth, .stopsAtGrowth = false, .givesAdvice = false});
  Solver solver{explorer};
  solver.evidence.isCut = llvm::errorToBool(explorer.run(
      [&](const sem::Expansion &each) { return solver.add(each); }));
  solver.decide();
  solver.evidence.fails = solver.truthOf({0, 0});
  if (solver.evidence.fails != Truth::Unknown)
    solver.explain();
  return std::move(solver.evidence);
}
