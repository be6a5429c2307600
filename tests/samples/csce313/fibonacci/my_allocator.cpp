// Fibonacci buddies of 1, 2, 3, 5, ... basic blocks. The user keeps the smaller buddy if it fits.
#include "my_allocator.hpp"

static Segment* at(Segment* segment, long offset) {
  return reinterpret_cast<Segment*>(reinterpret_cast<char*>(segment) + offset);
}

MyAllocator::MyAllocator(size_t basic_block, size_t length) {
  sizes_[0] = basic_block;
  sizes_[1] = 2 * basic_block;
  for (top_ = 1; sizes_[top_] < length; ++top_) sizes_[top_ + 1] = sizes_[top_] + sizes_[top_ - 1];
  arena_ = std::malloc(sizes_[top_]);
  Segment* whole = static_cast<Segment*>(arena_);
  *whole = Segment();
  whole->order = top_;
  lists_[top_].Add(whole);
}

MyAllocator::~MyAllocator() { std::free(arena_); }

Segment* MyAllocator::Split(Segment* left, size_t need) {
  left->order -= 1;
  Segment* right = at(left, sizes_[left->order]);
  right->order = left->order - 1;
  right->is_free = false;
  right->is_left = false;
  right->inherited = left->inherited;
  left->inherited = left->is_left;
  left->is_left = true;
  Segment* kept = sizes_[right->order] >= need ? right : left;
  Segment* spare = kept == left ? right : left;
  lists_[spare->order].Add(spare);
  return kept;
}

void* MyAllocator::Malloc(size_t length) {
  if (length > sizes_[top_]) return nullptr;
  size_t need = length + sizeof(Segment);
  int order = 0;
  while (order <= top_ && (sizes_[order] < need || !lists_[order].Head())) ++order;
  if (order > top_) return nullptr;
  Segment* segment = lists_[order].Head();
  lists_[order].Remove(segment);
  while (segment->order >= 2 && sizes_[segment->order - 1] >= need) segment = Split(segment, need);
  return segment + 1;
}

Segment* MyAllocator::Merge(Segment* segment) {
  if (segment->order == top_) return nullptr;
  int order = segment->is_left ? segment->order - 1 : segment->order + 1;
  Segment* buddy = at(segment, segment->is_left ? sizes_[segment->order] : -sizes_[order]);
  if (!buddy->is_free || buddy->order != order) return nullptr;
  lists_[order].Remove(buddy);
  Segment* left = segment->is_left ? segment : buddy;
  Segment* right = segment->is_left ? buddy : segment;
  left->order += 1;
  left->is_left = left->inherited;
  left->inherited = right->inherited;
  return left;
}

bool MyAllocator::Free(void* payload) {
  if (!payload) return true;
  Segment* segment = static_cast<Segment*>(payload) - 1;
  while (Segment* merged = Merge(segment)) segment = merged;
  lists_[segment->order].Add(segment);
  return true;
}
