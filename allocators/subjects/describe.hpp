#pragma once

#include <memory>
#include <utility>

#include "allocators/allocator.hpp"
#include "allocators/subjects/registry.hpp"

namespace heapvet {

/// An allocator, as the Runner calls it.
template <Heap H>
class VariantSubject final : public Subject {
 public:
  explicit VariantSubject(MemorySource& source) : source_(source), allocator_(source) { adapt(); }

  void reset() override {
    std::construct_at(&allocator_, source_);
    adapt();
  }

  std::optional<Bytes> init(const Setup& setup) override { return allocator_.init(setup); }
  void release() override { allocator_.release(); }

  void* malloc(std::size_t size) override { return allocator_.malloc(size); }
  bool free(void* payload) override { return allocator_.free(payload); }
  void* realloc(void* payload, std::size_t size) override {
    return allocator_.realloc(payload, size);
  }
  void* calloc(std::size_t count, std::size_t size) override {
    return allocator_.calloc(count, size);
  }
  void* aligned(std::size_t alignment, std::size_t size) override {
    return allocator_.aligned(alignment, size);
  }
  void collect([[maybe_unused]] std::span<void* const> roots) override {
    if constexpr (requires(H heap) { heap.collect(roots); }) allocator_.heap().collect(roots);
  }

  bool view(HeapView& view) override {
    allocator_.view(view);
    return true;
  }
  std::optional<std::size_t> usable_size(void* payload) override {
    return allocator_.usable_size(payload);
  }

 private:
  /// A bad free is answered by the result of `free`, not by ending the process.
  void adapt() {
    if constexpr (RefusesBadFrees<H>) allocator_.heap().on_bad_free = [] {};
  }

  MemorySource& source_;
  Allocator<H> allocator_;
};

/// What the shared layer promises of every heap. `sizes` are the requests worth searching around.
inline Specification layer_specification(std::vector<Setup> setups, std::vector<Bytes> sizes) {
  Specification specification;
  specification.operations = {Op::Malloc, Op::Free,    Op::Realloc, Op::Calloc, Op::Aligned,
                              Op::Init,   Op::Release, Op::FailOs,  Op::Fill};
  for (const Trigger trigger : {Trigger::ZeroSize, Trigger::HugeSize, Trigger::CallocOverflow,
                                Trigger::FreeNull, Trigger::ReallocNull, Trigger::ReallocZero,
                                Trigger::OsRefusal, Trigger::SecondInit, Trigger::AfterRelease}) {
    specification.stances[trigger] = Stance::Required;
  }
  specification.setups = std::move(setups);
  specification.sizes = std::move(sizes);
  return specification;
}

/// Adds an unusual operation, and demands that it be handled.
inline void demand(Specification& specification, Op op, Trigger trigger) {
  specification.operations.insert(op);
  specification.stances[trigger] = Stance::Required;
}

/// The name comes from allocators/subjects/list.inc.
template <Heap H>
Variant describe(std::string_view summary, Specification specification) {
  if constexpr (KnowsItsPayloads<H>) demand(specification, Op::FreeForeign, Trigger::ForeignFree);
  return {.summary = summary,
          .specification = std::move(specification),
          .make = [](MemorySource& source) -> std::unique_ptr<Subject> {
            return std::make_unique<VariantSubject<H>>(source);
          }};
}

}  // namespace heapvet
