// Recognises states of a process from which no deadlock can be reached.
//
// A component *moves* if it offers a `tau` or an action on a public channel.
// Nothing else in the state can block that, and a public name stays public. A
// component *lasts* if each of its steps leaves a perpetual component behind.
// It is *perpetual* if it does both, as do `!a(x).P` and `S = a(x).(S | P)`.
// A step thus leads from a state with such a component to another such state.
//
// The definition is circular, and its greatest solution counts. Of a name, the
// analysis knows only whether it is surely public, which a received one is not.

#include "Semantics/Deadlock/Deadlock.h"
#include "Semantics/Process/Steps/Offers.h"

#include <map>
#include <set>

using namespace rtmpi;
using namespace rtmpi::sem;

/// A body with n names has up to 2^n instances.
static constexpr size_t mostNodes = 1 << 14;

static bool isPublic(Operand operand, const std::vector<bool> &known) {
  return operand.isFixed() ||
         (operand.index() < known.size() && known[operand.index()]);
}

namespace {

struct Perpetuity {
  bool operator()(StringRef state) {
    soup.decode(state);
    llvm::SmallDenseMap<uint32_t, Atom> scopes;
    for (Atom atom : soup.atoms)
      if (soup.headOf(atom).isScope())
        scopes[soup.subjectOf(atom).bits()] = atom;
    for (uint32_t i = 0; i < soup.atoms.size(); ++i) {
      Atom root = soup.atoms[i];
      if (soup.headOf(root).kind() != Head::Choice)
        continue;
      while (soup.headOf(root).isOwned())
        root = scopes.lookup(soup.ownerOf(root).bits());
      Head head = soup.headOf(root);
      Traits all{.moves = false, .lasts = head.kind() == Head::Choice};
      forEachOffer(program, soup, i, [&](Offer offer) {
        Publicity slots(program.prefixes[offer.prefix].slotCount);
        for (size_t slot = 0; slot < slots.size(); ++slot)
          slots[slot] = offer.slotsIn(soup)[slot].isVisible();
        // The first reading only brings the continuation into the analysis.
        judgePrefix(offer.prefix, slots);
        settle();
        Traits own = judgePrefix(offer.prefix, slots);
        all = {all.moves || own.moves, all.lasts && own.lasts};
      });
      all.lasts |= head.isReplicated() || head.kind() == Head::Replication;
      if (all.isPerpetual())
        return true;
    }
    return false;
  }

  struct Traits {
    bool isPerpetual() const { return moves && lasts; }
    bool operator==(const Traits &) const = default;

    bool moves = true, lasts = true;
  };
  /// Which of the first entries of an environment are public.
  using Publicity = std::vector<bool>;
  /// A continuation or a definition, with what is known of its names.
  using Instance = std::pair<const Body *, Publicity>;
  struct Node {
    const Instance *instance = nullptr;
    Traits traits = {};
    std::set<uint32_t> readers = {};
  };

  Traits read(Instance instance) {
    if (nodes.size() >= mostNodes && !numbers.contains(instance))
      return {false, false};
    auto [entry, isNew] =
        numbers.try_emplace(std::move(instance), nodes.size());
    if (isNew) {
      nodes.push_back({&entry->first});
      pending.insert(entry->second);
    }
    if (current)
      nodes[entry->second].readers.insert(*current);
    return nodes[entry->second].traits;
  }

  Traits judgePrefix(PrefixId id, Publicity slots) {
    const CompiledPrefix &prefix = program.prefixes[id];
    return {prefix.kind == ActionKind::Tau || isPublic(prefix.channel, slots),
            read({&prefix.continuation, std::move(slots)}).isPerpetual()};
  }

  /// Going backwards through the code meets each term after its children.
  Traits judge(const Instance &instance) {
    SmallVector<Traits> stack;
    for (const auto &[op, argument, operands] :
         llvm::reverse(instance.first->code)) {
      Publicity passed;
      for (Operand operand : operands)
        passed.push_back(isPublic(operand, instance.second));
      if (op == Instruction::Prefix) {
        stack.push_back(judgePrefix(PrefixId(argument), passed));
      } else if (op == Instruction::Call) {
        stack.push_back(
            read({&program.definitions[pi::DefinitionId(argument)], passed}));
      } else if (op == Instruction::Match || op == Instruction::Mismatch) {
        stack.back().moves = false;
      } else if (op == Instruction::Replicate) {
        stack.back().lasts |= stack.back().moves;
      } else if (op != Instruction::Restrict && op != Instruction::Close) {
        // A perpetual part outlives the steps of its neighbours, but no choice.
        Traits all{.moves = false};
        bool isOutlived = false;
        for (uint32_t i = 0; i < argument; ++i) {
          Traits child = stack.pop_back_val();
          all = {all.moves || child.moves, all.lasts && child.lasts};
          isOutlived |= op == Instruction::Parallel && child.isPerpetual();
        }
        stack.push_back(isOutlived ? Traits() : all);
      }
    }
    return stack.back();
  }

  void settle() {
    while (!pending.empty()) {
      current = pending.extract(std::prev(pending.end())).value();
      Traits traits = judge(*nodes[*current].instance);
      Node &node = nodes[*current];
      if (std::exchange(node.traits, traits) != traits)
        pending.insert(node.readers.begin(), node.readers.end());
    }
    current.reset();
  }

  const Program &program;
  Soup soup = {};
  std::map<Instance, uint32_t> numbers = {};
  std::vector<Node> nodes = {};
  /// The nodes whose traits may be too hopeful, and the one that is judged.
  std::set<uint32_t> pending = {};
  std::optional<uint32_t> current = {};
};

} // namespace

std::function<bool(StringRef)> sem::testPerpetuity(const Program &program) {
  return Perpetuity{program};
}
