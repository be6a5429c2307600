# Fenced chunks and the collector.

plant(right-neighbour-stays-listed "fenced-basic fenced-tagged" any fenced/fenced_heap.hpp
      [[if (right != nullptr) lists_.remove(right);]] [[if (!PLANTED) ORIGINAL]])

plant(least-rest-stays-with-user "fenced-basic segregated" wrong-split fenced/fenced_heap.hpp
      [[rest < Block::kSmallest]] [[ORIGINAL + PLANTED]])

plant(neighbour-scan-stops-early "fenced-basic" any fenced/headers.hpp
      [[found.left != nullptr && found.right != nullptr]] [[found.left != nullptr && (PLANTED || found.right != nullptr)]])

plant(left-size-stale-when-used "fenced-tagged" any fenced/headers.hpp
      [[after<Block>(this, size)->left_size = size;]]
      [[if (!PLANTED || state != FencedState::Used) ORIGINAL]])

plant(chunk-leaves-out-fenceposts "fenced-tagged" any fenced/chunks.hpp
      [[(need + kOverhead + unit_ - 1)]] [[(need + (PLANTED ? 0 : kOverhead) + unit_ - 1)]])

plant(rest-stays-on-old-list "segregated" any fenced/free_lists.hpp
      [[size_class != class_of(block->size())]] [[ORIGINAL && !(PLANTED && heir == block)]])

plant(class-bit-never-cleared "segregated" any fenced/free_lists.hpp
      [[if (lists_[size_class].empty()) occupied_]] [[if (lists_[size_class].empty() && !PLANTED) occupied_]])

plant(last-list-takes-first-fit "segregated" any fenced/free_lists.hpp
      [[BestFit::choose(lists_[kLast], need)]]
      [[PLANTED ? FirstFit::choose(lists_[kLast], need) : ORIGINAL]])

plant(interior-pointers-ignored "collected" any fenced/collector.hpp
      [[block->flip_mark();
      block->left_size = address_of(unscanned_);]]
      [[if (PLANTED && pointer_to<Word>(at)->get() != after(block, Block::kHeader)) continue; ORIGINAL]])

plant(first-word-not-scanned "collected" any fenced/collector.hpp
      [[scan(after(block, Block::kHeader), ]] [[scan(after(block, Block::kHeader + PLANTED), ]])

plant(sweep-leaves-left-size "collected" any fenced/collector.hpp
      [[block->left_size = left->size();]] [[if (!PLANTED) ORIGINAL]])

plant(sweep-skips-after-a-hole "collected" any fenced/collector.hpp
      [[} else if (!Base::is_free(block)) {]]
      [[} else if (!Base::is_free(block) && !(PLANTED && Base::is_free(left))) {]])
