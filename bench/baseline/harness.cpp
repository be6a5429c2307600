// The yardstick: the libFuzzer harness that people write by hand. Bytes become calls, each block is
// filled, and the fill is verified when the block is freed, all under AddressSanitizer. It shares
// nothing with heapvet but the lab's adapter.

#include <dlfcn.h>
#include <fcntl.h>
#include <fuzzer/FuzzedDataProvider.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <utility>

#include "bench/baseline/exchange.hpp"
#include "labs/abi.h"

namespace heapvet {
namespace {

constexpr std::size_t kSmall = 256;
constexpr std::size_t kLarge = 8192;
constexpr std::size_t kBreakBytes = std::size_t{100} << 20U;
constexpr double kHangSeconds = 0.5;

struct Slot {
  unsigned char* start = nullptr;
  std::size_t size = 0;
  unsigned char fill = 0;
};

BaselineExchange* exchange;
double began;
volatile double input_began;
std::size_t large_blocks_left = 50'000;  ///< Where they are never freed, memory would run out.
char* break_start;
std::size_t break_size;

decltype(&heapvet_init) subject_init;
decltype(&heapvet_release) subject_release;
decltype(&heapvet_malloc) subject_malloc;
decltype(&heapvet_free) subject_free;
decltype(&heapvet_realloc) subject_realloc;
decltype(&heapvet_calloc) subject_calloc;

double cpu_now() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

// libFuzzer's own limits are in wall time, which a busy machine distorts.
void on_tick(int /*signal*/) {
  exchange->cpu_seconds = cpu_now() - began;
  if (exchange->cpu_seconds - input_began > kHangSeconds) _exit(1);
  if (exchange->cpu_seconds >= exchange->cpu_limit) _exit(0);
}

void require(bool holds) {
  if (!holds) _exit(1);
}

void verify(const unsigned char* start, std::size_t size, unsigned char fill) {
  require(size == 0 || (start[0] == fill && std::memcmp(start, start + 1, size - 1) == 0));
}

void keep(Slot& slot, void* start, std::size_t size) {
  slot = {static_cast<unsigned char*>(start), size, static_cast<unsigned char>(exchange->calls)};
  if (start == nullptr || size == 0) return;
  if (size >= exchange->alignment || !exchange->small_blocks_align_less) {
    require(reinterpret_cast<std::uintptr_t>(start) % exchange->alignment == 0);
  }
  std::memset(start, slot.fill, size);
}

void drop(Slot& slot) {
  if (slot.start == nullptr) return;
  verify(slot.start, slot.size, slot.fill);
  ++exchange->calls;
  subject_free(slot.start);
  slot = {};
}

std::size_t consume_size(FuzzedDataProvider& input) {
  bool large = input.ConsumeIntegralInRange(0, 3) == 3;
  if (large && !exchange->frees_large_blocks) {
    large = large_blocks_left > 0;
    large_blocks_left -= large ? 1 : 0;
  }
  return input.ConsumeIntegralInRange<std::size_t>(exchange->tries_zero ? 0 : 1,
                                                   large ? kLarge : kSmall);
}

void play_call(FuzzedDataProvider& input, Slot& slot) {
  const int operation = input.ConsumeIntegralInRange(0, 3);
  if (slot.start != nullptr && (operation != 0 || subject_realloc == nullptr)) return drop(slot);
  const std::size_t size = consume_size(input);
  ++exchange->calls;
  if (slot.start != nullptr) {
    void* moved = subject_realloc(slot.start, size + 1);
    if (moved == nullptr) return;
    verify(static_cast<unsigned char*>(moved), std::min(size + 1, slot.size), slot.fill);
    keep(slot, moved, size + 1);
  } else if (operation == 0 && subject_calloc != nullptr) {
    void* zeroed = subject_calloc(1, size);
    if (zeroed != nullptr) verify(static_cast<unsigned char*>(zeroed), size, 0);
    keep(slot, zeroed, size);
  } else {
    keep(slot, subject_malloc(size), size);
  }
}

template <class Function>
void bind(Function& function, void* module, const char* name) {
  function = reinterpret_cast<Function>(dlsym(module, name));
}

void start_up() {
  const int file = open(BaselineExchange::kFile, O_RDWR);
  void* shared = mmap(nullptr, sizeof *exchange, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (shared == MAP_FAILED) _exit(BaselineExchange::kCannotStart);
  exchange = static_cast<BaselineExchange*>(shared);
  const int placing = MAP_PRIVATE | MAP_ANONYMOUS | (exchange->break_start != 0 ? MAP_FIXED : 0);
  break_start = static_cast<char*>(mmap(reinterpret_cast<void*>(exchange->break_start), kBreakBytes,
                                        PROT_READ | PROT_WRITE, placing, -1, 0));
  // From here on a death is the subject's: its constructors run as it is loaded.
  began = cpu_now();
  std::signal(SIGPROF, on_tick);
  const itimerval every = {{0, 10'000}, {0, 10'000}};
  setitimer(ITIMER_PROF, &every, nullptr);
  void* module = dlopen(BaselineExchange::kModule, RTLD_LAZY);
  if (module == nullptr) {
    std::fprintf(stderr, "%s\n", dlerror());
    _exit(BaselineExchange::kCannotStart);
  }
  bind(subject_init, module, "heapvet_init");
  bind(subject_release, module, "heapvet_release");
  bind(subject_malloc, module, "heapvet_malloc");
  bind(subject_free, module, "heapvet_free");
  bind(subject_realloc, module, "heapvet_realloc");
  bind(subject_calloc, module, "heapvet_calloc");
}

void play_input(FuzzedDataProvider input) {
  static bool initialised = false;
  if (exchange->calls == 0) began = cpu_now();
  input_began = exchange->calls == 0 ? 0 : exchange->cpu_seconds;
  if (subject_init != nullptr && !initialised) {
    std::size_t available = 0;
    break_size = 0;
    require(subject_init(exchange->length, exchange->basic_block, &available) == 0);
  }
  std::array<Slot, 64> slots;
  while (input.remaining_bytes() > 0) {
    play_call(input, slots[input.ConsumeIntegral<std::uint8_t>() % slots.size()]);
  }
  for (Slot& slot : slots) drop(slot);
  if (subject_release != nullptr) subject_release();
  initialised = subject_release == nullptr && !exchange->init_resets_break;
}

}  // namespace
}  // namespace heapvet

// The part of labs/abi.h that adapters and a course's memlib use, as the course would supply it.
extern "C" {

void* heapvet_os_move_break(ptrdiff_t bytes) {
  const std::size_t size = heapvet::break_size + static_cast<std::size_t>(bytes);
  if (size > heapvet::kBreakBytes) return nullptr;
  return heapvet::break_start + std::exchange(heapvet::break_size, size);
}

void* heapvet_os_break_start(void) { return heapvet::break_start; }
void* heapvet_os_borrow(size_t bytes) { return std::malloc(bytes); }
void heapvet_os_give_back(void* start) { std::free(start); }
int heapvet_readable(const void* /*start*/, size_t /*bytes*/) { return 1; }
void heapvet_load(const void* /*start*/, size_t /*bytes*/) {}
void heapvet_store(void* /*start*/, size_t /*bytes*/) {}
void heapvet_output(const char* /*text*/, size_t /*length*/) {}
void heapvet_report(const char* /*rule*/, const char* /*message*/) {}

const char* __asan_default_options() {  // NOLINT(bugprone-reserved-identifier)
  // One course's heap lies in the gap between ASan's shadows.
  return "symbolize=0:detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=16:"
         "protect_shadow_gap=0";
}

int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
  heapvet::start_up();
  return 0;
}

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  heapvet::play_input({data, size});
  return 0;
}
}
