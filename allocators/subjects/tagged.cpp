#include "allocators/subjects/describe.hpp"
#include "allocators/tagged/heaps.hpp"

namespace heapvet {
namespace {

Specification on_the_break(std::vector<Setup> setups, std::vector<Bytes> sizes) {
  Specification specification = layer_specification(std::move(setups), std::move(sizes));
  demand(specification, Op::MoveBreak, Trigger::ForeignBreak);
  return specification;
}

/// 4040 is the most that one step serves, and 4056 fills the first block.
Specification boundary_tags() {
  return on_the_break({{}, {64, 0}, {256, 0}, {128, 16}}, {8, 16, 24, 40, 88, 216, 4040, 4056});
}

}  // namespace

Variant implicit_variant() {
  return describe<Implicit>("boundary tags, first fit over all blocks", boundary_tags());
}

Variant explicit_first_variant() {
  return describe<ExplicitFirst>("boundary tags, first fit over a LIFO list", boundary_tags());
}

Variant explicit_next_variant() {
  return describe<ExplicitNext>("boundary tags, next fit over a LIFO list", boundary_tags());
}

Variant explicit_second_variant() {
  return describe<ExplicitSecond>("boundary tags, second fit over a LIFO list", boundary_tags());
}

Variant explicit_best_variant() {
  return describe<ExplicitBest>("boundary tags, best fit over a LIFO list", boundary_tags());
}

Variant tlsf_variant() {
  // Classes stop being exact at blocks of 1024 bytes.
  Specification specification = on_the_break(
      {{}, {64, 0}, {512, 0}, {4096, 0}}, {24, 40, 56, 488, 504, 1016, 1032, 1048, 2040, 131032});
  specification.alignment = 16;
  return describe<Tlsf>("two-level segregated fit, in constant time", std::move(specification));
}

}  // namespace heapvet
