#include "harness/workloads/plain_calls.hpp"
#include "host/preload/trial/feed.hpp"

namespace heapvet {
namespace {

struct TimedBlock {
  void* payload = nullptr;
  std::size_t size = 0;
};

/// How many calls were made: fewer than all if one was refused, or on being told to stop.
std::size_t play_timed(NativeSubject& native, std::span<const Call> calls, TimedBlock* blocks,
                       bool& refused) {
  Subject& subject = native.subject();
  const Bytes widest = native.choice().widest_request;
  std::size_t made = 0;
  for (; made < calls.size() && stop_asked == 0; ++made) {
    const Call& call = calls[made];
    TimedBlock& block = blocks[call.block];
    if (call.op == Op::Free) {
      subject.free(block.payload);
      continue;
    }
    if (call.op == Op::Malloc && call.size <= widest) [[likely]] {
      const auto size = static_cast<std::size_t>(call.size);
      block = {subject.malloc(size), size};
    } else {
      block = {native.assign(call, {address_of(block.payload), block.size}),
               static_cast<std::size_t>(requested_bytes(call))};
    }
    if (block.payload == nullptr) {
      refused = true;
      break;
    }
    // Otherwise an allocator without headers would never pay for a page.
    *static_cast<volatile char*>(block.payload) = 1;
  }
  return made;
}

}  // namespace

TrialResult time_calls(NativeSubject& native, const TrialRequest& request) {
  TrialResult result;
  std::vector<TimedBlock> blocks;
  feed_calls(request, result, [&](std::span<const Call> calls) {
    for (const Call& call : calls) {
      if (call.block >= blocks.size()) blocks.resize(2 * std::size_t{call.block} + 1);
    }
    bool refused = false;
    const double start = thread_seconds();
    const std::size_t made = play_timed(native, calls, blocks.data(), refused);
    result.seconds += thread_seconds() - start;
    result.calls += made;
    result.timed_calls += made;
    if (refused) note_exhaustion(result, calls[made]);
  });
  return result;
}

}  // namespace heapvet
