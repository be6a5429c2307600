#include "host/preload/native/private_heap.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <utility>

namespace heapvet::private_heap {
namespace {

// One reservation, cut into blocks whose sizes are powers of two:  [ padding | Prefix | payload ]
constexpr std::size_t kReservation = std::size_t{1} << (sizeof(void*) == 8 ? 35U : 27U);

struct alignas(16) Prefix {
  std::size_t size;
  std::uint32_t offset;  ///< Of the payload in its block.
  std::uint32_t order;
};

struct IdleBlock {
  IdleBlock* next;
};

std::atomic<char*> reservation = nullptr;
std::size_t reserved_used = 0;
std::array<IdleBlock*, 64> idle_blocks = {};

char* cut_block(std::size_t bytes) {
  if (reservation == nullptr) {
    void* start = mmap(nullptr, kReservation, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED) return nullptr;
    reservation = static_cast<char*>(start);
  }
  if (bytes > kReservation - reserved_used) return nullptr;
  return reservation + std::exchange(reserved_used, reserved_used + bytes);
}

const Prefix& prefix_of(const void* payload) { return static_cast<const Prefix*>(payload)[-1]; }

}  // namespace

void* allocate(std::size_t size, std::size_t alignment) {
  if (size > kReservation || alignment > kReservation / 16) return nullptr;
  alignment = std::max(alignment, sizeof(Prefix));
  const auto order = static_cast<std::uint32_t>(std::bit_width(size + alignment));
  char* block = reinterpret_cast<char*>(idle_blocks[order]);
  if (block != nullptr) {
    idle_blocks[order] = idle_blocks[order]->next;
  } else {
    block = cut_block(std::size_t{1} << order);
  }
  if (block == nullptr) return nullptr;
  const std::size_t offset = alignment - reinterpret_cast<std::uintptr_t>(block) % alignment;
  reinterpret_cast<Prefix*>(block + offset)[-1] = {size, static_cast<std::uint32_t>(offset), order};
  return block + offset;
}

void release(void* payload) {
  if (payload == nullptr) return;
  const Prefix prefix = prefix_of(payload);
  auto* block = reinterpret_cast<IdleBlock*>(static_cast<char*>(payload) - prefix.offset);
  block->next = std::exchange(idle_blocks[prefix.order], block);
}

bool owns(const void* payload) {
  const auto start = reinterpret_cast<std::uintptr_t>(reservation.load());
  return start != 0 && reinterpret_cast<std::uintptr_t>(payload) - start < kReservation;
}

std::size_t size_of(const void* payload) { return prefix_of(payload).size; }

}  // namespace heapvet::private_heap
