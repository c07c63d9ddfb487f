// Numbers distinct strings in the order in which they first appear.

#pragma once

#include "Support/Index.h"
#include "Support/LLVM.h"

#include "llvm/ADT/StringMap.h"

namespace rtmpi {

template <typename Id>
class StringTable {
public:
  StringTable() = default;
  StringTable(StringTable &&) noexcept = default;
  StringTable &operator=(StringTable &&) noexcept = default;

  StringTable clone() const {
    StringTable copy;
    for (StringRef text : strings)
      copy.intern(text);
    return copy;
  }

  Id intern(StringRef text) {
    auto [entry, isNew] = idOf.try_emplace(text, Id(strings.size()));
    if (isNew)
      strings.add(entry->getKey());
    return entry->getValue();
  }

  /// Invalid if `text` was never interned.
  Id find(StringRef text) const { return idOf.lookup(text); }

  StringRef operator[](Id id) const { return strings[id]; }
  bool contains(Id id) const { return strings.contains(id); }
  size_t size() const { return strings.size(); }
  IdRange<Id> ids() const { return strings.ids(); }
  auto begin() const { return strings.begin(); }
  auto end() const { return strings.end(); }

private:
  llvm::StringMap<Id> idOf;
  IndexVector<Id, StringRef> strings;
};

} // namespace rtmpi
