// Index types that cannot be mixed up, and a vector keyed by one of them.

#pragma once

#include "llvm/ADT/DenseMapInfo.h"

#include <cassert>
#include <compare>
#include <cstdint>
#include <vector>

namespace rtmpi {

/// A position in the table that `Tag` stands for. Invalid by default.
template <typename Tag>
class Index {
public:
  constexpr Index() = default;
  constexpr explicit Index(size_t position)
      : position(static_cast<uint32_t>(position)) {}

  constexpr uint32_t index() const { return position; }
  constexpr bool isValid() const { return position != UINT32_MAX; }
  constexpr auto operator<=>(const Index &) const = default;

private:
  uint32_t position = UINT32_MAX;
};

/// The indices below `limit`, for range-based loops.
template <typename Id>
struct IdRange {
  struct Iterator {
    Id id;
    Id operator*() const { return id; }
    void operator++() { id = Id(id.index() + 1); }
    bool operator==(const Iterator &) const = default;
  };
  Iterator begin() const { return {Id(0)}; }
  Iterator end() const { return {limit}; }

  Id limit;
};

template <typename Id, typename T>
class IndexVector {
public:
  IndexVector() = default;
  explicit IndexVector(size_t size, const T &value = T())
      : items(size, value) {}

  Id add(T item) {
    items.push_back(std::move(item));
    return Id(items.size() - 1);
  }
  decltype(auto) operator[](Id id) {
    assert(contains(id));
    return items[id.index()];
  }
  decltype(auto) operator[](Id id) const {
    assert(contains(id));
    return items[id.index()];
  }

  bool contains(Id id) const { return id.index() < items.size(); }
  size_t size() const { return items.size(); }
  bool empty() const { return items.empty(); }
  void resize(size_t size, const T &value = T()) { items.resize(size, value); }

  auto begin() { return items.begin(); }
  auto end() { return items.end(); }
  auto begin() const { return items.begin(); }
  auto end() const { return items.end(); }

  /// The indices that exist now, in ascending order.
  IdRange<Id> ids() const { return {Id(items.size())}; }

private:
  std::vector<T> items;
};

} // namespace rtmpi

template <typename Tag>
struct llvm::DenseMapInfo<rtmpi::Index<Tag>> {
  using Id = rtmpi::Index<Tag>;
  static Id getEmptyKey() { return Id(UINT32_MAX); }
  static Id getTombstoneKey() { return Id(UINT32_MAX - 1); }
  static unsigned getHashValue(Id id) { return id.index() * 37U; }
  static bool isEqual(Id left, Id right) { return left == right; }
};
