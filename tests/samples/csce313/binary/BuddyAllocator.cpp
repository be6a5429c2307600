// Binary buddies. The arena is rounded up, and the user keeps the lower half.
#include "BuddyAllocator.h"

BuddyAllocator::BuddyAllocator(int basic_block, int length) : basic_block_(basic_block) {
  top_order_ = order_of(length);
  lists_ = new BlockHeader*[top_order_ + 1]();
  arena_ = new char[basic_block << top_order_];
  BlockHeader* whole = reinterpret_cast<BlockHeader*>(arena_);
  whole->size = basic_block << top_order_;
  insert(whole);
}

BuddyAllocator::~BuddyAllocator() {
  delete[] arena_;
  delete[] lists_;
}

int BuddyAllocator::order_of(long size) const {
  int order = 0;
  for (long block = basic_block_; block < size; block *= 2) ++order;
  return order;
}

BlockHeader* BuddyAllocator::buddy_of(BlockHeader* block) const {
  long offset = reinterpret_cast<char*>(block) - arena_;
  return reinterpret_cast<BlockHeader*>(arena_ + (offset ^ block->size));
}

void BuddyAllocator::insert(BlockHeader* block) {
  BlockHeader*& head = lists_[order_of(block->size)];
  block->is_free = true;
  block->next = head;
  head = block;
}

void BuddyAllocator::remove(BlockHeader* block) {
  BlockHeader** link = &lists_[order_of(block->size)];
  while (*link != block) link = &(*link)->next;
  *link = block->next;
  block->is_free = false;
}

char* BuddyAllocator::alloc(int length) {
  if (length < 0) return nullptr;
  int wanted = order_of(length + sizeof(BlockHeader));
  int order = wanted;
  while (order <= top_order_ && !lists_[order]) ++order;
  if (order > top_order_) return nullptr;
  BlockHeader* block = lists_[order];
  remove(block);
  for (; order > wanted; --order) {
    block->size /= 2;
    BlockHeader* upper = buddy_of(block);
    upper->size = block->size;
    insert(upper);
  }
  return reinterpret_cast<char*>(block + 1);
}

int BuddyAllocator::free(char* payload) {
  if (!payload) return 0;
  BlockHeader* block = reinterpret_cast<BlockHeader*>(payload) - 1;
  while (order_of(block->size) < top_order_) {
    BlockHeader* buddy = buddy_of(block);
    if (!buddy->is_free || buddy->size != block->size) break;
    remove(buddy);
    if (buddy < block) block = buddy;
    block->size *= 2;
  }
  insert(block);
  return 0;
}
