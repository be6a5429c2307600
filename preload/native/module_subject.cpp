// A submission's optimised module, and the functions of labs/abi.h that it calls back.

#include <dlfcn.h>
#include <fmt/core.h>

#include "driver/job.hpp"
#include "driver/submission.hpp"
#include "driver/view/viewing.hpp"
#include "labs/abi.h"
#include "preload/native/native.hpp"

namespace heapvet {
namespace {

/// What the callbacks need, as they are given no context.
struct ModuleContext {
  const NativeSubject* owner = nullptr;
  CountedOs* os = nullptr;
  const Module* module = nullptr;
  void* break_start = nullptr;
} module_context;

/// Where the file that holds this address was loaded, or null.
void* load_address_of(const void* address) {
  Dl_info file = {};
  return dladdr(address, &file) != 0 ? file.dli_fbase : nullptr;
}

}  // namespace

std::unique_ptr<Subject> open_module(const NativeSubject& owner, CountedOs& os) {
  static const Module module(owner.choice().module);
  module_context = {&owner, &os, &module, os.move_break(0)};
  module.restart();
  return make_submission(module);
}

Viewing& Viewing::current() {
  static Viewing viewing;
  return viewing;
}

void Viewing::begin() {
  walker_.emplace(view_under_construction(), *module_context.os);
  grants_ = module_context.os->grants();
  payloads_ = module_context.owner->live_payloads();
}

std::span<const Extent> Viewing::grants() { return grants_; }
std::span<const Extent> Viewing::payloads() { return payloads_; }

extern "C" {

void* heapvet_os_move_break(ptrdiff_t bytes) { return module_context.os->move_break(bytes); }
void* heapvet_os_break_start() { return module_context.break_start; }
void* heapvet_os_map(size_t bytes) { return module_context.os->map(bytes); }

int heapvet_os_unmap(void* start, size_t bytes) {
  if (address_of(start) % 4096 != 0 || bytes == 0) return -1;
  // Anything else would be the meter's memory, or the program's.
  if (module_context.os->granted({address_of(start), bytes}))
    module_context.os->unmap(start, bytes);
  return 0;
}

void* heapvet_os_borrow(size_t bytes) { return module_context.os->borrow(bytes); }
void heapvet_os_give_back(void* start) { module_context.os->give_back(start); }

size_t heapvet_os_borrowed_size(const void* start) {
  return module_context.os->borrowed_size(start).value_or(SIZE_MAX);
}

int heapvet_readable(const void* start, size_t bytes) {
  if (module_context.os->granted({address_of(start), bytes})) return 1;
  return load_address_of(start) == load_address_of(pointer_to(module_context.module->code().start));
}

void heapvet_load(const void* /*start*/, size_t /*bytes*/) {}
void heapvet_store(void* /*start*/, size_t /*bytes*/) {}
void heapvet_output(const char* /*text*/, size_t /*length*/) {}
void heapvet_exit(int status) {
  give_up(fmt::format("exit: the allocator called exit({})", status));
}

void heapvet_report(const char* rule, const char* message) {
  const Rule* broken = rule_named(rule);
  if (broken == nullptr || broken->fatal) give_up(fmt::format("{}: {}", rule, message));
}

}  // extern "C"

}  // namespace heapvet
