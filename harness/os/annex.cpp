#include "harness/os/annex.hpp"

#include <sys/mman.h>

#include <algorithm>

namespace heapvet {
namespace {

/// An annex is two of these, and starts on one.
constexpr Bytes kAnnexUnit = sizeof(void*) == 8 ? Bytes{4} << 30U : Bytes{64} << 20U;
/// Kernels keep the lowest addresses from every process.
constexpr Address kLowestAnnex = Bytes{64} << 10U;

Extent annex_around(Address address) {
  const Address unit = address / kAnnexUnit * kAnnexUnit;
  const Address start = std::max(unit, kLowestAnnex);
  return {start, unit + 2 * kAnnexUnit - start};
}

}  // namespace

bool Annex::cover(Extent pages) {
  const Extent window = pinned_ ? owners_.window() : annex_around(pages.start);
  if (!window.contains(pages.start) || pages.size > window.end() - pages.start) return false;
  if (window.start != owners_.window().start) {
    give_up();
    const auto size = static_cast<std::size_t>(window.size);
    // A hint, since an emulator may not know MAP_FIXED_NOREPLACE.
    void* const start = mmap(pointer_to(window.start), size, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (address_of(start) != window.start) {
      if (start != MAP_FAILED) munmap(start, size);
      return false;
    }
    owners_ = OwnershipMap(window);
  }
  pinned_ = true;
  return true;
}

void Annex::give_up() {
  const Extent window = owners_.window();
  if (window.size == 0) return;
  munmap(pointer_to(window.start), static_cast<std::size_t>(window.size));
  owners_ = OwnershipMap();
}

}  // namespace heapvet
