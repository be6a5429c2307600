#pragma once

#include "allocators/allocator.hpp"
#include "allocators/fenced/collector.hpp"
#include "allocators/fenced/fenced_heap.hpp"

/// Four rungs of one ladder, so that what each optimisation buys can be measured.
namespace heapvet {

/// Full headers in one chunk; allocating and freeing both scan the one list.
using FencedBasic = FencedHeap<FullHeader, OneList, ChunkLimit::One>;

/// Smaller headers, merging in constant time, and more chunks on demand.
using FencedTagged = FencedHeap<CompactHeader, OneList, ChunkLimit::None>;

/// A list for each small size.
using Segregated = FencedHeap<CompactHeader, SizeClassLists, ChunkLimit::None>;

/// Frees what the program can no longer reach.
using Collected = Collecting<Segregated>;

}  // namespace heapvet
