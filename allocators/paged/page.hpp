#pragma once

#include <bit>
#include <string>

#include "allocators/parts/arithmetic.hpp"
#include "allocators/parts/field.hpp"
#include "invariants/heap/rules.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// A page of equal objects, or the mapping of one large object. The objects have no headers.
///
///     | header 48 | object | object | object | never used ... | padding |
///     ^ a multiple of 4096
class Page {
  struct FreeObject {
    Field<FreeObject*> next;
  };

 public:
  static constexpr std::size_t kHeader = 48;
  static constexpr std::size_t kLargestSmallObject = 1024;

  Field<Page*> next;
  Field<Page*> previous;

  /// The size of the mapping that holds objects of this size.
  static std::size_t length_for(std::size_t object_size) {
    return align_up(kHeader + object_size, kPageSize);
  }

  /// Masks the byte before the payload, since a large aligned payload may begin a page itself.
  static Page* of(const void* payload) { return header_before(payload)->home_; }

  /// Lets `of` find this page from a pointer far inside its large object.
  void add_signpost(const void* payload) { header_before(payload)->home_ = this; }

  void init(std::size_t object_size) {
    home_ = this;
    object_size_ = object_size;
    freed_ = nullptr;
    ever_used_ = 0;
    free_objects_ = capacity();
  }

  std::size_t object_size() const { return object_size_; }
  std::size_t length() const { return length_for(object_size_); }
  bool is_large() const { return object_size_ > kLargestSmallObject; }
  bool is_full() const { return free_objects_ == 0; }
  bool is_empty() const { return free_objects_ == capacity(); }

  /// How far a pointer is from the start of its object.
  std::size_t offset_in_object(const void* pointer) const {
    const std::size_t offset = bytes_between(object(0), pointer);
    return is_large() ? offset : offset & (object_size_ - 1);
  }

  /// Objects join the free list only when they are freed, so a new page costs constant time.
  void* take() {
    free_objects_ = free_objects_ - 1;
    if (FreeObject* freed = freed_) {
      freed_ = freed->next;
      return freed;
    }
    ever_used_ = ever_used_ + 1;
    return object(ever_used_ - 1);
  }

  void put_back(void* payload) {
    auto* freed = before<FreeObject>(payload, offset_in_object(payload));
    freed->next = freed_;
    freed_ = freed;
    free_objects_ = free_objects_ + 1;
  }

  void show(HeapWalker& walker) const {
    if (!header_makes_sense()) {
      return walker.stop(heap_rule::kPageHeader, {address_of(this), kHeader},
                         "a page's header describes no possible page of objects of " +
                             std::to_string(object_size()) + " bytes");
    }
    if (!walker.begin_region({address_of(this), length()})) return;
    HeapView& view = walker.view();
    view.regions.back().page = PageHeader{object_size_, free_objects_};
    walker.add_fence(kHeader);
    const std::size_t first = view.blocks.size();
    for (std::size_t n = 0; n < ever_used_; ++n) walker.add_block(object_size_, BlockState::Used);
    if (const std::size_t never_used = capacity() - ever_used_; never_used != 0) {
      walker.add_block(never_used * object_size_, BlockState::Free)->untouched = true;
    }
    if (walker.at_block(1)) walker.add_fence(address_of(this) + length() - walker.cursor());

    // Only the list knows which objects are free.
    if (freed_ != nullptr) walker.begin_list("freed objects");
    for (const FreeObject* freed = freed_; freed != nullptr; freed = freed->next) {
      if (!walker.add_member(address_of(freed), sizeof(FreeObject))) break;
      const std::size_t n = bytes_between(object(0), freed) / object_size_;
      if (n < ever_used_) view.blocks[first + n].state = BlockState::Free;
    }
  }

 private:
  static Page* header_before(const void* payload) {
    return pointer_to<Page>(align_down(address_of(payload) - 1, kPageSize));
  }

  void* object(std::size_t n) const { return after(this, kHeader + n * object_size_); }

  std::uint32_t capacity() const {
    return is_large() ? 1 : std::uint32_t{kPageSize - kHeader} >> std::countr_zero(object_size());
  }

  bool header_makes_sense() const {
    const std::size_t size = object_size_;
    const bool possible = is_large() ? length() > size && length() == kHeader + size
                                     : size >= sizeof(FreeObject) && std::has_single_bit(size);
    return possible && home_ == this && ever_used_ <= capacity();
  }

  Field<Page*> home_;
  Field<std::size_t> object_size_;
  Field<FreeObject*> freed_;
  Field<std::uint32_t> ever_used_;
  Field<std::uint32_t> free_objects_;
};

static_assert(sizeof(Page) == Page::kHeader);

}  // namespace heapvet
