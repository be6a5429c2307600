// Builds a heap, overwrites its metadata, and runs the checkers: none may crash, loop or write.

#include <fmt/core.h>
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>
#include <deque>

#include "fuzz/rig.hpp"
#include "invariants/heap/check.hpp"

namespace heapvet {
namespace {

std::deque<Rig>& rigs_to_scribble_on() {
  static std::deque<Rig> rigs;
  return rigs;
}

/// Metadata is poisoned, so ASan must look away.
__attribute__((no_sanitize("address"), noinline)) std::uint64_t exchange_bytes(
    Extent bytes, std::uint64_t value) {
  std::uint64_t old = 0;
  for (Bytes index = 0; index < bytes.size; ++index) {
    auto* byte = pointer_to<volatile std::uint8_t>(bytes.start + index);
    old |= std::uint64_t{*byte} << (8 * index);
    *byte = static_cast<std::uint8_t>(value >> (8 * index));
  }
  return old;
}

template <class Item>
const Item& pick(FuzzedDataProvider& input, const std::vector<Item>& items) {
  return items[input.ConsumeIntegralInRange<std::size_t>(0, items.size() - 1)];
}

bool build_heap(Runner& runner, FuzzedDataProvider& input) {
  const Specification& specification = runner.specification();
  const Setup setup = pick(input, specification.setups);
  runner.begin();
  bool going = runner.step({.op = Op::Init, .size = setup.length, .extra = setup.basic_block});
  for (int calls = input.ConsumeIntegralInRange(1, 24); going && calls > 0; --calls) {
    const auto name = input.ConsumeIntegralInRange<BlockId>(0, 15);
    const auto size = input.ConsumeIntegralInRange<Bytes>(1, 255);
    going = runner.step(input.PickValueInArray<Call>({
        {.op = Op::Malloc, .block = name, .size = size},
        {.op = Op::Malloc, .block = name, .size = size * 24},
        {.op = Op::Free, .block = name},
        {.op = Op::MoveBreak, .size = size},
    }));
  }
  return going;
}

/// Near the ends of blocks and of grants, where metadata lives.
std::vector<Address> landmarks_of(const Rig& rig) {
  std::vector<Address> landmarks;
  for (const Extent& grant : rig.os.grants()) landmarks.push_back(grant.start);
  for (const BlockView& block : rig.runner.view()->blocks) landmarks.push_back(block.extent.start);
  return landmarks;
}

Address near_a_landmark(FuzzedDataProvider& input, const std::vector<Address>& landmarks) {
  const Address landmark = pick(input, landmarks);
  return landmark - 16 + 4 * input.ConsumeIntegralInRange<Bytes>(0, 15);
}

struct Scribble {
  Extent bytes;
  std::uint64_t old = 0;
};

std::vector<Scribble> scribble(const Rig& rig, FuzzedDataProvider& input) {
  const std::vector<Address> landmarks = landmarks_of(rig);
  std::vector<Scribble> scribbles;
  for (int count = input.ConsumeIntegralInRange(1, 6); !landmarks.empty() && count > 0; --count) {
    const Extent bytes{near_a_landmark(input, landmarks), input.PickValueInArray<Bytes>({8, 4, 1})};
    if (!rig.os.granted(bytes)) continue;
    const std::uint64_t old = exchange_bytes(bytes, 0);
    const auto small = input.ConsumeIntegral<std::uint8_t>();
    const auto value = input.PickValueInArray<std::uint64_t>({
        near_a_landmark(input, landmarks),
        old ^ (std::uint64_t{1} << (small % 64U)),
        old + small - 128,
        small,
        ~std::uint64_t{small},
    });
    exchange_bytes(bytes, value);
    scribbles.push_back({bytes, old});
  }
  return scribbles;
}

Judgement run_checkers(Rig& rig) {
  HeapView view;
  rig.subject->view(view);
  if (Judgement broken = check_heap(view)) return broken;
  std::vector<Extent> payloads;
  for (const LiveBlock& block : rig.runner.live_blocks()) payloads.push_back(block.payload);
  return check_payloads(view, payloads, false);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  for (const Description& subject : described_subjects())
    rigs_to_scribble_on().emplace_back(subject);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  Rig& rig =
      rigs_to_scribble_on()[input.ConsumeIntegral<std::uint8_t>() % rigs_to_scribble_on().size()];
  if (!build_heap(rig.runner, input) || rig.runner.view() == nullptr) return 0;

  std::vector<Scribble> scribbles = scribble(rig, input);
  run_checkers(rig);
  for (; !scribbles.empty(); scribbles.pop_back()) {
    exchange_bytes(scribbles.back().bytes, scribbles.back().old);
  }
  if (const Judgement broken = run_checkers(rig)) {
    fmt::print(stderr, "heapvet: the mended heap breaks {}: {}\n", broken->rule->name,
               broken->message);
    std::abort();
  }
  return 0;
}

}  // namespace heapvet
