#include "host/preload/native/counted_os.hpp"

namespace heapvet {
namespace {

Bytes in_whole_pages(Bytes bytes) {
  constexpr Bytes kPage = 4096;
  return std::max(bytes, (bytes + kPage - 1) / kPage * kPage);
}

}  // namespace

void* CountedOs::move_break(std::ptrdiff_t bytes) {
  if (bytes == 0) return os_.move_break(0);
  if (!allows(bytes > 0 ? static_cast<Bytes>(bytes) : 0)) return nullptr;
  // A lowering wraps, and subtracts.
  return hold(os_.move_break(bytes), static_cast<Bytes>(bytes));
}

void* CountedOs::map(std::size_t bytes) {
  return allows(in_whole_pages(bytes)) ? hold(os_.map(bytes), in_whole_pages(bytes)) : nullptr;
}

void CountedOs::unmap(void* start, std::size_t bytes) {
  ++calls_;
  held_ -= std::min(held_, in_whole_pages(bytes));
  os_.unmap(start, bytes);
}

void* CountedOs::borrow(std::size_t bytes) {
  void* start = allows(bytes) ? hold(os_.borrow(bytes), bytes) : nullptr;
  if (start != nullptr) borrowed_[start] = bytes;
  return start;
}

void CountedOs::give_back(void* start) {
  const auto entry = borrowed_.extract(start);
  if (entry.empty()) return;
  ++calls_;
  held_ -= std::min(held_, entry.mapped());
  os_.give_back(start);
}

std::optional<Bytes> CountedOs::borrowed_size(const void* start) const {
  const auto found = borrowed_.find(start);
  return found == borrowed_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace heapvet
