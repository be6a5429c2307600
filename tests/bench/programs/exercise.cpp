// A real program for `heapvet run` and `heapvet record`. Its argument says what it does; it prints
// each expectation that does not hold.

#include <malloc.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <string_view>
#include <thread>
#include <vector>

#define EXPECT(condition) ((condition) ? 0 : std::printf("line %d: %s\n", __LINE__, #condition))

std::size_t allocate_under_lock();

namespace {

bool aligned(const void* payload, std::size_t alignment) {
  return payload != nullptr && reinterpret_cast<std::uintptr_t>(payload) % alignment == 0;
}

bool holds(const void* payload, std::size_t size, char byte) {
  const auto* bytes = static_cast<const char*>(payload);
  return std::all_of(bytes, bytes + size, [&](char found) { return found == byte; });
}

void resize_and_free(void* payload, std::size_t size) {
  EXPECT(malloc_usable_size(payload) >= size);
  std::memset(payload, 'x', malloc_usable_size(payload));
  for (const std::size_t next : {size * 3 + 1, size / 2 + 1}) {
    void* moved = std::realloc(payload, next);
    EXPECT(aligned(moved, 16) && holds(moved, std::min(size, next), 'x'));
    payload = moved;
  }
  std::free(payload);
}

// NOLINTBEGIN(clang-analyzer-unix.Malloc): it cannot know that the huge requests fail.
void family() {
  for (const std::size_t size : {0U, 1U, 7U, 24U, 100U, 1025U, 5000U, 300'000U}) {
    void* payload = std::malloc(size);
    EXPECT(aligned(payload, 16));
    resize_and_free(payload, size);
    payload = std::calloc(size, 3);
    EXPECT(aligned(payload, 16) && holds(payload, size * 3, 0));
    resize_and_free(payload, size * 3);
    for (const std::size_t alignment : {8U, 64U, 4096U, 1U << 17U}) {
      EXPECT(posix_memalign(&payload, alignment, size) == 0 && aligned(payload, alignment));
      resize_and_free(payload, size);
    }
  }
  // NOLINTNEXTLINE(concurrency-mt-unsafe): the valloc under test is not that of glibc.
  for (void* payload : {aligned_alloc(4096, 4096), memalign(4096, 1), valloc(1), pvalloc(1)}) {
    EXPECT(aligned(payload, 4096));
    std::free(payload);
  }

  void* kept = std::memset(std::malloc(40), 'k', 40);
  volatile std::size_t huge = SIZE_MAX - 8;
  errno = 0;
  EXPECT(std::malloc(huge) == nullptr && errno == ENOMEM);
  EXPECT(std::calloc(huge, 16) == nullptr);
  EXPECT(reallocarray(kept, huge, 16) == nullptr && holds(kept, 40, 'k'));
  EXPECT(posix_memalign(&kept, 24, 8) == EINVAL);
  errno = EDOM;
  std::free(kept);
  EXPECT(errno == EDOM);

  struct alignas(256) Wide {
    char byte;
  };
  EXPECT(aligned(std::make_unique<Wide>().get(), 256));
  EXPECT(aligned(std::make_unique<char[]>(3).get(), 16));
}
// NOLINTEND(clang-analyzer-unix.Malloc)

/// Threads free each other's blocks while the main thread forks.
void crowd() {
  std::atomic<char*> passed = nullptr;
  const auto work = [&] {
    for (std::size_t turn = 0; turn < 3000; ++turn) {
      const auto size = static_cast<char>(1 + turn % 120);
      auto* block = new char[static_cast<std::size_t>(size)];
      std::fill_n(block, size, size);
      block = passed.exchange(block);
      EXPECT(block == nullptr || holds(block, static_cast<std::size_t>(*block), *block));
      delete[] block;
    }
  };
  std::vector<std::thread> threads(3);
  for (std::thread& thread : threads) thread = std::thread(work);
  for (int child = 0; child < 3; ++child) {
    if (fork() == 0) {
      work();
      _exit(7);
    }
    int status = 0;
    EXPECT(wait(&status) > 0 && WEXITSTATUS(status) == 7);
  }
  for (std::thread& thread : threads) thread.join();
}

void fork_beside_lock() {
  alarm(60);  // A deadlock must fail the test, and not hang it.
  std::atomic<bool> done = false;
  std::thread allocating([&] {
    while (!done) {
      allocate_under_lock();
      std::this_thread::yield();
    }
  });
  for (int child = 0; child < 50; ++child) {
    if (fork() == 0) _exit(0);
    EXPECT(wait(nullptr) > 0);
  }
  done = true;
  allocating.join();
}

void few_calls() {
  void* first = std::malloc(24);
  void* second = std::calloc(4, 8);
  void* grown = std::realloc(first, 100);
  std::free(second);
  std::free(aligned_alloc(64, 128));
  std::free(grown);
  _exit(3);
}

void overrun() {
  void* block = std::malloc(100);
  std::memset(block, 0x7f, malloc_usable_size(block) + 16);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): an exit beside other threads is what is tested.
  std::exit(0);
}

}  // namespace

int main(int count, char** arguments) {
  for (int index = 1; index < count; ++index) {
    const std::string_view task = arguments[index];
    if (task == "family") family();
    if (task == "crowd") crowd();
    if (task == "fork-beside-lock") fork_beside_lock();
    if (task == "few-calls") few_calls();
    if (task == "overrun") overrun();
  }
  std::puts("done");
}
