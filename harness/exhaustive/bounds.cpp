#include "harness/exhaustive/bounds.hpp"

namespace heapvet {
namespace {

std::vector<Call> tiny_heap_opening(const Specification& specification, Setup setup) {
  std::vector<Call> opening;
  if (specification.offers(Op::Init)) {
    opening.push_back({.op = Op::Init, .size = setup.length, .extra = setup.basic_block});
  }
  if (!specification.fixed_arena && specification.stance(Trigger::OsRefusal) == Stance::Required) {
    opening.push_back({.op = Op::FailOs, .size = 3, .extra = 1});
  }
  return opening;
}

/// Asks a fresh heap questions, each by playing a few calls.
class HeapProbe {
 public:
  HeapProbe(Runner& runner, const SimulatedOs& os, const std::vector<Call>& opening)
      : runner_(runner), os_(os), opening_(opening), first_grant_(try_requests({1}).held) {}

  /// Whether all are served from the memory that a request of one byte makes the subject hold.
  bool fit(const std::vector<Bytes>& requests) {
    const Outcome outcome = try_requests(requests);
    return outcome.payloads.size() == requests.size() && outcome.held <= first_grant_;
  }

  /// The distance between two blocks of this size; 0 unless both are served.
  Bytes stride(Bytes request) {
    const std::vector<LiveBlock> blocks = try_requests({request, request}).payloads;
    return blocks.size() == 2 ? blocks[1].payload.start - blocks[0].payload.start : 0;
  }

  /// By bisection; at least 1.
  template <class Holds>
  Bytes largest_for_which(const Holds& holds) {
    Bytes good = 1;
    Bytes bad = runner_.specification().largest_request;
    while (good + 1 < bad) {
      const Bytes middle = std::min(good * 2, good + (bad - good) / 2);
      (holds(middle) ? good : bad) = middle;
    }
    return good;
  }

 private:
  struct Outcome {
    std::vector<LiveBlock> payloads;
    Bytes held = 0;
  };

  Outcome try_requests(const std::vector<Bytes>& requests) {
    runner_.begin();
    bool going = true;
    for (const Call& call : opening_) going = going && runner_.step(call);
    BlockId name = 0;
    for (const Bytes request : requests) {
      going = going && runner_.step({.op = Op::Malloc, .block = name++, .size = request});
    }
    Outcome outcome{runner_.live_blocks(), os_.held()};
    runner_.finish();
    return outcome;
  }

  Runner& runner_;
  const SimulatedOs& os_;
  const std::vector<Call>& opening_;
  Bytes first_grant_;
};

/// The sizes at which a fresh heap's behaviour changes.
struct Edges {
  explicit Edges(HeapProbe probe)
      : fills_least_block(probe.largest_for_which(
            [&, least = probe.stride(1)](Bytes size) { return probe.stride(size) == least; })),
        third(probe.largest_for_which([&](Bytes size) { return probe.fit({size, size, size}); })),
        leaves_least_block(
            probe.largest_for_which([&](Bytes size) { return probe.fit({size, 1}); })),
        whole(probe.largest_for_which([&](Bytes size) { return probe.fit({size}); })) {}

  /// Where edges coincide, as in a pool, other sizes make up the five.
  std::vector<Bytes> sizes() const {
    constexpr std::size_t kFewest = 5;
    std::set<Bytes> sizes = {fills_least_block, fills_least_block + 1, third, leaves_least_block,
                             whole + 1};
    if (sizes.size() < kFewest) sizes.insert(whole);
    for (Bytes spare = 1; sizes.size() < kFewest; spare *= 8) sizes.insert(spare);
    return {sizes.begin(), sizes.end()};
  }

  Bytes fills_least_block;
  Bytes third;
  Bytes leaves_least_block;
  Bytes whole;
};

}  // namespace

Bounds tiny_heap_bounds(Runner& runner, const SimulatedOs& os, unsigned depth) {
  std::vector<Setup> setups = runner.specification().setups;
  if (setups.empty()) setups.emplace_back();
  // The default length, 0, comes last.
  std::ranges::sort(setups, {},
                    [](Setup one) { return std::pair(one.length - 1, one.basic_block); });
  std::optional<Bounds> smallest;
  for (const Setup& setup : setups) {
    Bounds bounds{tiny_heap_opening(runner.specification(), setup), {}, depth};
    const Edges edges(HeapProbe(runner, os, bounds.opening));
    bounds.sizes = edges.sizes();
    if (edges.third > edges.fills_least_block + 1) return bounds;
    if (!smallest) smallest = bounds;
  }
  return *smallest;
}

}  // namespace heapvet
