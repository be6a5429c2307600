#pragma once

#include "allocators/allocator.hpp"
#include "allocators/parts/fits.hpp"
#include "allocators/tagged/footer_when_free.hpp"
#include "allocators/tagged/free_list_heap.hpp"
#include "allocators/tagged/header_and_footer.hpp"
#include "allocators/tagged/two_level_lists.hpp"

namespace heapvet {

/// Boundary tags alone; takes the lowest block that fits.
using Implicit = FreeListHeap<HeaderAndFooter, NoList, FirstFit, GrowBreak<4096>>;

/// Boundary tags and one LIFO list, with each of the four classic fits.
using ExplicitFirst = FreeListHeap<HeaderAndFooter, LifoList, FirstFit, GrowBreak<4096>>;
using ExplicitNext = FreeListHeap<HeaderAndFooter, RovingList, NextFit, GrowBreak<4096>>;
using ExplicitSecond = FreeListHeap<HeaderAndFooter, LifoList, SecondFit, GrowBreak<4096>>;
using ExplicitBest = FreeListHeap<HeaderAndFooter, LifoList, BestFit, GrowBreak<4096>>;

/// Two-level segregated fit: no call has a loop.
using Tlsf = FreeListHeap<FooterWhenFree, TwoLevelLists, GoodFit, GrowBreak<128 * kKiB>>;

}  // namespace heapvet
