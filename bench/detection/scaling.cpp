#include "bench/detection/measures.hpp"

#include <fmt/core.h>

#include <ctime>
#include <random>

#include "base/lists.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kSlotBytes = 128;

/// Takes constant time, so that any growth is the Runner's.
class SlotSubject final : public Subject {
 public:
  explicit SlotSubject(MemorySource& source) : source_(source) {}

  void reset() override { spare_.clear(); }
  std::optional<Bytes> init(const Setup& /*setup*/) override { return 0; }

  void* malloc(std::size_t /*size*/) override {
    if (spare_.empty()) return source_.move_break(kSlotBytes);
    void* slot = spare_.back();
    spare_.pop_back();
    return slot;
  }

  bool free(void* payload) override {
    spare_.push_back(payload);
    return true;
  }

 private:
  MemorySource& source_;
  std::vector<void*> spare_;
};

/// With `live` blocks held, each round frees one of them at random and allocates another.
double nanoseconds_a_call(Runner& runner, BlockId live) {
  HEAPVET_ASSERT(live > 0);
  constexpr int kRounds = 300'000;
  std::mt19937 random(1);
  const auto allocate = [&](BlockId block) {
    return Call{.op = Op::Malloc, .block = block, .size = 1 + random() % kSlotBytes};
  };
  Trace trace;
  for (BlockId block = 0; block < live; ++block) trace.calls.push_back(allocate(block));
  for (int round = 0; round < kRounds; ++round) {
    const auto block = static_cast<BlockId>(random() % live);
    trace.calls.push_back({.op = Op::Free, .block = block});
    trace.calls.push_back(allocate(block));
  }
  const std::clock_t start = std::clock();
  if (!runner.play(trace).empty())
    throw std::runtime_error("the Runner accuses the timing subject");
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return 1e9 * seconds / static_cast<double>(trace.calls.size());
}

}  // namespace

void print_scaling() {
  const Specification specification;
  SimulatedOs os(specification.os);
  SlotSubject subject(os);
  Runner runner(subject, os, specification);

  constexpr std::array<BlockId, 3> kLive = {100, 1'000, 10'000};
  std::array<std::vector<double>, kLive.size()> times;
  for (int repeat = 0; repeat < 7; ++repeat) {
    for (std::size_t row = 0; row < kLive.size(); ++row) {
      times[row].push_back(nanoseconds_a_call(runner, kLive[row]));
    }
  }
  fmt::print("| Live blocks | ns a call | Against a tenth as many |\n|--:|--:|--:|\n");
  double previous = 0;
  for (std::size_t row = 0; row < kLive.size(); ++row) {
    const double middle = median(times[row]);
    fmt::print("| {} | {:.0f} | {} |\n", kLive[row], middle,
               row == 0 ? "" : fmt::format("{:.2f}", middle / previous));
    previous = middle;
  }
}

}  // namespace heapvet
