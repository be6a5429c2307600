# The sub-allocator, the buddy systems and their stepping stones.

plant(rest-of-32-not-split "suballocator" wrong-split arena/suballocator.hpp
      [[rest >= kLeastRest)]] [[rest >= kLeastRest + PLANTED)]])

plant(free-trusts-the-position "suballocator" any arena/suballocator.hpp
      [[block->status == Status::Used;]] [[(PLANTED || block->status == Status::Used);]])

plant(length-rounded-down "suballocator" any arena/suballocator.hpp
      [[align_up(setup.length, kGranule)]] [[(PLANTED ? align_down(setup.length, kGranule) : ORIGINAL)]])

plant(reports-length-as-asked "salami pool" wrong-capacity arena/arena.hpp
      [[return length_ = length;]]
      [[length_ = length; return PLANTED && setup.length != 0 ? setup.length : length;]])

plant(resize-forgets-header "buddy salami" any arena/arena.hpp
      [[request <= usable_size(payload)]] [[ORIGINAL + (PLANTED ? kHeader : 0)]])

plant(last-slice-refused "salami" wrong-null arena/salami.hpp
      [[need > length() - cut_]] [[need + PLANTED > length() - cut_]])

plant(full-block-refused "pool" wrong-null arena/pool.hpp
      [[kHeader + request > basic_block()]] [[kHeader + request + PLANTED > basic_block()]])

plant(merges-only-once "buddy fibonacci" missed-merge arena/buddy.hpp
      [[merge(block, buddy) : merge(buddy, block);]] [[ORIGINAL if (PLANTED) break;]])

plant(merges-with-split-buddy "buddy fibonacci" any arena/buddy.hpp
      [[buddy->order == place->order]] [[(PLANTED || ORIGINAL)]])

plant(exact-half-not-split "buddy fibonacci" wrong-split arena/buddy.hpp
      [[size_of(order - 1) >= need]] [[ORIGINAL + PLANTED]])

plant(inheritance-not-restored "fibonacci" any arena/splitting.hpp
      [[lower->inherited = upper->inherited;]] [[if (!PLANTED) ORIGINAL]])
