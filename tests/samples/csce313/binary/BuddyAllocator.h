#ifndef BUDDY_ALLOCATOR_H
#define BUDDY_ALLOCATOR_H

struct BlockHeader {
  int size;
  bool is_free;
  BlockHeader* next;
};

class BuddyAllocator {
 public:
  BuddyAllocator(int basic_block, int length);
  ~BuddyAllocator();
  char* alloc(int length);
  int free(char* payload);

 private:
  int order_of(long size) const;
  BlockHeader* buddy_of(BlockHeader* block) const;
  void insert(BlockHeader* block);
  void remove(BlockHeader* block);

  int basic_block_;
  int top_order_;
  char* arena_;
  BlockHeader** lists_;
};

#endif
