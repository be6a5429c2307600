#ifndef MY_ALLOCATOR_HPP
#define MY_ALLOCATOR_HPP

#include <cstdlib>

#include "free_list.hpp"

class MyAllocator {
 public:
  MyAllocator(size_t basic_block, size_t length);
  ~MyAllocator();
  void* Malloc(size_t length);
  bool Free(void* payload);

 private:
  Segment* Split(Segment* left, size_t need);
  Segment* Merge(Segment* segment);

  static const int kOrders = 48;
  size_t sizes_[kOrders];
  FreeList lists_[kOrders];
  int top_;
  void* arena_;
};

#endif
