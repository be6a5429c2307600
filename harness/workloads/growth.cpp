#include "harness/workloads/growth.hpp"

namespace heapvet {
namespace {

/// Enough for a median to pass over the odd call that grows the heap.
constexpr std::uint64_t kCallsOfAKind = 5;

/// Writes the trace of a GrowthProbe, and notes which of its calls are to be measured.
class ProbeWriter {
 public:
  BlockId malloc(Bytes size) {
    probe.trace.calls.push_back({.op = Op::Malloc, .block = next_name_, .size = size});
    return next_name_++;
  }

  void free(std::uint64_t block) {
    probe.trace.calls.push_back({.op = Op::Free, .block = static_cast<BlockId>(block)});
  }

  void count_next(Op op, std::size_t calls = kCallsOfAKind) {
    probe.counted.push_back({op, probe.trace.calls.size(), calls});
  }

  GrowthProbe probe;

 private:
  BlockId next_name_ = 0;
};

}  // namespace

std::string_view name_of(Growth growth) {
  constexpr std::array<std::string_view, 3> kNames = {"constant", "logarithmic", "linear"};
  return kNames[static_cast<std::size_t>(growth)];
}

std::string_view name_of(Crowd crowd) {
  return crowd == Crowd::LiveBlocks ? "live blocks" : "free blocks";
}

GrowthProbe growth_probe(Crowd crowd, std::uint64_t crowd_size, Bytes request) {
  ProbeWriter writer;

  // Live blocks:  [ used | used | used | used ]     Free blocks:  [ used | free | used | free ]
  const std::uint64_t stride = crowd == Crowd::FreeBlocks ? 2 : 1;
  const std::uint64_t blocks = crowd_size * stride;
  for (std::uint64_t block = 0; block < blocks; ++block) writer.malloc(request);
  if (crowd == Crowd::FreeBlocks) {
    writer.malloc(request);  // Or the newest hole would join the unused top, and fit anything.
    for (std::uint64_t block = 1; block < blocks; block += 2) writer.free(block);
  }

  // Only the first request that no hole fits is sure to search, as it may leave room for the next.
  writer.count_next(Op::Malloc, 1);
  writer.malloc(request * 3 / 2);

  // A search may start at either end, so the oldest, the middle and the newest blocks are freed.
  for (const std::uint64_t first :
       {std::uint64_t{0}, (crowd_size - kCallsOfAKind) / 2, crowd_size - kCallsOfAKind}) {
    writer.count_next(Op::Free);
    for (std::uint64_t call = 0; call < kCallsOfAKind; ++call) writer.free((first + call) * stride);
  }

  // A request that every hole fits exactly, one that they fit loosely, and one that they do not.
  for (const Bytes size : {request, request * 3 / 4, request * 3 / 2}) {
    writer.count_next(Op::Malloc);
    for (std::uint64_t call = 0; call < kCallsOfAKind; ++call) writer.malloc(size);
  }
  return writer.probe;
}

Growth classify_growth(const StepCurve& steps) {
  for (std::size_t point = 1; point < steps.size(); ++point) {
    if (steps[point] <= steps[point - 1]) return Growth::Constant;
  }
  const std::size_t last = steps.size() - 1;
  const std::uint64_t last_rise = steps[last] - steps[last - 1];
  const std::uint64_t rise_before = steps[last - 1] - steps[last - 2];
  // The crowd quadruples, so a line's rises quadruple and a logarithm's stay the same.
  if (last_rise > 20 * rise_before) return Growth::Constant;  // A step up, after some jitter.
  if (2 * last_rise >= 5 * rise_before && steps[last] >= 2 * steps[0]) return Growth::Linear;
  const bool keeps_rising = 2 * last_rise >= rise_before && 4 * steps[last] >= 5 * steps[0];
  return keeps_rising ? Growth::Logarithmic : Growth::Constant;
}

}  // namespace heapvet
