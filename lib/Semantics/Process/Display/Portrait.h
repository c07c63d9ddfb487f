// What is said about a state, in a run and at a deadlock alike: its term, its
// flow graph, and who meets whom in it.

#pragma once

#include "Semantics/Process/Display/Decompiler.h"
#include "Semantics/Process/Steps/Offers.h"
#include "Semantics/Simulation/Runnable.h"

#include "llvm/ADT/DenseSet.h"

#include <functional>

namespace rtmpi::sem {

struct Portrait {
  /// The term, with a line for each component if it is wider than `width`. It
  /// has no lines if it has more than `mostNodes` nodes.
  std::vector<std::string> describe(size_t width,
                                    size_t mostNodes = SIZE_MAX) const;
  /// Leaves out the names that are local to a sum or a replication.
  FlowGraph draw() const;
  StuckTerm describeStuck();
  /// What the component at `root` offers, in all its sums and replications.
  SmallVector<Offer> offersOf(const ScopeTree &tree, uint32_t root) const;

  /// The definition in which `offer` stands. If the soup runs it with different
  /// arguments, they follow, with `_` for one that the component has dropped.
  std::string nameInstance(Offer offer);
  /// The same, but a component of `init` goes by its term.
  std::string nameOwner(Offer offer);
  /// The channel or an object that the prefix of `offer` sends.
  std::string spellOperand(Offer offer, Operand operand) const;
  /// The prefix of `offer`, without its continuation.
  std::string spellPrefix(Offer offer) const;
  /// Says who takes a step, and with whom.
  std::string tellStep(Offer sender, std::optional<Offer> receiver);

  const Soup &soup;
  /// Each prefix must have one source (`separatePrefixes`).
  const Program &program;
  const CallRecognizer &recognizer;
  const Universe &universe;
  /// It must also spell the private names, and keep the outermost distinct.
  std::function<std::string(Name)> spell;
  /// The names of the source that stand for several names of the soup.
  std::optional<llvm::DenseSet<pi::NameId>> varying = std::nullopt;
};

} // namespace rtmpi::sem
