#include "host/driver/jobs/fuzzing.hpp"

#include <setjmp.h>

#include "harness/compose/fuzz_inputs.hpp"

extern "C" int LLVMFuzzerRunDriver(int* count, char*** arguments,
                                   int (*callback)(const std::uint8_t*, std::size_t));
extern "C" [[noreturn]] void __real_exit(int status);

namespace heapvet {
namespace {

/// libFuzzer clears these before each input, and takes them for its coverage.
alignas(64) [[gnu::used, gnu::section("__libfuzzer_extra_counters")]] PathCounts engine_counts;

/// libFuzzer's callbacks carry no context. It never returns either, so it is left by a jump.
struct EngineRun {
  const Specification* specification = nullptr;
  const FuzzStep* step = nullptr;
  std::optional<int> status;
  jmp_buf way_out{};
} engine_run;

int on_engine_input(const std::uint8_t* data, std::size_t size) {
  const bool going = (*engine_run.step)(FuzzInputs().read(data, size), engine_counts);
  if (!going) _longjmp(engine_run.way_out, 1);
  engine_counts[0] = 1;  // libFuzzer gives up if its first inputs cover nothing.
  return 0;
}

void enter_engine(int count, char** arguments) {
  if (_setjmp(engine_run.way_out) != 0) return;
  engine_run.status = LLVMFuzzerRunDriver(&count, &arguments, on_engine_input);
}

}  // namespace

std::optional<int> run_libfuzzer(std::vector<std::string> arguments,
                                 const Specification& specification, const FuzzStep& step) {
  // The Guard turns crashes and hangs into findings, and the command watches the memory.
  arguments.insert(arguments.begin(), "driver");
  arguments.insert(arguments.end(),
                   {"-handle_segv=0", "-handle_bus=0", "-handle_abrt=0", "-handle_ill=0",
                    "-handle_fpe=0", "-handle_xfsz=0", "-timeout=0", "-rss_limit_mb=0"});
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t at = 0; at < arguments.size(); ++at) pointers[at] = arguments[at].data();
  engine_run.specification = &specification;
  engine_run.step = &step;
  enter_engine(static_cast<int>(arguments.size()), pointers.data());
  engine_run.step = nullptr;
  return engine_run.status;
}

extern "C" [[noreturn]] void __wrap_exit(int status) {
  if (engine_run.step == nullptr) __real_exit(status);
  engine_run.status = status;
  _longjmp(engine_run.way_out, 1);
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  return FuzzInputs().mutate(*engine_run.specification, data, size, room, seed);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* first, std::size_t first_size,
                                                 const std::uint8_t* second,
                                                 std::size_t second_size, std::uint8_t* out,
                                                 std::size_t room, unsigned seed) {
  return FuzzInputs().cross_over(first, first_size, second, second_size, out, room, seed);
}

}  // namespace heapvet
