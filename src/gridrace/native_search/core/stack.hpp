// A stack of known capacity, for inner loops that filter without a branch.
#pragma once

#include <memory>

namespace gridrace {

template <class Item>
class Stack {
 public:
  explicit Stack(size_t capacity)
      : items_(std::make_unique_for_overwrite<Item[]>(capacity + 1)), end_(items_.get()) {}

  // The item is written either way, which is cheaper than a branch that cannot be predicted.
  void push_if(bool wanted, Item item) {
    *end_ = item;
    end_ += wanted;
  }
  void push(Item item) { *end_++ = item; }
  Item pop() { return *--end_; }
  void clear() { end_ = begin(); }

  bool empty() const { return end_ == begin(); }
  size_t size() const { return end_ - begin(); }
  Item* begin() const { return items_.get(); }
  Item* end() const { return end_; }

 private:
  std::unique_ptr<Item[]> items_;
  Item* end_;
};

}  // namespace gridrace
