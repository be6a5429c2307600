// The driver's half of labs/abi.h, but for the accesses.

#include <cstring>

#include "driver/watch/watch.hpp"
#include "harness/guard/guard.hpp"
#include "invariants/contract/rules.hpp"
#include "labs/abi.h"

namespace heapvet {
namespace {

SimulatedOs& asked_os() {
  if (watch.recorder && guard.active()) watch.recorder({.is_request = true});
  return *watch.os;
}

}  // namespace

extern "C" {

void* heapvet_os_move_break(ptrdiff_t bytes) {
  return (bytes != 0 ? asked_os() : *watch.os).move_break(bytes);
}
void* heapvet_os_break_start() { return pointer_to(watch.os->break_start()); }
void* heapvet_os_map(size_t bytes) { return asked_os().map(bytes); }

int heapvet_os_unmap(void* start, size_t bytes) {
  if (bytes == 0 || address_of(start) % OwnershipMap::kPage != 0) return -1;
  watch.os->unmap(start, bytes);
  return 0;
}

void heapvet_os_protect(void* start, size_t bytes, int usable) {
  watch.os->protect({address_of(start), bytes}, usable != 0);
}

void* heapvet_os_borrow(size_t bytes) { return asked_os().borrow(bytes); }
size_t heapvet_os_borrowed_size(const void* start) {
  return watch.os->borrowed_size(address_of(start)).value_or(SIZE_MAX);
}
void heapvet_os_give_back(void* start) { watch.os->give_back(start); }

int heapvet_readable(const void* start, size_t bytes) {
  return watch.os->granted({address_of(start), bytes}) ? 1 : 0;
}

void heapvet_output(const char* text, size_t length) { guard.print({text, length}); }

void heapvet_tier(const char* name) {
  constexpr std::size_t kMostTiers = 32;
  if (watch.tiers.size() < kMostTiers) watch.tiers.emplace(name, strnlen(name, 64));
}

void heapvet_exit(int status) { guard.exit(status); }

void heapvet_report(const char* rule, const char* message) {
  const Rule* const named = rule_named(rule);
  guard.report(named != nullptr ? *named : contract::kAssertion, {message, strnlen(message, 400)});
}

}  // extern "C"
}  // namespace heapvet
