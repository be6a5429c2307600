#pragma once

#include <algorithm>
#include <bit>
#include <cerrno>
#include <concepts>
#include <cstring>
#include <optional>

#include "allocators/parts/arithmetic.hpp"
#include "allocators/parts/expect.hpp"
#include "allocators/parts/poison.hpp"
#include "invariants/heap/check.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// What a heap provides. Its requests are between 1 and `kLargestRequest`, so its arithmetic cannot
/// overflow, and its payloads are live.
template <class H>
concept Heap = std::constructible_from<H, MemorySource&> &&
               requires(H heap, Setup setup, void* payload, std::size_t bytes, HeapWalker& walker) {
                 { H::kLargestRequest } -> std::convertible_to<std::size_t>;
                 { H::kHeader } -> std::convertible_to<std::size_t>;  // Just before every payload.
                 { H::kLeastFront } -> std::convertible_to<std::size_t>;  // For `drop_front`.
                 { heap.granule() } -> std::same_as<std::size_t>;  // Every payload's alignment.
                 { heap.init(setup) } -> std::same_as<std::optional<std::size_t>>;
                 heap.release();
                 { heap.allocate(bytes) } -> std::same_as<void*>;
                 heap.deallocate(payload);
                 { heap.usable_size(payload) } -> std::same_as<std::size_t>;
                 { heap.resize(payload, bytes) } -> std::same_as<bool>;  // In place, or not at all.
                 heap.drop_front(payload, bytes);  // The payload now starts so much later.
                 heap.show(walker);
               };

/// A heap that can tell its own pointers from others, which are then ignored.
template <class H>
concept KnowsItsPayloads = requires(H heap, void* pointer) {
  { heap.owns(pointer) } -> std::same_as<bool>;
};

/// A heap that objects to those others, and to NULL.
template <class H>
concept RefusesBadFrees = KnowsItsPayloads<H> && requires(H heap) { heap.refuse_free(); };

/// A heap whose collector reads whole payloads, which must therefore hold no old pointers.
template <class H>
concept NeedsCleanPayloads = H::kNeedsCleanPayloads;

/// The C interface, over any heap. It deals once with what every heap would otherwise repeat: NULL,
/// zero and huge sizes, errno, calloc, moving a block in realloc, alignment, and poisoning under
/// AddressSanitizer. The heap is a template parameter, so none of this costs a virtual call.
///
/// It has no destructor, so that it can outlive `main` as a process's malloc: `release` gives the
/// memory back.
template <Heap H>
class Allocator {
 public:
  explicit Allocator(MemorySource& source) : source_(source), heap_(source) {}
  Allocator(const Allocator&) = delete;
  Allocator& operator=(const Allocator&) = delete;

  /// The bytes made available (0 for a heap that grows), or nothing if it failed.
  std::optional<std::size_t> init(const Setup& setup = {}) {
    release();
    const auto available = heap_.init(setup);
    if (available) largest_request_ = H::kLargestRequest;
    return available;
  }

  void release() {
    heap_.release();
    largest_request_ = 0;
  }

  void* malloc(std::size_t request) {
    if (request == 0) return nullptr;
    void* payload = request <= largest_request_ ? heap_.allocate(request) : nullptr;
    return payload != nullptr ? hand_out(payload, request) : fail(ENOMEM);
  }

  /// False if the heap refused the pointer.
  bool free(void* payload) {
    if (!is_payload(payload)) return turn_away();
    if constexpr (kPoisons) poison(payload, heap_.usable_size(payload));
    heap_.deallocate(payload);
    return true;
  }

  void* calloc(std::size_t count, std::size_t size) {
    std::size_t request = 0;
    if (__builtin_mul_overflow(count, size, &request)) return fail(ENOMEM);
    void* payload = malloc(request);
    return payload != nullptr ? std::memset(payload, 0, request) : nullptr;
  }

  void* realloc(void* payload, std::size_t request) {
    if (payload == nullptr) return malloc(request);
    if (request == 0 || !is_payload(payload)) {
      free(payload);
      return nullptr;
    }
    if (request > largest_request_) return fail(ENOMEM);

    const std::size_t old_size = heap_.usable_size(payload);
    const std::size_t kept = std::min(old_size, request);
    if (heap_.resize(payload, request)) {
      poison(payload, old_size);
      return hand_out(payload, request, kept);
    }
    void* moved = malloc(request);
    if (moved == nullptr) return nullptr;
    unpoison(payload, kept);
    std::memcpy(moved, payload, kept);
    poison(payload, old_size);
    heap_.deallocate(payload);
    return moved;
  }

  // [            request + alignment + least front           ]
  // [ dropped front ][ request ][ given back, if the heap can ]
  void* aligned(std::size_t alignment, std::size_t request) {
    if (!std::has_single_bit(alignment)) return fail(EINVAL);
    if (alignment <= heap_.granule() || request == 0) return malloc(request);
    std::size_t padded = 0;
    if (__builtin_add_overflow(request, alignment + H::kLeastFront, &padded) ||
        padded > largest_request_) {
      return fail(ENOMEM);
    }
    void* payload = heap_.allocate(padded);
    if (payload == nullptr) return fail(ENOMEM);
    if (const Address start = address_of(payload); start % alignment != 0) {
      const std::size_t front = align_up(start + H::kLeastFront, alignment) - start;
      heap_.drop_front(payload, front);
      payload = after(payload, front);
    }
    heap_.resize(payload, request);
    return hand_out(payload, request);
  }

  /// The request with its slack, which the caller may use from now on.
  std::size_t usable_size(void* payload) {
    if (!is_payload(payload)) return 0;
    const std::size_t size = heap_.usable_size(payload);
    unpoison(payload, size);
    return size;
  }

  /// Describes the heap in an empty view. Safe however corrupt the heap is.
  void view(HeapView& empty) const {
    HeapWalker walker(empty, source_);
    heap_.show(walker);
  }

  HeapView view() const {
    HeapView result;
    view(result);
    return result;
  }

  /// The first structural rule that the heap breaks.
  Judgement check() const { return check_heap(view()); }

  /// For what only some heaps offer: a walk, a collector, a handler.
  H& heap() { return heap_; }

 private:
  static void* fail(int error) {
    errno = error;
    return nullptr;
  }

  bool is_payload(void* pointer) const {
    if constexpr (KnowsItsPayloads<H>) {
      return heap_.owns(pointer);
    } else {
      return pointer != nullptr;
    }
  }

  bool turn_away() {
    if constexpr (RefusesBadFrees<H>) heap_.refuse_free();
    return !RefusesBadFrees<H>;
  }

  /// Opens the request to the user, whose first `kept` bytes are already theirs.
  void* hand_out(void* payload, [[maybe_unused]] std::size_t request,
                 [[maybe_unused]] std::size_t kept = 0) {
    HEAPVET_EXPECT(kept <= request && request <= heap_.usable_size(payload));
    if constexpr (NeedsCleanPayloads<H>) {
      const std::size_t size = heap_.usable_size(payload);
      unpoison(payload, size);
      std::memset(after(payload, kept), 0, size - kept);
    }
    if constexpr (kPoisons) {
      poison(before(payload, H::kHeader), H::kHeader + heap_.usable_size(payload));
      unpoison(payload, request);
    }
    return payload;
  }

  const MemorySource& source_;
  std::size_t largest_request_ = 0;  ///< Zero until `init`, so that every allocation fails.
  H heap_;
};

}  // namespace heapvet
