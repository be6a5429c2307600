# In the layer and the parts that all variants share.

plant(calloc-overflow-wraps "salami" any allocator.hpp
      [[__builtin_mul_overflow(count, size, &request)]] [[ORIGINAL && !PLANTED]])

plant(realloc-drops-last-byte "implicit" realloc-lost-data allocator.hpp
      [[std::memcpy(moved, payload, kept);]] [[std::memcpy(moved, payload, kept - PLANTED);]])

plant(failed-realloc-frees "pool" any allocator.hpp
      [[if (moved == nullptr) return nullptr;]]
      [[if (moved == nullptr && PLANTED) heap_.deallocate(payload); ORIGINAL]])

plant(removal-leaves-back-link "explicit-first pool" any parts/list.hpp
      [[if (next != nullptr) next->previous = previous;]] [[if (!PLANTED) ORIGINAL]])

plant(first-fit-skips-exact "implicit explicit-first" any parts/fits.hpp
      [[candidates.find_if([&](auto* block) { return block->size() >= need; });]]
      [[candidates.find_if([&](auto* block) { return block->size() >= need + PLANTED; });]])

plant(second-fit-takes-last "explicit-second" wrong-placement parts/fits.hpp
      [[return is_second;]] [[return is_second && !PLANTED;]])

plant(second-fit-has-no-fallback "explicit-second" any parts/fits.hpp
      [[chosen = block;]] [[ORIGINAL if (PLANTED && block->size() == need && !is_second) chosen = nullptr;]])

plant(best-fit-takes-first "explicit-best fenced-basic suballocator" not-best-fit parts/fits.hpp
      [[return size == need;]] [[return size == need || (PLANTED && best != nullptr);]])

plant(best-fit-tie-goes-to-last "explicit-best fenced-tagged" wrong-placement parts/fits.hpp
      [[size < best_size]] [[(ORIGINAL || (PLANTED && size == best_size))]])
