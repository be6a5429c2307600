#pragma once

#include <cstddef>

/// Memory for heapvet's own needs, kept apart from the heap that is being measured.
/// It needs no constructor, since malloc may be called before any has run. The caller locks.
namespace heapvet::private_heap {

/// Null if there is no room.
void* allocate(std::size_t size, std::size_t alignment = 16);
void release(void* payload);

bool owns(const void* payload);
std::size_t size_of(const void* payload);

}  // namespace heapvet::private_heap
