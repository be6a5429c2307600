// The functions that LD_PRELOAD puts in libc's place. C++'s new and delete are built on them.

#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iterator>

#include "harness/workloads/plain_calls.hpp"
#include "host/preload/native/private_heap.hpp"
#include "host/preload/shim/host.hpp"

namespace heapvet {
namespace {

pthread_mutex_t shim_lock = PTHREAD_MUTEX_INITIALIZER;
[[gnu::tls_model("initial-exec")]] thread_local bool shim_entered = false;

/// Null until this library's constructor has run. It is never destroyed.
Host* shim_host = nullptr;

void enter_shim() {
  pthread_mutex_lock(&shim_lock);
  shim_entered = true;
}

void leave_shim() {
  shim_entered = false;
  pthread_mutex_unlock(&shim_lock);
}

/// Holds the one lock, since no subject is thread-safe. A call made while this thread already has
/// it is heapvet's own, and gets no host: it is served from the private heap.
class ShimEntry {
 public:
  ShimEntry() {
    if (outermost_) enter_shim();
  }
  ~ShimEntry() {
    if (outermost_) leave_shim();
    errno = errno_after_;
  }
  ShimEntry(const ShimEntry&) = delete;
  ShimEntry& operator=(const ShimEntry&) = delete;

  Host* host() const { return outermost_ ? shim_host : nullptr; }

  void* answer(void* payload) {
    if (payload == nullptr) errno_after_ = ENOMEM;
    return payload;
  }

 private:
  bool outermost_ = !shim_entered;
  int errno_after_ = errno;
};

void* shim_allocate(const Call& call) {
  ShimEntry entry;
  if (Host* host = entry.host()) return entry.answer(host->allocate(call));
  const std::size_t size = requested_bytes(call);
  void* payload = private_heap::allocate(size, call.op == Op::Aligned ? call.extra : 1);
  if (payload != nullptr && call.op == Op::Calloc) std::memset(payload, 0, size);
  return entry.answer(payload);
}

void* shim_aligned(std::size_t alignment, std::size_t size) {
  if (std::has_single_bit(alignment)) {
    return shim_allocate({.op = Op::Aligned, .size = size, .extra = alignment});
  }
  errno = EINVAL;
  return nullptr;
}

void shim_free(void* payload) {
  if (payload == nullptr) return;
  const ShimEntry entry;
  if (private_heap::owns(payload)) {
    private_heap::release(payload);
  } else if (Host* host = entry.host()) {
    host->release(payload);
  }
}

std::size_t shim_size(void* payload) {
  if (payload == nullptr) return 0;
  const ShimEntry entry;
  return private_heap::owns(payload) ? private_heap::size_of(payload) : shim_host->size_of(payload);
}

void* shim_resize(void* payload, std::size_t size) {
  if (payload == nullptr) return shim_allocate({.size = size});
  if (size == 0) {  // As glibc does.
    shim_free(payload);
    return nullptr;
  }
  if (!private_heap::owns(payload)) {
    ShimEntry entry;
    if (Host* host = entry.host()) return entry.answer(host->resize(payload, size));
  }
  void* moved = shim_allocate({.size = size});
  if (moved == nullptr) return nullptr;
  std::memcpy(moved, payload, std::min(size, shim_size(payload)));
  shim_free(payload);
  return moved;
}

std::string shim_folder() {
  const char* folder = std::getenv(kShimFolderVariable);
  return folder != nullptr ? folder : "/dev/null";
}

void start_host() {
  try {
    std::ifstream file(shim_folder() + '/' + kShimRequestFile);
    const std::string text(std::istreambuf_iterator<char>(file), {});
    // A program started after the command has ended finds no request.
    const ShimRequest fallback{.subject = library_choice("system")};
    shim_host = new Host(from_message<ShimRequest>(text).value_or(fallback), shim_folder());
  } catch (const std::exception& error) {
    give_up(error.what());
  }
}

using ForkHandler = void (*)();

/// Handlers prepare for a fork in the reverse order of their registration. The shim's must come
/// last, since another may wait for a lock under which some thread allocates. So it is registered
/// before any other, although libraries' constructors run before the shim's.
int register_after_shim(ForkHandler prepare, ForkHandler parent, ForkHandler child, void* library) {
  using Register = int (*)(ForkHandler, ForkHandler, ForkHandler, void*);
  static const Register in_libc = [] {
    const auto found = reinterpret_cast<Register>(dlsym(RTLD_NEXT, "__register_atfork"));
    const ForkHandler in_child = [] {
      if (shim_host != nullptr) shim_host->start_journal();
      leave_shim();
    };
    found(enter_shim, leave_shim, in_child, nullptr);
    return found;
  }();
  return in_libc(prepare, parent, child, library);
}

[[gnu::constructor]] void load_shim() {
  const ShimEntry entry;
  start_host();
  register_after_shim(nullptr, nullptr, nullptr, nullptr);
}

[[gnu::destructor]] void unload_shim() {
  const ShimEntry entry;
  if (Host* host = entry.host()) host->at_exit();
}

}  // namespace

void give_up(std::string_view why) {
  std::optional<JournalWriter> own;
  auto& failure = (shim_host ? shim_host->counts() : own.emplace(shim_folder()).header()).failure;
  why.copy(failure.data(), failure.size() - 1);
  std::abort();
}

}  // namespace heapvet

