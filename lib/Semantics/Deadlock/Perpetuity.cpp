#include "Semantics/Deadlock/Perpetuity.h"

#include "Semantics/Process/Steps/Offers.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// A body with n names has up to 2^n instances.
static constexpr size_t mostNodes = 1 << 14;

static bool isPublic(Operand operand, const std::vector<bool> &known) {
  return operand.isFixed() ||
         (operand.index() < known.size() && known[operand.index()]);
}

Perpetuity::Traits Perpetuity::read(Instance instance) {
  if (nodes.size() >= mostNodes && !numbers.contains(instance))
    return {false, false};
  auto [entry, isNew] = numbers.try_emplace(std::move(instance), nodes.size());
  if (isNew) {
    nodes.push_back({&entry->first});
    pending.insert(entry->second);
  }
  if (current)
    nodes[entry->second].readers.insert(*current);
  return nodes[entry->second].traits;
}

Perpetuity::Traits Perpetuity::judgePrefix(PrefixId id, Publicity slots) {
  const CompiledPrefix &prefix = program.prefixes[id];
  return {prefix.kind == ActionKind::Tau || isPublic(prefix.channel, slots),
          read({&prefix.continuation, std::move(slots)}).isPerpetual()};
}

/// Going backwards through the code meets each term after its children.
Perpetuity::Traits Perpetuity::judge(const Instance &instance) {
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

void Perpetuity::settle() {
  while (!pending.empty()) {
    current = pending.extract(std::prev(pending.end())).value();
    Traits traits = judge(*nodes[*current].instance);
    Node &node = nodes[*current];
    if (std::exchange(node.traits, traits) != traits)
      pending.insert(node.readers.begin(), node.readers.end());
  }
  current.reset();
}

bool Perpetuity::holdsOf(StringRef state) {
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
