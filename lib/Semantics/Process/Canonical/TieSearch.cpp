// Finishes the canonical order where a traversal is left with ties. This is
// individualisation and refinement, after McKay and Piperno, "Practical graph
// isomorphism, II" (2014).
//
// 1. Split the remaining atoms into parts that share no unnumbered name. Order
//    each part on its own and sort the parts, so identical ones cost no search.
// 2. In a connected part, refine the colours and take the rarest.
// 3. Try each atom of that colour first, and keep the least result. A quick
//    greedy descent spots the atoms that a symmetry maps to one already tried.
//
// Only very regular graphs take exponential time. The recursion is as deep as
// symmetries are nested within symmetries, which takes a state of at least
// quadratic size.

#include "Semantics/Process/Canonical/Canonicalizer.h"

#include "llvm/ADT/IntEqClasses.h"

using namespace rtmpi;
using namespace rtmpi::sem;

namespace {

using Nodes = SmallVector<uint32_t, 8>;

struct TieSearch {
  enum class Effort : uint8_t { Greedy, Exact };
  /// Equal for two orders exactly if renaming open names turns one into the
  /// other.
  using Signature = SmallVector<uint32_t, 16>;
  struct Ordered {
    Nodes order;
    Signature signature;
  };

  /// Leaves the traversal as it was. `first` may be `none`.
  void appendOrder(uint32_t first, Nodes pending, Effort effort, Nodes &order) {
    Traversal::Mark start = traversal.mark();
    if (first != Traversal::none)
      traversal.visit(first);
    traversal.advance(pending);
    order.append(traversal.order.begin() + start.visited,
                 traversal.order.end());
    finish(std::move(pending), effort, order);
    traversal.undo(start);
  }

  Ordered orderFrom(uint32_t first, const Nodes &pending, Effort effort) {
    Ordered result;
    appendOrder(first, pending, effort, result.order);
    appendSignature(result.order, result.signature);
    return result;
  }

  void finish(Nodes pending, Effort effort, Nodes &order) {
    while (!pending.empty()) {
      std::vector<Nodes> parts = splitIntoParts(pending);
      if (parts.size() > 1)
        return orderParts(parts, effort, order);
      Nodes ties = findRarestColour(pending);
      if (ties.size() > 1 && effort == Effort::Exact)
        return order.append(searchTies(ties, pending));
      size_t visitedBefore = traversal.order.size();
      traversal.visit(ties.front());
      traversal.advance(pending);
      order.append(traversal.order.begin() + visitedBefore,
                   traversal.order.end());
    }
  }

  /// Equal parts are mostly neighbours already, so each run of them is sorted
  /// as one.
  void orderParts(MutableArrayRef<Nodes> parts, Effort effort, Nodes &order) {
    struct Run {
      size_t firstNode, endNode, firstWord, endWord;
    };
    SmallVector<Run, 8> runs;
    Ordered all;
    auto signatureOf = [&](const Run &run) {
      return ArrayRef<uint32_t>(all.signature.begin() + run.firstWord,
                                all.signature.begin() + run.endWord);
    };
    for (Nodes &part : parts) {
      size_t firstNode = all.order.size(), firstWord = all.signature.size();
      if (part.size() == 1)
        all.order.push_back(part.front());
      else
        appendOrder(Traversal::none, std::move(part), effort, all.order);
      appendSignature(ArrayRef<uint32_t>(all.order).drop_front(firstNode),
                      all.signature);
      Run run{firstNode, all.order.size(), firstWord, all.signature.size()};
      if (runs.empty() || signatureOf(runs.back()) != signatureOf(run)) {
        runs.push_back(run);
        continue;
      }
      runs.back().endNode = run.endNode;
      all.signature.truncate(firstWord);
    }
    llvm::stable_sort(runs, [&](const Run &left, const Run &right) {
      ArrayRef<uint32_t> first = signatureOf(left), second = signatureOf(right);
      return std::lexicographical_compare(first.begin(), first.end(),
                                          second.begin(), second.end());
    });
    for (const Run &run : runs)
      order.append(all.order.begin() + run.firstNode,
                   all.order.begin() + run.endNode);
  }

  Nodes searchTies(ArrayRef<uint32_t> ties, const Nodes &pending) {
    std::vector<Ordered> tried;
    llvm::IntEqClasses symmetric(traversal.nodes.size());
    auto findsSymmetry = [&](const Ordered &candidate) {
      auto same = llvm::find_if(tried, [&](const Ordered &earlier) {
        return earlier.signature == candidate.signature;
      });
      if (same == tried.end())
        return false;
      for (auto [from, to] : llvm::zip(same->order, candidate.order))
        symmetric.join(from, to);
      return true;
    };

    for (uint32_t first : ties) {
      if (llvm::any_of(tried, [&](const Ordered &earlier) {
            return symmetric.findLeader(earlier.order.front()) ==
                   symmetric.findLeader(first);
          }))
        continue;
      if (!tried.empty() &&
          findsSymmetry(orderFrom(first, pending, Effort::Greedy)))
        continue;
      Ordered exact = orderFrom(first, pending, Effort::Exact);
      if (!findsSymmetry(exact))
        tried.push_back(std::move(exact));
    }
    return std::min_element(tried.begin(), tried.end(),
                            [](const Ordered &left, const Ordered &right) {
                              return left.signature < right.signature;
                            })
        ->order;
  }

