#pragma once

#include <array>
#include <span>
#include <string_view>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// How the steps of a call grow with the heap, from the best to the worst.
enum class Growth { Constant, Logarithmic, Linear };

/// What a heap is given more and more of.
enum class Crowd { LiveBlocks, FreeBlocks };

std::string_view name_of(Growth growth);
std::string_view name_of(Crowd crowd);

/// The sizes of crowd that are compared.
inline constexpr std::array<std::uint64_t, 4> kCrowdSizes = {16, 64, 256, 1024};
using StepCurve = std::array<std::uint64_t, kCrowdSizes.size()>;

/// Calls of one kind, made one after another in a crowded heap.
struct ProbeCalls {
  Op op = Op::Malloc;
  std::size_t first = 0;  ///< Their place in the trace.
  std::size_t count = 0;
};

/// A trace that builds a crowded heap, and then makes the calls whose steps are counted.
struct GrowthProbe {
  Trace trace;
  std::vector<ProbeCalls> counted;
};

/// Each crowd size gives the same list of counted calls.
GrowthProbe growth_probe(Crowd crowd, std::uint64_t crowd_size, Bytes request);

/// Says linear only of a curve that climbs throughout and is still climbing in proportion at its
/// end, so that neither a bounded search nor a single step up is taken for one.
Growth classify_growth(const StepCurve& steps);

}  // namespace heapvet
