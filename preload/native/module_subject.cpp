// A submission's optimised module, and the functions of labs/abi.h that it calls back.

#include <dlfcn.h>
#include <fmt/core.h>

#include <stdexcept>

#include "driver/view/viewing.hpp"
#include "labs/abi.h"
#include "preload/native/native.hpp"

namespace heapvet {
namespace {

/// What the callbacks need, as they are given no context.
struct ModuleContext {
  const NativeSubject* owner = nullptr;
  CountedOs* os = nullptr;
  void* base = nullptr;
  void* break_start = nullptr;
  HeapView* view = nullptr;
} module_context;

void* load_module(const std::string& path) {
  void* handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) throw std::runtime_error(fmt::format("not loaded: {}", dlerror()));
  return handle;
}

class NativeModule final : public Subject {
 public:
  explicit NativeModule(const std::string& path) : handle_(load_module(path)) {
    Dl_info module = {};
    dladdr(reinterpret_cast<void*>(malloc_), &module);
    module_context.base = module.dli_fbase;

    using Constructor = void (*)();
    auto* const end = find<Constructor>("heapvet_constructors_end");
    for (auto* next = find<Constructor>("heapvet_constructors_start"); next < end; ++next) {
      (*next)();
    }
  }

  void reset() override {}

  std::optional<Bytes> init(const Setup& setup) override {
    auto* const function = find<decltype(heapvet_init)>("heapvet_init");
    std::size_t available = 0;
    if (function != nullptr && function(setup.length, setup.basic_block, &available) != 0) {
      return std::nullopt;
    }
    return available;
  }

  void release() override {
    if (auto* const function = find<void()>("heapvet_release")) function();
  }

  void* malloc(std::size_t size) override { return malloc_(size); }
  bool free(void* payload) override { return free_(payload) == 0; }
  void* realloc(void* payload, std::size_t size) override { return realloc_(payload, size); }
  void* calloc(std::size_t count, std::size_t size) override { return calloc_(count, size); }
  void* aligned(std::size_t alignment, std::size_t size) override {
    return aligned_(alignment, size);
  }

  bool view(HeapView& view) override {
    module_context.view = &view;
    return ask<int>("heapvet_view") == 0;
  }

  std::optional<bool> self_check() override {
    const std::optional<int> status = ask<int>("heapvet_self_check");
    return status ? std::optional(*status == 0) : std::nullopt;
  }

  Statistics statistics() override {
    return {ask<std::size_t>("heapvet_heap_bytes"), ask<std::size_t>("heapvet_free_bytes"),
            ask<std::size_t>("heapvet_largest_free")};
  }

 private:
  template <class T>
  T* find(const char* name) const {
    return reinterpret_cast<T*>(dlsym(handle_, name));
  }

  /// Calls a function of no arguments, if the module has it.
  template <class Result>
  std::optional<Result> ask(const char* name) const {
    auto* const function = find<Result()>(name);
    return function != nullptr ? std::optional(function()) : std::nullopt;
  }

  void* handle_;
  decltype(heapvet_malloc)* malloc_ = find<decltype(heapvet_malloc)>("heapvet_malloc");
  decltype(heapvet_free)* free_ = find<decltype(heapvet_free)>("heapvet_free");
  decltype(heapvet_realloc)* realloc_ = find<decltype(heapvet_realloc)>("heapvet_realloc");
  decltype(heapvet_calloc)* calloc_ = find<decltype(heapvet_calloc)>("heapvet_calloc");
  decltype(heapvet_aligned)* aligned_ = find<decltype(heapvet_aligned)>("heapvet_aligned");
};

}  // namespace

std::unique_ptr<Subject> open_module(const NativeSubject& owner, CountedOs& os) {
  module_context.owner = &owner;
  module_context.os = &os;
  module_context.break_start = os.move_break(0);
  return std::make_unique<NativeModule>(owner.choice().module);
}

Viewing& Viewing::current() {
  static Viewing viewing;
  return viewing;
}

void Viewing::begin() {
  walker_.emplace(*module_context.view, *module_context.os);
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
  Dl_info owner = {};
  return dladdr(start, &owner) != 0 && owner.dli_fbase == module_context.base ? 1 : 0;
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
