#include "harness/workloads/plain_calls.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

namespace heapvet {

std::vector<Call> plain_calls(const Trace& trace) {
  std::vector<Call> plain;
  std::unordered_map<BlockId, BlockId> live;
  std::vector<BlockId> unused;
  BlockId next_name = 0;

  const auto retire = [&](BlockId block) {
    const auto entry = live.extract(block);
    if (entry.empty()) return kNull;
    unused.push_back(entry.mapped());
    return entry.mapped();
  };
  const auto free = [&](BlockId block) {
    const BlockId name = retire(block);
    if (name != kNull) plain.push_back({.op = Op::Free, .block = name});
  };

  for (Call call : trace.calls) {
    if (call.op == Op::Free) {
      free(call.block);
    } else if (call.op == Op::Realloc && call.size == 0) {
      free(call.other);
    } else if (assigns(call.op)) {
      call.other = call.op == Op::Realloc ? retire(call.other) : kNull;
      if (call.op == Op::Realloc && call.other == kNull) call.op = Op::Malloc;
      if (unused.empty()) unused.push_back(next_name++);
      call.block = live[call.block] = unused.back();  // So a realloc keeps its name.
      unused.pop_back();
      // Allocators may differ on a size of 0, and a NULL must mean exhaustion.
      if (requested_bytes(call) == 0) call = {.op = Op::Malloc, .block = call.block, .size = 1};
      plain.push_back(call);
    }
  }
  return plain;
}

Bytes requested_bytes(const Call& call) {
  if (call.op != Op::Calloc) return call.size;
  Bytes product = 0;
  return __builtin_mul_overflow(call.size, call.extra, &product) ? ~Bytes{0} : product;
}

void LiveBytes::apply(const Call& call) {
  if (call.block >= sizes_.size()) sizes_.resize(call.block + 1);
  const Bytes size = call.op == Op::Free ? 0 : requested_bytes(call);
  now_ += size - std::exchange(sizes_[call.block], size);
  peak_ = std::max(peak_, now_);
  if (call.op == Op::Free) {
    --blocks_;
  } else if (call.op != Op::Realloc) {
    most_blocks_ = std::max(most_blocks_, ++blocks_);
  }
}

Bytes LiveBytes::ample_arena() const {
  constexpr Bytes kPerBlock = 256;
  constexpr Bytes kLeast = Bytes{512} << 10U;
  constexpr Bytes kMost = Bytes{1} << 30U;
  const Bytes wanted = 3 * std::min(peak_, kMost) + most_blocks_ * kPerBlock;
  return std::bit_ceil(std::clamp(wanted, kLeast, kMost));
}

}  // namespace heapvet
