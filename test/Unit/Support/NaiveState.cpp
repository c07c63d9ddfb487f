#include "Unit/Support/NaiveState.h"

#include "llvm/ADT/STLExtras.h"

#include <numeric>

namespace rtmpi::test::naive {

template <typename T>
static int findOrAppend(std::vector<T> &items, const T &item) {
  auto position = llvm::find(items, item) - items.begin();
  if (position == std::ssize(items))
    items.push_back(item);
  return static_cast<int>(position);
}

int positionIn(Names &names, Name name) { return findOrAppend(names, name); }

Name Constants::intern(StringRef spelling) {
  return findOrAppend(spellings, spelling.str());
}

Names Constants::all() const {
  Names names(spellings.size());
  std::iota(names.begin(), names.end(), 0);
  return names;
}

Names Action::names() const {
  if (kind == ActionKind::Tau)
    return {};
  Names names = {channel};
  for (const Object &object : objects)
    names.push_back(object.name);
  return names;
}

/// The known names, those in `tuple`, and one that stands for all the rest.
static Names nextChoices(const Names &tuple, Names known) {
  for (Name name : tuple)
    positionIn(known, name);
  Name unused = firstOther;
  while (llvm::is_contained(known, unused))
    ++unused;
  known.push_back(unused);
  return known;
}

std::vector<Names> allTuples(size_t length, const Names &known) {
  if (length == 0)
    return {Names()};
  std::vector<Names> tuples;
  for (const Names &shorter : allTuples(length - 1, known))
    for (Name last : nextChoices(shorter, known))
      tuples.emplace_back(shorter).push_back(last);
  return tuples;
}

} // namespace rtmpi::test::naive
