#include "allocators/fenced/heaps.hpp"
#include "allocators/subjects/describe.hpp"

namespace heapvet {
namespace {

/// The last list starts at 472. A 4 KiB chunk is filled by 4000 or 4016, or by two of 1984 or 2000.
Specification fenced_chunks() {
  return layer_specification({{}, {4096, 0}, {8192, 0}, {4096, 16}},
                             {8, 16, 24, 48, 464, 472, 1984, 2000, 4000, 4016});
}

}  // namespace

Variant fenced_basic_variant() {
  Specification specification = fenced_chunks();
  specification.fixed_arena = true;
  return describe<FencedBasic>("one fenced chunk, full headers, best fit over one list",
                               std::move(specification));
}

Variant fenced_tagged_variant() {
  return describe<FencedTagged>("fenced chunks, compact headers, merging in constant time",
                                fenced_chunks());
}

Variant segregated_variant() {
  return describe<Segregated>("fenced chunks with 59 lists by size", fenced_chunks());
}

Variant collected_variant() {
  Specification specification = fenced_chunks();
  specification.operations.insert({Op::Root, Op::Unroot, Op::Link, Op::Collect});
  return describe<Collected>("segregated, with a conservative mark-and-sweep collector",
                             std::move(specification));
}

}  // namespace heapvet
