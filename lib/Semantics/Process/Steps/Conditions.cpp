#include "Semantics/Process/Steps/Conditions.h"

using namespace rtmpi;
using namespace rtmpi::sem;

static SmallVector<Name> namesEqualTo(Name name, ArrayRef<Fact> facts) {
  SmallVector<Name> found{name};
  for (size_t i = 0; i < found.size(); ++i)
    for (auto [left, right, areEqual] : facts)
      if (Name other = left == found[i] ? right : left;
          areEqual && (left == found[i] || right == found[i]) &&
          !llvm::is_contained(found, other))
        found.push_back(other);
  return found;
}

std::optional<bool> sem::decide(ArrayRef<Fact> facts, Name left, Name right) {
  SmallVector<Name> first = namesEqualTo(left, facts);
  SmallVector<Name> second = namesEqualTo(right, facts);
  if (llvm::is_contained(first, right))
    return true;
  auto separates = [&](Name one, Name other) {
    return llvm::is_contained(first, one) && llvm::is_contained(second, other);
  };
  if ((llvm::any_of(first, std::mem_fn(&Name::isFixed)) &&
       llvm::any_of(second, std::mem_fn(&Name::isFixed))) ||
      llvm::any_of(facts, [&](Fact fact) {
        return !fact.areEqual && (separates(fact.left, fact.right) ||
                                  separates(fact.right, fact.left));
      }))
    return false;
  return std::nullopt;
}

bool Cases::areEqual(Name left, Name right) {
  if (auto known =
          decide(ArrayRef<Fact>(answers).take_front(used), left, right))
    return *known;
  if (used == answers.size())
    answers.push_back(Fact::between(left, right));
  return answers[used++].areEqual;
}

bool Cases::advance() {
  while (answers.size() > assumedCount && !answers.back().areEqual)
    answers.pop_back();
  used = assumedCount;
  return answers.size() > assumedCount &&
         std::exchange(answers.back().areEqual, false);
}

SmallVector<Fact> Cases::condition() const {
  SmallVector<Fact> kept(answers.begin(), answers.end());
  for (size_t i = kept.size(); i-- > 0;) {
    Fact fact = kept[i];
    kept.erase(kept.begin() + i);
    if (fact.areEqual || !decide(kept, fact.left, fact.right))
      kept.insert(kept.begin() + i, fact);
  }
  return kept;
}

/// The numbers after those of the constants mark the parts of a packed label.
enum Mark : uint32_t { Unequal, Equal, FirstKind };

StoredAction SymbolicLabel::pack(const Universe &universe) const {
  if (action.isSilent() && condition.empty())
    return {};
  auto mark = [&](uint32_t number) {
    return Object{Name::fixed(universe.fixedCount() + number)};
  };
  StoredAction packed{ActionKind::Output,
                      {mark(FirstKind + static_cast<uint32_t>(action.kind))}};
  for (const Object &object : action.names)
    packed.names.push_back(
        {object.name, object.isExtruded || (action.kind == ActionKind::Input &&
                                            &object != action.names.begin())});
  for (auto [left, right, areEqual] : condition)
    packed.names.append({mark(areEqual ? Equal : Unequal), {left}, {right}});
  return packed;
}

SymbolicLabel SymbolicLabel::unpack(const Action &packed,
                                    const Universe &universe) {
  SymbolicLabel label;
  if (packed.isSilent())
    return label;
  uint32_t firstMark = universe.fixedCount();
  ActionKind kind = label.action.kind =
      static_cast<ActionKind>(packed.channel.index() - firstMark - FirstKind);
  ArrayRef<Object> rest = packed.objects;
  for (; !rest.empty() &&
         !(rest[0].name.isFixed() && rest[0].name.index() >= firstMark);
       rest = rest.drop_front())
    label.action.names.push_back(
        {rest[0].name, rest[0].isExtruded && kind == ActionKind::Output});
  for (; !rest.empty(); rest = rest.drop_front(3))
    label.condition.push_back({rest[1].name, rest[2].name,
                               rest[0].name.index() == firstMark + Equal});
  return label;
}
