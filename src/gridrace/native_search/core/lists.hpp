// Many short lists in one block of memory.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace gridrace {

template <class Item>
class Lists {
 public:
  Lists() = default;

  // Each item goes into the list that its key names, in the order given.
  Lists(size_t count, const std::vector<std::pair<uint32_t, Item>>& keyed)
      : starts_(count + 1), items_(keyed.size()) {
    for (const auto& entry : keyed) ++starts_[entry.first];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (size_t i = keyed.size(); i--;) items_[--starts_[keyed[i].first]] = keyed[i].second;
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

 private:
  std::vector<uint32_t> starts_{0};
  std::vector<Item> items_;
};

}  // namespace gridrace
