// Many short lists in one block of memory.
#pragma once

#include <concepts>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace gridrace {

template <class Item>
class Lists {
 public:
  Lists() = default;

  // Each item goes into the list that its key names, in the order given.
  Lists(size_t count, const std::vector<std::pair<uint32_t, Item>>& keyed)
      : Lists(count, [&](auto&& put) {
          for (const auto& [key, item] : keyed) put(key, item);
        }) {}

  // The same with no list in between: `list_all(put)` runs twice, and calls `put(key, item)`.
  Lists(size_t count, std::invocable<void(uint32_t, Item)> auto&& list_all) : starts_(count + 2) {
    list_all([&](uint32_t key, const Item&) { ++starts_[key + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(starts_.back());
    list_all([&](uint32_t key, const Item& item) { items_[starts_[key + 1]++] = item; });
    starts_.pop_back();
  }

  void reserve(size_t more_lists, size_t more_items) {
    starts_.reserve(starts_.size() + more_lists), items_.reserve(items_.size() + more_items);
  }
  void append(std::span<const Item> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(items_.size());
  }

  std::span<const Item> operator[](size_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }
  size_t size() const { return starts_.size() - 1; }
  // Where a list begins among all items, for tables that run parallel to them.
  size_t start(size_t list) const { return starts_[list]; }
  size_t items() const { return items_.size(); }
  auto fields() { return std::tie(starts_, items_); }

 private:
  std::vector<uint32_t> starts_{0};
  std::vector<Item> items_;
};

}  // namespace gridrace
