// What the compiler's instrumentation calls, in place of a sanitizer's runtime.

#include "harness/guard/guard.hpp"
#include "host/driver/watch/watch.hpp"
#include "host/machine/machine.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

template <class Word>
[[gnu::always_inline]] inline void on_word_access(Address address, bool is_store) {
  ++meter.steps;
  meter.last_access = address;
  const OwnershipMap& heap = *watch.quick_heap;
  if (heap.window().contains(address)) [[likely]] {
    if (heap.allocator_has<Word>(address)) [[likely]]
      return;
  } else if (const OwnershipMap& statics = *watch.quick_statics;
             statics.window().contains(address)) {
    if (statics.allocator_has<Word>(address)) [[likely]]
      return;
  }
  judge_access({{address, sizeof(Word)}, is_store});
}

/// Endless recursion is stopped here, within the stack's 8 MiB. Its real end could come inside the
/// driver's own code, which a jump back to the Runner would leave half done.
const Address stack_floor = []() noexcept { return stack_pointer() - (Bytes{7} << 20U); }();

[[gnu::noinline, gnu::cold]] void report_hang() { guard.report(contract::kHang, ""); }
[[gnu::noinline, gnu::cold]] void report_overflow() {
  guard.report(contract::kCrash, "the allocator overflowed the stack");
}

/// A global variable, as Clang and GCC both describe it.
struct GuardedGlobal {
  std::uintptr_t start;
  std::uintptr_t size;
  std::uintptr_t size_with_red_zone;
  std::array<std::uintptr_t, 5> unused;
};

}  // namespace

#define HEAPVET_ACCESS_CALLBACKS(bytes, Word)                  \
  void __asan_load##bytes##_noabort(std::uintptr_t address) {  \
    on_word_access<Word>(address, false);                      \
  }                                                            \
  void __asan_store##bytes##_noabort(std::uintptr_t address) { \
    on_word_access<Word>(address, true);                       \
  }

void on_range_access(Address start, Bytes size, bool is_store) {
  if (size == 0) return;
  meter.last_access = start;
  judge_access({{start, size}, is_store});
  ++meter.steps;
  meter.charge_touch(size);
}

extern "C" {

HEAPVET_ACCESS_CALLBACKS(1, std::uint8_t)
HEAPVET_ACCESS_CALLBACKS(2, std::uint16_t)
HEAPVET_ACCESS_CALLBACKS(4, std::uint32_t)
HEAPVET_ACCESS_CALLBACKS(8, std::uint64_t)

void __asan_load16_noabort(std::uintptr_t address) { on_range_access(address, 16, false); }
void __asan_store16_noabort(std::uintptr_t address) { on_range_access(address, 16, true); }
void __asan_loadN_noabort(std::uintptr_t address, std::size_t size) {
  on_range_access(address, size, false);
}
void __asan_storeN_noabort(std::uintptr_t address, std::size_t size) {
  on_range_access(address, size, true);
}

void __wrap___sanitizer_cov_trace_pc() {
  const Address offset =
      (address_of(__builtin_return_address(0)) - watch.code.start) & watch.stamp_mask;
  std::uint64_t& stamp = watch.stamps[static_cast<std::size_t>(offset / kCodePerStamp)];
  // Without a branch, which would be mispredicted in every loop of the subject's.
  const std::uint64_t is_first = std::exchange(stamp, guard.calls()) != guard.calls() ? 1 : 0;
  meter.path += is_first * offset * offset;
  if (++meter.steps > meter.limit) return report_hang();
  if (stack_pointer() < stack_floor) return report_overflow();
}

// The constructors run before every trace, but the red zones need marking only once.
void __asan_register_globals(const GuardedGlobal* globals, std::size_t count) {
  static std::set<const GuardedGlobal*> marked;
  if (watch.os == nullptr || !marked.insert(globals).second) return;
  OwnershipMap& statics = watch.os->statics();
  for (const GuardedGlobal& global : std::span(globals, count)) {
    const Extent red_zone{global.start + global.size, global.size_with_red_zone - global.size};
    if (statics.window().contains(global.start) && statics.window().contains(red_zone.end() - 1)) {
      statics.assign(red_zone, Owner::Nobody);
    }
  }
}

// These concern shadow memory, which the driver does not have.
void __asan_unregister_globals(const GuardedGlobal* /*globals*/, std::size_t /*count*/) {}
void __asan_handle_no_return() {}
void __asan_before_dynamic_init(const char* /*module*/) {}
void __asan_after_dynamic_init() {}

}  // extern "C"

}  // namespace heapvet
