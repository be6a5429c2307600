#include <dlfcn.h>
#include <malloc.h>

#include <stdexcept>

#include "host/preload/native/native.hpp"

namespace heapvet {
namespace {

/// The next definition, which is neither the trial's nor the preloaded library's own.
template <class Function>
Function* library_function(const char* name) {
  void* address = dlsym(RTLD_NEXT, name);
  if (address == nullptr) throw std::runtime_error(std::string("no library defines ") + name);
  return reinterpret_cast<Function*>(address);
}

/// Whatever the dynamic linker binds `malloc` to.
class LibrarySubject : public Subject {
 public:
  void reset() override {}
  std::optional<Bytes> init(const Setup& /*setup*/) override { return 0; }
  void* malloc(std::size_t size) override { return malloc_(size); }
  bool free(void* payload) override {
    free_(payload);
    return true;
  }
  void* realloc(void* payload, std::size_t size) override { return realloc_(payload, size); }
  void* calloc(std::size_t count, std::size_t size) override { return calloc_(count, size); }
  void* aligned(std::size_t alignment, std::size_t size) override {
    return memalign_(alignment, size);
  }
  std::optional<std::size_t> usable_size(void* payload) override { return usable_size_(payload); }

 private:
  using Size = std::size_t;
  void* (*malloc_)(Size) = library_function<void*(Size)>("malloc");
  void (*free_)(void*) = library_function<void(void*)>("free");
  void* (*realloc_)(void*, Size) = library_function<void*(void*, Size)>("realloc");
  void* (*calloc_)(Size, Size) = library_function<void*(Size, Size)>("calloc");
  void* (*memalign_)(Size, Size) = library_function<void*(Size, Size)>("memalign");
  Size (*usable_size_)(void*) = library_function<Size(void*)>("malloc_usable_size");
};

class GlibcSubject final : public LibrarySubject {
 public:
  Statistics statistics() override {
    const struct mallinfo2 info = mallinfo2();
    if (info.arena + info.hblkhd == 0) return {};  // Another allocator has taken its place.
    return {.heap_bytes = info.arena + info.hblkhd, .free_bytes = info.fordblks};
  }
};

class MimallocSubject final : public LibrarySubject {
 public:
  Statistics statistics() override {
    std::size_t committed = 0;
    process_info_(nullptr, nullptr, nullptr, nullptr, nullptr, &committed, nullptr, nullptr);
    return {.heap_bytes = committed};
  }

 private:
  using Out = std::size_t*;
  using ProcessInfo = void(Out, Out, Out, Out, Out, Out, Out, Out);
  ProcessInfo* process_info_ = library_function<ProcessInfo>("mi_process_info");
};

class JemallocSubject final : public LibrarySubject {
 public:
  Statistics statistics() override {
    std::uint64_t epoch = 1;  // Writing it refreshes the others.
    control_("epoch", nullptr, nullptr, &epoch, sizeof epoch);
    const std::optional<Bytes> mapped = counter("stats.mapped");
    const std::optional<Bytes> allocated = counter("stats.allocated");
    if (!mapped || !allocated) return {};
    return {.heap_bytes = mapped, .free_bytes = *mapped - *allocated};
  }

 private:
  std::optional<Bytes> counter(const char* name) const {
    std::size_t value = 0;
    std::size_t length = sizeof value;
    if (control_(name, &value, &length, nullptr, 0) != 0) return std::nullopt;
    return value;
  }

  using Control = int(const char*, void*, std::size_t*, void*, std::size_t);
  Control* control_ = library_function<Control>("mallctl");
};

}  // namespace

std::unique_ptr<Subject> open_library(const std::string& name) {
  if (name == "mimalloc") return std::make_unique<MimallocSubject>();
  if (name == "jemalloc") return std::make_unique<JemallocSubject>();
  return std::make_unique<GlibcSubject>();
}

}  // namespace heapvet
