#include "Semantics/Process/Steps/Spawner.h"

#include "Semantics/Process/Steps/Conditions.h"

#include "llvm/ADT/DenseSet.h"

using namespace rtmpi;
using namespace rtmpi::sem;

/// `push_back` would build the frame on the stack, and then wait to copy it.
inline void Spawner::enter(const Body &body, size_t environment) {
  frames.emplace_back() = {body.code.data(),
                           body.code.data() + body.code.size(), environment};
}

bool Spawner::spawn(const Body &body, ArrayRef<Name> slots,
                    ArrayRef<Name> received, Soup &into) {
  soup = &into;
  environments.resize(body.environmentSize);
  llvm::copy(received, llvm::copy(slots, environments.begin()));
  frames.clear();
  enter(body, 0);
  items.clear();
  groups.clear();
  restricted.clear();
  waitingSum.reset();

  for (uint64_t work = 0; !frames.empty();) {
    if (frames.back().next == frames.back().end) {
      environments.resize(frames.pop_back_val().environment);
      continue;
    }
    const Instruction &instruction = *frames.back().next++;
    work += 1 + instruction.operands.size();
    if (work > mostWork)
      return false;
    execute(instruction);
  }
  for (const Item &item : items)
    soup->atoms.push_back(item.atom);
  return true;
}

inline void Spawner::addPrefix(const Instruction &instruction,
                               const Name *environment) {
  uint32_t offset = soup->words.size(), size = 1 + instruction.operands.size();
  items.emplace_back().atom = {offset, size, 1};
  soup->words.resize_for_overwrite(offset + size);
  Name *word = &soup->words[offset];
  *word = Head(PrefixId(instruction.argument)).word();
  for (Operand operand : instruction.operands)
    *++word = evaluate(operand, environment);
}

inline void Spawner::execute(const Instruction &instruction) {
  Name *environment = environments.data() + frames.back().environment;
  ArrayRef<Operand> operands = instruction.operands;
  switch (instruction.op) {
  case Instruction::Nil:
    return;
  case Instruction::Prefix:
    if (waitingSum)
      closeWaitingSum();
    return addPrefix(instruction, environment);
  case Instruction::Call:
    return call(instruction);
  case Instruction::Restrict:
    if (beforeRestriction)
      beforeRestriction(instruction);
    for (Operand operand : operands)
      restricted.push_back(environment[operand.index()] = soup->newPrivate());
    return;
  case Instruction::Match:
  case Instruction::Mismatch: {
    Name left = evaluate(operands[0], environment);
    Name right = evaluate(operands[1], environment);
    bool areVisible = left.isVisible() && right.isVisible();
    hasComparedVisibleNames |= areVisible;
    if ((cases && areVisible ? cases->areEqual(left, right) : left == right) !=
        (instruction.op == Instruction::Match))
      frames.back().next += instruction.argument;
    return;
  }
  case Instruction::Sum:
  case Instruction::Parallel:
  case Instruction::Replicate:
    return open(instruction.op);
  case Instruction::Close:
    return close();
  }
}

void Spawner::call(const Instruction &instruction) {
  const Body &callee =
      program.definitions[pi::DefinitionId(instruction.argument)];
  size_t start = environments.size();
  environments.resize(start + callee.environmentSize);
  const Name *caller = environments.data() + frames.back().environment;
  for (size_t i = 0; i < instruction.operands.size(); ++i)
    environments[start + i] = evaluate(instruction.operands[i], caller);
  enter(callee, start);
}

void Spawner::open(Instruction::Op op) {
  if (op != Instruction::Replicate && !groups.empty() && groups.back().op == op)
    ++groups.back().flattened;
  else
    groups.emplace_back() = {op, items.size(), soup->words.size(),
                             restricted.size()};
}

