#include <heapvet.hpp>

#include "tiny_heap.h"

struct TinyHeap {
  explicit TinyHeap(heapvet::MemorySource& os) : heap(tiny_create(os.borrow(4096), 4096)) {}
  void* malloc(size_t size) { return tiny_malloc(&heap, size); }
  void free(void* payload) { tiny_free(&heap, payload); }

  static void specify(heapvet::Specification& demands) {
    demands.alignment = TINY_ALIGNMENT;
    demands.fixed_arena = true;
    demands.largest_request = 4096;
    demands.stances[heapvet::Trigger::HugeSize] = heapvet::Stance::Required;
  }

  // Optional: with a view, the heap's invariants are checked after every call too.
  void view(heapvet::HeapWalker& walker) const {
    walker.view().promises.merges = true;
    walker.begin_region({heapvet::address_of(heap.start), heap.length});
    while (walker.at_block(sizeof(tiny_block))) {
      const auto* block = heapvet::pointer_to<tiny_block>(walker.cursor());
      using enum heapvet::BlockState;
      walker.add_block(block->size, block->used ? Used : Free, sizeof(tiny_block));
    }
  }

  tiny_heap heap;
};

HEAPVET_SUBJECT(TinyHeap)
