#include "allocators/arena/buddy.hpp"
#include "allocators/arena/pool.hpp"
#include "allocators/arena/salami.hpp"
#include "allocators/arena/suballocator.hpp"
#include "allocators/subjects/describe.hpp"

namespace heapvet {
namespace {

Specification in_an_arena(Bytes alignment, std::vector<Setup> setups, std::vector<Bytes> sizes) {
  Specification specification = layer_specification(std::move(setups), std::move(sizes));
  specification.alignment = alignment;
  specification.fixed_arena = true;
  return specification;
}

/// Arenas of 16, 13, 27 and 32 basic blocks, and requests that fill blocks exactly.
Specification in_basic_blocks() {
  return in_an_arena(16, {{}, {512, 32}, {416, 32}, {1700, 64}, {4096, 128}},
                     {16, 48, 80, 112, 144, 240, 368, 496, 624, 1008});
}

}  // namespace

Variant suballocator_variant() {
  // 4056 leaves the least rest that is split off the default region, and 4088 fills it.
  Specification specification =
      in_an_arena(4, {{}, {5001, 0}, {10000, 0}}, {4, 16, 24, 56, 100, 1016, 2040, 4056, 4088});
  demand(specification, Op::FreeAgain, Trigger::DoubleFree);
  demand(specification, Op::FreeInside, Trigger::InteriorFree);
  specification.bad_free = BadFree::Refused;
  specification.bad_free_message = Suballocator::kBadFreeMessage;
  return describe<Suballocator>("best fit in one region, with a sorted array of free chunks",
                                std::move(specification));
}

Variant salami_variant() {
  Specification specification = in_basic_blocks();
  specification.reuses_memory = false;
  return describe<Salami>("cuts each request off an arena, and never frees",
                          std::move(specification));
}

Variant pool_variant() { return describe<Pool>("one list of equal blocks", in_basic_blocks()); }

Variant buddy_variant() { return describe<Buddy>("the binary buddy system", in_basic_blocks()); }

Variant fibonacci_variant() {
  return describe<Fibonacci>("the Fibonacci buddy system", in_basic_blocks());
}

}  // namespace heapvet
