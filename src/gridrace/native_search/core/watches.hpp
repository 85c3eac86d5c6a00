// The watch lists of all literals in one block of memory, so that making and freeing them takes a
// few allocations and not one for each literal. A full list moves to the end of the block.
#pragma once

#include <algorithm>
#include <vector>

#include "literal.hpp"

namespace gridrace {

struct Watch {
  Literal blocker;  // a literal of the clause: while it is true, there is no need to look
  uint32_t clause;
};

class Watches {
 public:
  // Closes the gaps, and leaves each list as much room as it last needed.
  void clear(size_t atoms) {
    lists_.resize(2 * atoms);
    uint32_t end = 0;
    for (List& list : lists_) {
      list = {end, 0, list.size + list.size / 4};
      end += list.capacity;
    }
    block_.resize(end);
  }

  // Valid until the next `push`.
  Watch* begin(Literal literal) { return block_.data() + lists_[literal.code].start; }
  uint32_t size(Literal literal) const { return lists_[literal.code].size; }
  Watch pop(Literal literal) { return begin(literal)[--lists_[literal.code].size]; }

  void push(Literal literal, Watch watch) {
    List& list = lists_[literal.code];
    if (list.size == list.capacity) grow(list);
    block_[list.start + list.size++] = watch;
  }

 private:
  struct List {
    uint32_t start = 0, size = 0, capacity = 0;
  };

  void grow(List& list) {
    const uint32_t start = block_.size();
    list.capacity = std::max(4u, 2 * list.capacity);
    block_.resize(start + list.capacity);
    std::copy_n(block_.begin() + list.start, list.size, block_.begin() + start);
    list.start = start;
  }

  std::vector<List> lists_;
  std::vector<Watch> block_;
};

}  // namespace gridrace
