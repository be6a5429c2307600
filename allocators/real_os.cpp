#include "allocators/real_os.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "allocators/parts/arithmetic.hpp"

// Weak, because this file is built once for programs with AddressSanitizer and without.
extern "C" [[gnu::weak]] void __asan_unpoison_memory_region(const volatile void*, std::size_t);

namespace heapvet {
namespace {

constexpr int kAnonymous = MAP_PRIVATE | MAP_ANONYMOUS;
constexpr std::size_t kHugePage = 2 * kMiB;

std::size_t whole_pages(std::size_t bytes) {
  static const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return align_up(bytes, page);
}

/// Poison would outlive the mapping, and surprise the next user of these addresses.
void forget_poison(Address start, Bytes size) {
  if (__asan_unpoison_memory_region != nullptr) {
    __asan_unpoison_memory_region(pointer_to(start), size);
  }
}

}  // namespace

RealOs::~RealOs() {
  while (!mappings_.empty()) give_back(pointer_to(mappings_.begin()->first));
  if (reserved_ != 0) {
    forget_poison(break_start_, break_size_);
    munmap(pointer_to(break_start_), reserved_);
  }
}

bool RealOs::reserve_break() {
  const int fixed = break_start_ != 0 ? MAP_FIXED_NOREPLACE : 0;
  for (std::size_t size = 64 * kGiB; reserved_ == 0 && size >= kMiB; size /= 2) {
    void* start =
        mmap(pointer_to(break_start_), size, PROT_NONE, kAnonymous | MAP_NORESERVE | fixed, -1, 0);
    if (start == MAP_FAILED) continue;
    break_start_ = address_of(start);
    reserved_ = size;
  }
  return reserved_ != 0;
}

Address RealOs::accessible_end(Bytes break_size) const {
  if (!huge_pages_ || break_size == 0) return break_start_ + whole_pages(break_size);
  return std::min(align_up(break_start_ + break_size, kHugePage), break_start_ + reserved_);
}

void RealOs::advise(Address start, Bytes size) const {
  if (huge_pages_ && size >= kHugePage) madvise(pointer_to(start), size, MADV_HUGEPAGE);
}

void* RealOs::move_break(std::ptrdiff_t bytes) {
  const Bytes new_size = break_size_ + static_cast<Bytes>(bytes);  // Wraps if lowered too far.
  if (!reserve_break() || new_size > reserved_) return nullptr;

  const Address old_end = accessible_end(break_size_);
  const Address new_end = accessible_end(new_size);
  if (new_end > old_end &&
      mprotect(pointer_to(old_end), new_end - old_end, PROT_READ | PROT_WRITE) != 0) {
    return nullptr;
  }
  if (new_end < old_end && mmap(pointer_to(new_end), old_end - new_end, PROT_NONE,
                                kAnonymous | MAP_NORESERVE | MAP_FIXED, -1, 0) == MAP_FAILED) {
    return nullptr;
  }
  if (new_end > old_end) advise(old_end, new_end - old_end);
  if (new_size < break_size_) forget_poison(break_start_ + new_size, break_size_ - new_size);
  return pointer_to(break_start_ + std::exchange(break_size_, new_size));
}

void* RealOs::map(std::size_t bytes) { return map_with(0, 0, bytes); }

void* RealOs::reserve(Address start, std::size_t bytes) {
  return map_with(MAP_NORESERVE | (start != 0 ? MAP_FIXED_NOREPLACE : 0), start, bytes);
}

void* RealOs::map_with(int flags, Address place, std::size_t bytes) {
  void* start = mmap(pointer_to(place), bytes, PROT_READ | PROT_WRITE, kAnonymous | flags, -1, 0);
  if (start == MAP_FAILED) return nullptr;
  advise(address_of(start), bytes);
  mappings_[address_of(start)] = whole_pages(bytes);
  return start;
}

void RealOs::unmap(void* start, std::size_t bytes) {
  const Extent hole{address_of(start), whole_pages(bytes)};
  if (munmap(start, bytes) != 0) return;
  forget_poison(hole.start, hole.size);

  auto mapping = mappings_.upper_bound(hole.start);
  if (mapping != mappings_.begin()) --mapping;
  while (mapping != mappings_.end() && mapping->first < hole.end()) {
    const Extent old{mapping->first, mapping->second};
    mapping = old.end() > hole.start ? mappings_.erase(mapping) : std::next(mapping);
    if (old.start < hole.start && old.end() > hole.start) {
      mappings_[old.start] = hole.start - old.start;
    }
    if (old.end() > hole.end()) mappings_[hole.end()] = old.end() - hole.end();
  }
}

// Not from libc's malloc, which a heap may be standing in for.
void* RealOs::borrow(std::size_t bytes) { return map(std::max<std::size_t>(bytes, 1)); }

void RealOs::give_back(void* start) {
  const auto mapping = mappings_.find(address_of(start));
  if (mapping != mappings_.end()) unmap(start, mapping->second);
}

bool RealOs::granted(Extent bytes) const {
  if (bytes.end() < bytes.start) return false;
  if (bytes.start >= break_start_ && bytes.end() <= break_start_ + break_size_) return true;

  // Mappings that touch count as one.
  auto mapping = mappings_.upper_bound(bytes.start);
  if (mapping == mappings_.begin()) return false;
  Address covered = std::prev(mapping)->first + std::prev(mapping)->second;
  for (; covered < bytes.end() && mapping != mappings_.end() && mapping->first == covered;
       ++mapping) {
    covered += mapping->second;
  }
  return covered >= bytes.end();
}

std::vector<Extent> RealOs::grants() const {
  std::map<Address, Bytes> all = mappings_;
  if (break_size_ != 0) all[break_start_] = break_size_;
  std::vector<Extent> extents;
  extents.reserve(all.size());
  for (const auto& [start, size] : all) extents.push_back({start, size});
  return extents;
}

}  // namespace heapvet
