#include "host/module/host.hpp"

#include <cstdlib>
#include <cstring>
#include "invariants/contract/ownership_map.hpp"
#include "labs/abi.h"

namespace heapvet {
namespace {

constexpr std::size_t kLongestTier = 64;
constexpr std::size_t kLongestMessage = 400;

ModuleHost& host() { return *ModuleHost::current; }

}  // namespace

extern "C" {

void* heapvet_os_move_break(ptrdiff_t bytes) {
  return (bytes != 0 ? host().os_to_ask() : host().os()).move_break(bytes);
}
void* heapvet_os_break_start() { return host().break_start(); }
void* heapvet_os_map(size_t bytes) { return host().os_to_ask().map(bytes); }

int heapvet_os_unmap(void* start, size_t bytes) {
  if (bytes == 0 || address_of(start) % OwnershipMap::kPage != 0) return -1;
  host().unmap(start, bytes);
  return 0;
}

void* heapvet_os_reserve(void* start, size_t bytes) {
  return pointer_to(host().reserve({address_of(start), bytes}));
}
void* heapvet_os_commit(void* start, size_t bytes) {
  return host().commit({address_of(start), bytes}) ? start : nullptr;
}
void heapvet_os_release(void* start, size_t bytes) { host().release({address_of(start), bytes}); }

void heapvet_os_set_access(void* start, size_t bytes, int may_read, int may_write) {
  host().protect({address_of(start), bytes}, may_read != 0, may_write != 0);
}

void heapvet_os_protect(void* start, size_t bytes, int usable) {
  heapvet_os_set_access(start, bytes, usable, usable);
}

void* heapvet_os_notebook() {
  alignas(std::max_align_t) static std::byte notebook[kHeapvetNotebookBytes];
  return notebook;
}

void* heapvet_os_borrow(size_t bytes) { return host().os_to_ask().borrow(bytes); }
size_t heapvet_os_borrowed_size(const void* start) {
  return host().borrowed_size(start).value_or(SIZE_MAX);
}
void heapvet_os_give_back(void* start) { host().os().give_back(start); }

int heapvet_readable(const void* start, size_t bytes) {
  return host().readable({address_of(start), bytes}) ? 1 : 0;
}

void heapvet_load(const void* start, size_t bytes) {
  host().access({address_of(start), bytes}, false);
}
void heapvet_store(void* start, size_t bytes) { host().access({address_of(start), bytes}, true); }
void heapvet_output(const char* text, size_t length) { host().print({text, length}); }
void heapvet_tier(const char* name) { host().attempt_tier({name, strnlen(name, kLongestTier)}); }

void heapvet_exit(int status) {
  host().exit(status);
  std::abort();
}

void heapvet_report(const char* rule, const char* message) {
  host().report(rule, {message, strnlen(message, kLongestMessage)});
}

}  // extern "C"

}  // namespace heapvet
