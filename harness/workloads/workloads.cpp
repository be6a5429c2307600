#include "harness/workloads/workloads.hpp"

#include <algorithm>
#include <numeric>
#include <random>

namespace heapvet {
namespace {

/// The standard fixes the engine's output, but not what its distributions make of it.
class WorkloadDice {
 public:
  explicit WorkloadDice(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t between(std::uint64_t least, std::uint64_t most) {
    return least + engine_() % (most - least + 1);
  }

  std::vector<BlockId> permutation(std::size_t count) {
    std::vector<BlockId> order(count);
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t left = count; left > 1; --left) {
      std::swap(order[left - 1], order[static_cast<std::size_t>(between(0, left - 1))]);
    }
    return order;
  }

 private:
  std::mt19937_64 engine_;
};

WorkloadAnswer equal_size_workload(const WorkloadSize& size, CallStream& calls) {
  constexpr Bytes kItemBytes = 128;
  const std::uint64_t items = size.items;
  const std::uint64_t lag = std::max<std::uint64_t>(items / 10, 1);
  for (std::uint64_t item = 0; item < items; ++item) {
    calls.malloc(item, kItemBytes);
    calls.malloc(items + item, kItemBytes);  // A spacer, so that freed items cannot merge.
  }
  for (std::uint64_t item = 0; item < items; ++item) calls.free(item);
  for (std::uint64_t round = 0; round < size.rounds && calls.wanted(); ++round) {
    for (std::uint64_t item = 0; item < items + lag; ++item) {
      if (item < items) calls.malloc(item, kItemBytes);
      if (item >= lag) calls.free(item - lag);
    }
  }
  for (std::uint64_t item = 0; item < items; ++item) calls.free(items + item);
  return std::nullopt;
}

/// Two sets of blocks take turns to be live, 50 blocks at a time.
template <Bytes kLeast, Bytes kMost>
WorkloadAnswer range_workload(const WorkloadSize& size, CallStream& calls) {
  constexpr Bytes kStep = 32;
  constexpr std::size_t kGroup = 50;
  const auto items = static_cast<std::size_t>(size.items);
  WorkloadDice dice(size.seed);
  std::vector<Bytes> sizes(2 * items);
  for (Bytes& bytes : sizes) bytes = kStep * dice.between(kLeast / kStep, kMost / kStep);
  const std::vector<BlockId> shuffled = dice.permutation(items);

  std::size_t live = 0;  // The first name of each set.
  std::size_t idle = items;
  for (std::size_t item = 0; item < items; ++item) calls.malloc(item, sizes[item]);
  for (std::uint64_t round = 0; round < size.rounds && calls.wanted(); ++round) {
    for (std::size_t first = 0; first < items; first += kGroup) {
      const std::size_t end = std::min(first + kGroup, items);
      for (std::size_t item = first; item < end; ++item) calls.free(live + shuffled[item]);
      for (std::size_t item = first; item < end; ++item) {
        calls.malloc(idle + item, sizes[idle + item]);
      }
    }
    std::swap(live, idle);
  }
  for (std::size_t item = 0; item < items; ++item) calls.free(live + item);
  return std::nullopt;
}

/// The recursion is unrolled, as it can go deeper than any stack. A block is named by its depth.
WorkloadAnswer ackermann_once(const WorkloadSize& size, WorkloadDice& dice, CallStream& calls) {
  // For each open call: n, while it still has to make the outer call of A(n - 1, A(n, m - 1)).
  constexpr std::uint64_t kOnlyReturns = 0;
  std::vector<std::uint64_t> open;
  std::uint64_t n = size.n;
  std::uint64_t m = size.m;
  while (calls.wanted()) {
    const Bytes power = Bytes{1} << dice.between(1, 19);
    calls.malloc(open.size(), std::max<Bytes>(power * dice.between(0, 99) / 100, 4));
    open.push_back(m == 0 ? kOnlyReturns : n);
    if (n > 0 && m > 0) {
      --m;
    } else if (n > 0) {
      --n;
      m = 1;
    } else {
      ++m;
      while (!open.empty() && open.back() == kOnlyReturns) {
        open.pop_back();
        calls.free(open.size());
      }
      if (open.empty()) return m;
      n = std::exchange(open.back(), kOnlyReturns) - 1;
    }
  }
  return std::nullopt;
}

WorkloadAnswer ackermann_workload(const WorkloadSize& size, CallStream& calls) {
  WorkloadDice dice(size.seed);
  WorkloadAnswer answer;
  for (std::uint64_t round = 0; round < size.rounds && calls.wanted(); ++round) {
    answer = ackermann_once(size, dice, calls);
  }
  return answer;
}

WorkloadAnswer batches_workload(const WorkloadSize& size, CallStream& calls) {
  WorkloadDice dice(size.seed);
  for (std::uint64_t round = 0; round < size.rounds && calls.wanted(); ++round) {
    const std::uint64_t count = dice.between((size.items + 15) / 16, size.items);
    const Bytes bytes = 16 * dice.between(1, 16);
    for (std::uint64_t item = 0; item < count; ++item) calls.malloc(item, bytes);
    for (std::uint64_t item = 0; item < count / 2; ++item) calls.free(item);
    for (std::uint64_t item = count; item > count / 2; --item) calls.free(item - 1);
  }
  return std::nullopt;
}

/// Keys are random, so the list's order is a shuffle of the order of allocation.
WorkloadAnswer list_workload(const WorkloadSize& size, CallStream& calls) {
  constexpr Bytes kNodeBytes = 24;
  const auto items = static_cast<std::size_t>(size.items);
  WorkloadDice dice(size.seed);
  for (std::size_t node = 0; node < items; ++node) calls.malloc(node, kNodeBytes);
  for (std::uint64_t round = 0; round < size.rounds && calls.wanted(); ++round) {
    std::vector<BlockId> front_half = dice.permutation(items);
    front_half.resize(items / 2);
    for (const BlockId node : front_half) calls.free(node);
    for (const BlockId node : front_half) calls.malloc(node, kNodeBytes);
  }
  for (const BlockId node : dice.permutation(items)) calls.free(node);
  return std::nullopt;
}

WorkloadAnswer vector_workload(const WorkloadSize& size, CallStream& calls) {
  constexpr Bytes kElementBytes = 8;
  for (std::uint64_t round = 0; round < size.rounds && calls.wanted(); ++round) {
    BlockId array = 0;
    calls.malloc(array, kElementBytes);
    for (std::uint64_t capacity = 1; capacity < size.items; capacity *= 2) {
      calls.malloc(1 - array, 2 * capacity * kElementBytes);
      calls.free(std::exchange(array, 1 - array));
    }
    calls.free(array);
  }
  return std::nullopt;
}

constexpr std::array<Workload, 7> kStandardWorkloads = {{
    {"equal-size",
     "10,000 items of 128 bytes between live spacers, allocated and freed in 50 sweeps",
     {.items = 10'000, .rounds = 50},
     {.items = 500, .rounds = 3},
     equal_size_workload,
     3},
    {"small-range",
     "two sets of 10,000 items of 128 to 512 bytes, swapped 100 times in shuffled order",
     {.items = 10'000, .rounds = 100},
     {.items = 500, .rounds = 4},
     range_workload<128, 512>,
     1},
    {"large-range",
     "two sets of 10,000 items of 32 to 65,536 bytes, swapped 50 times in shuffled order",
     {.items = 10'000, .rounds = 50},
     {.items = 200, .rounds = 3},
     range_workload<32, 65'536>,
     1},
    {"ackermann",
     "a block of up to 512 KiB for each call of A(3, 3), 100 times",
     {.rounds = 100, .n = 3, .m = 3},
     {.rounds = 1, .n = 3, .m = 2},
     ackermann_workload,
     0,
     true},
    {"batches",
     "2,000 batches of 25 to 400 items of one size, freed half in order and half in reverse",
     {.items = 400, .rounds = 2'000},
     {.items = 400, .rounds = 10},
     batches_workload},
    {"list",
     "a sorted linked list of 10,000 items of 24 bytes, its front half replaced 50 times",
     {.items = 10'000, .rounds = 50},
     {.items = 1'000, .rounds = 2},
     list_workload,
     1},
    {"vector",
     "an array that doubles to 65,536 items of 8 bytes by allocate, copy, free, 10,000 times",
     {.items = 65'536, .rounds = 10'000},
     {.items = 16'384, .rounds = 10},
     vector_workload},
}};

}  // namespace

std::span<const Workload> all_workloads() { return kStandardWorkloads; }

const Workload* workload_named(std::string_view name) {
  const auto* found = std::ranges::find(kStandardWorkloads, name, &Workload::name);
  return found != kStandardWorkloads.end() ? found : nullptr;
}

WorkloadAnswer stream_workload(const Workload& workload, const WorkloadSize& size,
                               const CallConsumer& consumer) {
  CallStream calls(consumer);
  const WorkloadAnswer answer = workload.generate(size, calls);
  calls.flush();
  return calls.wanted() ? answer : std::nullopt;
}

Trace workload_trace(const Workload& workload, const WorkloadSize& size) {
  Trace trace;
  stream_workload(workload, size, [&](std::span<const Call> calls) {
    trace.calls.insert(trace.calls.end(), calls.begin(), calls.end());
    return true;
  });
  return trace;
}

}  // namespace heapvet