  std::vector<Nodes> splitIntoParts(ArrayRef<uint32_t> pending) {
    llvm::IntEqClasses connected(pending.size());
    for (unsigned i = 0; i < pending.size(); ++i) {
      for (Name word : traversal.nodes[pending[i]].words) {
        if (!traversal.isOpen(word))
          continue;
        // One more than the position of the name's latest holder.
        if (uint64_t holder = std::exchange(slotValues[word.slot()], i + 1))
          connected.join(holder - 1, i);
      }
    }
    clearSlots(pending);
    connected.compress();
    std::vector<Nodes> parts(connected.getNumClasses());
    for (unsigned i = 0; i < pending.size(); ++i)
      parts[connected[i]].push_back(pending[i]);
    return parts;
  }

  /// One round: names take on the colours of their holders, and pass them back.
  void refine(ArrayRef<uint32_t> pending, MutableArrayRef<uint64_t> colours) {
    auto forEachOpenName = [&](auto visit) {
      for (size_t i = 0; i < pending.size(); ++i) {
        ArrayRef<Name> words = traversal.nodes[pending[i]].words;
        for (size_t position = 0; position < words.size(); ++position)
          if (traversal.isOpen(words[position]))
            visit(colours[i], position, slotValues[words[position].slot()]);
      }
    };
    forEachOpenName([](uint64_t atom, size_t position, uint64_t &name) {
      name += mixColours(atom, position);
    });
    forEachOpenName([](uint64_t &atom, size_t, uint64_t name) {
      atom = mixColours(atom, name);
    });
    clearSlots(pending);
  }

  /// Refines until one atom stands out or no colour splits any more.
  Nodes findRarestColour(ArrayRef<uint32_t> pending) {
    SmallVector<uint64_t> colours;
    for (uint32_t node : pending)
      colours.push_back(traversal.colourOf(node));

    std::pair<size_t, uint64_t> rarest;
    for (size_t classCount = 0, previous = 1;
         classCount != previous && rarest.first != 1;) {
      refine(pending, colours);
      SmallVector<uint64_t> sorted = colours;
      llvm::sort(sorted.begin(), sorted.end());
      previous = std::exchange(classCount, 0);
      rarest = {SIZE_MAX, 0};
      for (auto *run = sorted.begin(); run != sorted.end(); ++classCount) {
        auto *end = std::upper_bound(run, sorted.end(), *run);
        rarest = std::min(rarest, {static_cast<size_t>(end - run), *run});
        run = end;
      }
    }

    Nodes ties;
    for (auto [node, colour] : llvm::zip(pending, colours))
      if (colour == rarest.second)
        ties.push_back(node);
    return ties;
  }

  void appendSignature(ArrayRef<uint32_t> order, Signature &signature) {
    uint64_t lastNumber = traversal.mark().numbered;
    auto numberOf = [&](Name name) -> uint32_t {
      if (!traversal.isOpen(name))
        return traversal.numberOf(name);
      uint64_t &number = slotValues[name.slot()];
      if (number == 0)
        number = ++lastNumber;
      return number;
    };
    for (uint32_t id : order) {
      const Traversal::Node &node = traversal.nodes[id];
      signature.push_back(node.words.size());
      signature.push_back(node.count);
      for (Name word : node.words) {
        if (!word.isFixed())
          word = word.isFree() ? Name::free(numberOf(word))
                               : Name::priv(numberOf(word));
        signature.push_back(word.bits());
      }
    }
    clearSlots(order);
  }

  void clearSlots(ArrayRef<uint32_t> nodes) {
    for (uint32_t node : nodes)
      for (Name word : traversal.nodes[node].words)
        if (!word.isFixed())
          slotValues[word.slot()] = 0;
  }

  Traversal &traversal;
  /// Scratch space by slot; all zero between uses.
  SmallVector<uint64_t, 128> slotValues;
};

} // namespace

void Traversal::breakTies(ArrayRef<uint32_t> pending) {
  TieSearch search{*this, SmallVector<uint64_t, 128>(slots.size())};
  Nodes all(order.begin(), order.end());
  search.finish(Nodes(pending.begin(), pending.end()), TieSearch::Effort::Exact,
                all);
  order.assign(all.begin(), all.end());
}
