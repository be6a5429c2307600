#pragma once

#include <algorithm>
#include <vector>

namespace heapvet {

/// For a short list whose order is shown to the user.
template <class Item>
void add_once(std::vector<Item>& items, const Item& item) {
  if (std::ranges::find(items, item) == items.end()) items.push_back(item);
}

}  // namespace heapvet
