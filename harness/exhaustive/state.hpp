#pragma once

#include <string>

#include "invariants/heap/heap_view.hpp"

namespace heapvet {

/// Spells out a state. Equal states, and only those, give equal strings: there is no hash to
/// collide.
class StateWriter {
 public:
  void clear();
  void write(std::uint64_t number);
  void write_address(Address address);
  void write(const HeapView& view);
  const std::string& text() const { return text_; }

 private:
  void write_block(const BlockView& block);
  void write_list(const ListView& list);

  std::string text_;
  Address last_address_ = 0;
};

}  // namespace heapvet
