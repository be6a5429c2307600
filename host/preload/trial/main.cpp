// One trial: plays one workload once on one optimised subject. `heapvet bench` starts it afresh
// for each run, with a TrialRequest on the input; a TrialResult is the last line of the output.

#include <sys/mman.h>

#include <new>

#include "host/preload/native/private_heap.hpp"
#include "host/preload/trial/feed.hpp"

// The trial's own memory stays out of the system allocator, which is one of the subjects.
// mimalloc and jemalloc define every one of these forms too, so each must be taken.
void* operator new(std::size_t size) {
  void* payload = heapvet::private_heap::allocate(size);
  if (payload == nullptr) throw std::bad_alloc();
  return payload;
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return heapvet::private_heap::allocate(size);
}
void* operator new[](std::size_t size) { return operator new(size); }
void operator delete(void* payload) noexcept { heapvet::private_heap::release(payload); }
void operator delete(void* payload, std::size_t /*size*/) noexcept { operator delete(payload); }
void operator delete[](void* payload) noexcept { operator delete(payload); }
void operator delete[](void* payload, std::size_t /*size*/) noexcept { operator delete(payload); }

namespace heapvet {
namespace {

bool write_line(int stream, std::string_view text) {
  return write(stream, "\n", 1) == 1 && write(stream, text.data(), text.size()) >= 0;
}

/// A virtual machine's host takes idle pages away, and bringing one back costs a hundred times an
/// ordinary fault. The kernel hands out first the pages that were freed last.
void warm_up_memory(std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) return;
  madvise(start, bytes, MADV_HUGEPAGE);
  for (std::size_t offset = 0; offset < bytes; offset += kHugePage) {
    static_cast<volatile char*>(start)[offset] = 1;
  }
  munmap(start, bytes);
}

TrialResult measure(NativeSubject& native, const TrialRequest& request) {
  if (!native.ready()) return {Ending::Exhausted, "exhausted: init failed"};
  warm_up_memory(request.warm_up);
  TrialResult result = request.timed ? time_calls(native, request) : survey_calls(native, request);
  if (result.ending == Ending::Interrupted) {
    const Bytes held = native.os().held();
    if (request.subject.operations.contains(Op::Release)) native.subject().release();
    result.detail = "interrupted";
    if (native.os().held() < held) result.detail += "; the arena was released";
  }
  return result;
}

}  // namespace

void give_up(std::string_view why) {
  write_line(STDERR_FILENO, why);
  _exit(1);
}

}  // namespace heapvet

int main() {
  using namespace heapvet;
  try {
    const auto request = read_message<TrialRequest>();
    if (!request) give_up("this program is a part of `heapvet bench`\n");
    NativeSubject native(request->subject);
    // Taking a large heap apart in order would only cost time.
    _exit(write_line(STDOUT_FILENO, to_message(measure(native, *request))) ? 0 : 1);
  } catch (const std::exception& error) {
    give_up(error.what());
  }
}
