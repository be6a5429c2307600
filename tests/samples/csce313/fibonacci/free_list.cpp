#include "free_list.hpp"

void FreeList::Add(Segment* segment) {
  segment->is_free = true;
  segment->prev = nullptr;
  segment->next = head_;
  if (head_) head_->prev = segment;
  head_ = segment;
}

void FreeList::Remove(Segment* segment) {
  segment->is_free = false;
  if (segment->next) segment->next->prev = segment->prev;
  if (segment->prev) {
    segment->prev->next = segment->next;
  } else {
    head_ = segment->next;
  }
}