void Spawner::close() {
  if (groups.back().flattened > 0) {
    --groups.back().flattened;
    return;
  }
  Group group = groups.pop_back_val();
  if (waitingSum && group.firstItem == waitingSum->firstItem)
    return waitingSum.reset();
  // A sum that starts a summand may yet join the outer sum.
  if (group.op == Instruction::Sum && groups.size() >= 2 &&
      groups.end()[-2].op == Instruction::Sum &&
      groups.back().op == Instruction::Parallel &&
      groups.back().firstItem == group.firstItem &&
      items.size() > group.firstItem) {
    waitingSum = group;
    return;
  }
  if (group.op == Instruction::Sum)
    closeSum(group);
  else if (group.op == Instruction::Replicate)
    closeReplication(group);
  bool isSummand = !groups.empty() && groups.back().op == Instruction::Sum;
  for (size_t i = group.firstItem + 1; i < items.size(); ++i)
    items[i].continuesSummand = isSummand;
}

void Spawner::closeWaitingSum() {
  Group sum = *std::exchange(waitingSum, std::nullopt);
  closeSum(sum);
  // The groups that were opened since are still empty.
  for (Group *later = groups.end() - 1; later->firstItem > sum.firstItem;
       --later)
    later->firstItem = items.size();
}

/// Whether the item is a summand of its own, and a sum of prefixes.
bool Spawner::isPlainChoice(size_t item) const {
  Head head = soup->headOf(items[item].atom);
  return head.kind() == Head::Choice && !head.isReplicated() &&
         !items[item].continuesSummand &&
         (item + 1 == items.size() || !items[item + 1].continuesSummand);
}

/// Joins all the summands that are choices into one, which comes last.
void Spawner::mergeChoices(size_t firstItem) {
  Atom merged{0, 0, 1};
  size_t kept = firstItem;
  for (size_t i = firstItem; i < items.size(); ++i) {
    Atom atom = items[i].atom;
    if (!isPlainChoice(i)) {
      items[kept++] = items[i];
      continue;
    }
    if (merged.size == 0) {
      merged.offset = atom.offset;
    } else if (atom.offset != merged.offset + merged.size) {
      if (merged.offset + merged.size != soup->words.size())
        merged = soup->copy(merged);
      soup->copy(atom);
    }
    merged.size += atom.size;
  }
  items.resize(kept);
  if (merged.size != 0)
    items.emplace_back().atom = merged;
}

void Spawner::closeSum(const Group &group) {
  mergeChoices(group.firstItem);
  ArrayRef<Item> parts = ArrayRef<Item>(items).drop_front(group.firstItem);
  if (llvm::count_if(
          parts, [](const Item &item) { return !item.continuesSummand; }) < 2)
    return;
  Name sum = soup->newPrivate(), summand;
  for (const Item &item : parts) {
    if (!item.continuesSummand) {
      summand = soup->newPrivate();
      adopt(soup->makeScope(Head::Summand, summand), sum);
    }
    adopt(item.atom, summand);
  }
  items.resize(group.firstItem);
  items.push_back({soup->makeScope(Head::Sum, sum)});
}

void Spawner::closeReplication(const Group &group) {
  SmallVector<Name> locals(restricted.begin() + group.firstRestricted,
                           restricted.end());
  restricted.resize(group.firstRestricted);
  if (!locals.empty()) {
    llvm::SmallDenseSet<uint32_t, 16> used;
    for (Name word : llvm::drop_begin(soup->words, group.firstWord))
      used.insert(word.bits());
    llvm::erase_if(locals, [&](Name name) { return !used.count(name.bits()); });
  }
  if (items.size() == group.firstItem)
    return;
  if (locals.empty() && items.size() == group.firstItem + 1 &&
      isPlainChoice(group.firstItem)) {
    Name &head = soup->words[items.back().atom.offset];
    head = Head(head).replicated();
    return;
  }
  Name link = soup->newPrivate();
  for (Name local : locals)
    adopt(soup->makeScope(Head::LocalName, local), link);
  for (const Item &item : llvm::drop_begin(items, group.firstItem))
    adopt(item.atom, link);
  items.resize(group.firstItem);
  items.push_back({soup->makeScope(Head::Replication, link)});
}
