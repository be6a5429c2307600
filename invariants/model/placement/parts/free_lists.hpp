#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "invariants/assert.hpp"
#include "invariants/heap/heap_view.hpp"

namespace heapvet {

/// A reference's free lists, each under a key that orders them. An empty list does not exist.
class ListsByKey {
 public:
  using List = std::vector<Address>;  ///< From the head.

  void clear() {
    lists_.clear();
    key_of_.clear();
  }

  void push_front(Bytes key, Address block) {
    HEAPVET_ASSERT(!key_of_.contains(block));
    List& list = lists_[key];
    list.insert(list.begin(), block);
    key_of_[block] = key;
  }

  void remove(Address block) {
    const auto list = lists_.find(key_of_.at(block));
    std::erase(list->second, block);
    if (list->second.empty()) lists_.erase(list);
    key_of_.erase(block);
  }

  /// `block` takes the place of `old` if that is on the list `key`, and else goes to its head.
  void succeed(Address old, Bytes key, Address block) {
    if (key_of_.at(old) != key) {
      remove(old);
      push_front(key, block);
      return;
    }
    List& list = lists_.at(key);
    std::replace(list.begin(), list.end(), old, block);
    key_of_.erase(old);
    key_of_[block] = key;
  }

  /// The list with the least key from this one upward; empty if there is none.
  const List& first_from(Bytes key) const {
    static const List none;
    const auto found = lists_.lower_bound(key);
    return found == lists_.end() ? none : found->second;
  }

  void show(HeapView& view) const {
    for (const auto& [key, members] : lists_) {
      view.add_list(key == 0 ? "free" : "free " + std::to_string(key)).members = members;
    }
  }

 private:
  std::map<Bytes, List> lists_;
  std::map<Address, Bytes> key_of_;
};

}  // namespace heapvet