extern "C" {
using heapvet::Op;

// A program still frees after its threads' and its own destructors have run, so none of this
// library's statics may ever be destroyed. These take the registrations, and are not exported.
int __wrap___cxa_atexit(void (* /*destructor*/)(void*), void* /*object*/, void* /*library*/) {
  return 0;
}
int __wrap___cxa_thread_atexit(void (* /*destructor*/)(void*), void* /*object*/,
                               void* /*library*/) {
  return 0;
}

// What pthread_atfork calls.
int __register_atfork(void (*prepare)(), void (*parent)(), void (*child)(), void* library) {
  return heapvet::register_after_shim(prepare, parent, child, library);
}

void* malloc(size_t size) noexcept { return heapvet::shim_allocate({.size = size}); }

void* calloc(size_t count, size_t size) noexcept {
  return heapvet::shim_allocate({.op = Op::Calloc, .size = size, .extra = count});
}

void* realloc(void* payload, size_t size) noexcept { return heapvet::shim_resize(payload, size); }

void* reallocarray(void* payload, size_t count, size_t size) noexcept {
  return heapvet::shim_resize(
      payload, heapvet::requested_bytes({.op = Op::Calloc, .size = size, .extra = count}));
}

void free(void* payload) noexcept { heapvet::shim_free(payload); }
void free_sized(void* payload, size_t /*size*/) noexcept { heapvet::shim_free(payload); }
void free_aligned_sized(void* payload, size_t /*alignment*/, size_t /*size*/) noexcept {
  heapvet::shim_free(payload);
}

size_t malloc_usable_size(void* payload) noexcept { return heapvet::shim_size(payload); }

void* aligned_alloc(size_t alignment, size_t size) noexcept {
  return heapvet::shim_aligned(alignment, size);
}

void* memalign(size_t alignment, size_t size) noexcept {
  return heapvet::shim_aligned(alignment > SIZE_MAX / 2 ? 0 : std::bit_ceil(alignment), size);
}

int posix_memalign(void** result, size_t alignment, size_t size) noexcept {
  if (!std::has_single_bit(alignment) || alignment < sizeof(void*)) return EINVAL;
  void* payload = heapvet::shim_aligned(alignment, size);
  if (payload == nullptr) return ENOMEM;
  *result = payload;
  return 0;
}

void* valloc(size_t size) noexcept { return memalign(static_cast<size_t>(getpagesize()), size); }

void* pvalloc(size_t size) noexcept {
  const auto page = static_cast<size_t>(getpagesize());
  return memalign(page, size > SIZE_MAX - page ? size : (size + page - 1) / page * page);
}
}
