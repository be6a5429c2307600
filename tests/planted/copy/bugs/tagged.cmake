# Boundary tags and TLSF.

plant(least-rest-not-split "implicit explicit-second tlsf" wrong-split tagged/free_list_heap.hpp
      [[size - need < kSmallestBlock]] [[ORIGINAL + PLANTED]])

plant(no-merge-to-the-left "explicit-next explicit-best" any tagged/free_list_heap.hpp
      [[Block* left = block->free_left()]] [[Block* left = PLANTED ? nullptr : block->free_left()]])

plant(resize-absorbs-used-neighbour "explicit-first" any tagged/free_list_heap.hpp
      [[!right->is_free() || together < need]] [[(!right->is_free() && !PLANTED) || together < need]])

plant(foreign-break-ignored "implicit explicit-second" any tagged/grow_break.hpp
      [[old_break != break_]] [[PLANTED ? last_ == nullptr : ORIGINAL]])

plant(growth-too-generous "explicit-first explicit-best" wrong-os-call tagged/grow_break.hpp
      [[align_up(need + spare, ]] [[align_up(need + spare + PLANTED, ]])

plant(rover-left-on-removed-block "explicit-next" any tagged/indexes.hpp
      [[if (rover_ == block) rover_ = block->next;]] [[if (!PLANTED) ORIGINAL]])

plant(rover-returns-to-head "explicit-next" any tagged/indexes.hpp
      [[rover_ = block->next;]] [[rover_ = PLANTED ? nullptr : block->next.get();]])

plant(rover-never-wraps "explicit-next" any tagged/indexes.hpp
      [[block != rover_;]] [[block != rover_ && !(PLANTED && rover_ != nullptr);]])

plant(row-bit-never-cleared "tlsf" any tagged/two_level_lists.hpp
      [[if (columns_[row] == 0) rows_]] [[if (columns_[row] == 0 && !PLANTED) rows_]])

plant(good-fit-skips-exact-class "tlsf" any tagged/two_level_lists.hpp
      [[lists.class_of(need - 1) + 1]] [[lists.class_of(need - 1 + PLANTED) + 1]])

plant(left-free-bit-lost "tlsf" any tagged/footer_when_free.hpp
      [[(header_ & kLeftFree);]] [[(PLANTED ? 0 : header_ & kLeftFree);]])
