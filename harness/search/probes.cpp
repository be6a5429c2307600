#include "harness/search/probes.hpp"

#include <bit>

#include "harness/guard/work.hpp"
#include "invariants/model/reuse_model.hpp"

namespace heapvet {
namespace {

bool gives_up_at_once(Runner& runner, const Call& call) {
  runner.begin();
  if (!runner.step({Op::Malloc, 0, kNull, 24}) || runner.last_result() == 0) return false;
  runner.meter().last_access = 0;
  const bool went_on = runner.step(call);
  const bool served = runner.last_result() != 0;
  const bool touched_heap = runner.os().heap().window().contains(runner.meter().last_access);
  const auto gave_up = [](const Finding& finding) {
    return finding.violation.rule->has(Trait::StopsOnPurpose);
  };
  return !served && !touched_heap && (went_on || std::ranges::any_of(runner.finish(), gave_up));
}

/// One that tests its arguments before it gives up was meant to work.
bool calloc_ignores_arguments(Runner& runner) {
  const auto path_of = [&](Bytes count, Bytes size) {
    runner.begin();
    runner.step({Op::Malloc, 0, kNull, 24});
    runner.step({Op::Calloc, 1, kNull, size, count});
    return runner.skipped() ? 0 : runner.meter().last_call_path;
  };
  const std::uint64_t for_zero = path_of(0, 0);
  return for_zero == 0 || for_zero == path_of(1, 8);
}

Trace allocate_and_free(Bytes size, std::uint64_t rounds) {
  Trace trace;
  for (BlockId round = 0; round < rounds; ++round) {
    trace.calls.push_back({Op::Malloc, round, kNull, size});
    trace.calls.push_back({Op::Free, round});
  }
  return trace;
}

Trace allocate_and_resize_to_zero(Bytes size, std::uint64_t rounds) {
  Trace trace = allocate_and_free(size, rounds);
  for (Call& call : trace.calls) {
    if (call.op == Op::Free) call = {Op::Realloc, call.block, call.block, 0};
  }
  return trace;
}

/// Each block is outgrown once the next is in its way, so that it has to move.
Trace outgrow_in_turn(Bytes size, std::uint64_t rounds) {
  Trace trace = {{{Op::Malloc, 0, kNull, size}}};
  for (BlockId name = 0; name < rounds; ++name) {
    trace.calls.push_back({Op::Malloc, name + 1, kNull, size});
    trace.calls.push_back({Op::Realloc, name, name, 2 * size});
  }
  return trace;
}

/// Cycles in which a heap must stop growing.
void add_cycles(std::vector<Trace>& traces, const Specification& specification, Bytes size,
                std::uint64_t rounds) {
  if (size == 0 || size > specification.largest_request) return;
  traces.push_back(allocate_and_free(size, rounds));
  constexpr Bytes kLeastResized = 200;
  if (!specification.offers(Op::Realloc) || size < kLeastResized) return;
  if (specification.stance(Trigger::ReallocZero) == Stance::Required) {
    traces.push_back(allocate_and_resize_to_zero(size, rounds));
  }
  traces.push_back(outgrow_in_turn(size / 3, rounds + 2));
}

/// Every small size once, all live together, so that no rounding case is left to chance.
Trace ladder_of_sizes(Bytes largest) {
  Trace trace;
  const auto count = static_cast<BlockId>(std::min<Bytes>(largest, 600));
  for (BlockId name = 0; name < count; ++name) {
    trace.calls.push_back({Op::Malloc, name, kNull, Bytes{name} + 1});
  }
  for (const BlockId start : {0U, 1U}) {
    for (BlockId name = start; name < count; name += 2) trace.calls.push_back({Op::Free, name});
  }
  return trace;
}

/// Enough equal blocks to fill a page and every word of its bitmap, then holes, filled again.
Trace refilled_crowd(Bytes size, BlockId count) {
  Trace trace;
  for (BlockId name = 0; name < count; ++name)
    trace.calls.push_back({Op::Malloc, name, kNull, size});
  for (const Op op : {Op::Free, Op::Malloc}) {
    for (BlockId name = 0; name < count; name += 3)
      trace.calls.push_back({op, name, kNull, op == Op::Free ? 0 : size});
  }
  return trace;
}

constexpr Bytes kLargestUsualChunk = 16384;

/// A chunk is a power of two less its metadata, and only a fresh heap must grow for the request.
/// The usual chunks are also tried with one byte too many.
void add_chunk_fillers(std::vector<Trace>& traces, Bytes first, Bytes last, Bytes largest) {
  for (Bytes chunk = first; chunk / 2 < last && chunk != 0; chunk *= 2) {
    for (Bytes size = chunk; size >= chunk - 128; size -= 8) {
      if (size <= largest) traces.push_back(allocate_and_free(size, 2));
      if (size < largest && chunk <= kLargestUsualChunk) {
        traces.push_back(allocate_and_free(size + 1, 2));
      }
    }
  }
}

/// Two of the largest blocks cannot share a chunk.
Trace two_largest(Bytes largest) {
  return {{{Op::Malloc, 0, kNull, largest},
           {Op::Malloc, 1, kNull, largest},
           {Op::Malloc, 2, kNull, 1},
           {Op::Free, 0},
           {Op::Malloc, 3, kNull, largest},
           {Op::Free, 1},
           {Op::Free, 2},
           {Op::Free, 3}}};
}

/// Blocks that survive one collection and are garbage by the next: held by a root each, or chained
/// from one root, up or down the heap.
enum class Hold { Roots, ChainUp, ChainDown };
Trace held_then_dropped(BlockId count, Hold hold) {
  Trace trace;
  const auto nth = [&](BlockId index) {
    return hold == Hold::ChainDown ? count - 1 - index : index;
  };
  const BlockId roots = hold == Hold::Roots ? count : 1;
  for (BlockId name = 0; name < count; ++name) trace.calls.push_back({Op::Malloc, name, kNull, 16});
  for (BlockId index = roots; index < count; ++index) {
    trace.calls.push_back({Op::Link, nth(index - 1), nth(index)});
  }
  for (const Op op : {Op::Root, Op::Unroot}) {
    for (BlockId index = 0; index < roots; ++index) trace.calls.push_back({op, nth(index)});
    trace.calls.push_back({Op::Collect});
  }
  return trace;
}

/// Two large blocks force a second chunk, and are freed so that no collection has to scan them.
/// The second leaves the smaller rest, which best fit and newest-first both take next.
Trace collection_over_two_chunks(Bytes large) {
  return {{{Op::Malloc, 0, kNull, 16},
           {Op::Malloc, 1, kNull, large - large / 8},
           {Op::Malloc, 2, kNull, large},
           {Op::Malloc, 3, kNull, 16},
           {Op::Malloc, 4, kNull, 16},
           {Op::Free, 1},
           {Op::Free, 2},
           {Op::Root, 0},
           {Op::Root, 3},
           {Op::Link, 0, 4},
           {Op::Collect},
           {Op::Malloc, 5, kNull, 16}}};
}

}  // namespace

std::vector<Op> stubbed_operations(Runner& runner) {
  std::vector<Op> stubs;
  for (const Op op : {Op::Realloc, Op::Calloc}) {
    const auto gives_up = [&](Bytes size) {
      return gives_up_at_once(
          runner, op == Op::Realloc ? Call{op, 0, 0, size} : Call{op, 1, kNull, size, 1});
    };
    if (runner.stances().offers(op) && gives_up(8) && gives_up(24) && gives_up(200) &&
        (op != Op::Calloc || calloc_ignores_arguments(runner))) {
      stubs.push_back(op);
    }
  }
  return stubs;
}

Bytes fresh_capacity(Runner& runner, const Setup& setup) {
  Bytes served = 0;
  Bytes refused = runner.specification().largest_request + 1;
  while (refused - served > 1) {
    const Bytes size = served + (refused - served) / 2;
    runner.begin();
    runner.step({Op::Init, kNull, kNull, setup.length, setup.basic_block});
    const bool went_on = runner.step({Op::Malloc, 0, kNull, size});
    (went_on && runner.last_result() != 0 ? served : refused) = size;
  }
  return served;
}

std::vector<Trace> set_pieces(const Specification& specification, Bytes capacity) {
  const Bytes largest = specification.largest_request;
  std::vector<Trace> traces = {allocate_and_free(largest, 2), two_largest(largest)};
  add_chunk_fillers(traces, 1024, kLargestUsualChunk, largest);
  // A large cycle shows a leak in the fewest calls.
  const Bytes large = capacity != 0 ? capacity / 16 : Bytes{400'000};
  if (specification.reuses_memory)
    add_cycles(traces, specification, large, 3 * ReuseModel::kGrowths);
  traces.push_back(ladder_of_sizes(largest));
  traces.push_back(refilled_crowd(1, 600));
  traces.push_back(refilled_crowd(std::min<Bytes>(largest, 200), 40));
  if (specification.offers(Op::Collect)) {
    traces.push_back(held_then_dropped(8, Hold::Roots));
    for (const Hold chain : {Hold::ChainUp, Hold::ChainDown})
      traces.push_back(held_then_dropped(300, chain));
    if (specification.fixed_arena && specification.largest_possible > largest)
      traces.push_back(collection_over_two_chunks(specification.largest_possible));
  }
  add_chunk_fillers(traces, 2 * kLargestUsualChunk, largest, largest);
  if (capacity != 0) traces.push_back(allocate_and_free(capacity, 2));
  // Just past each power of two, a size field or an index that is too narrow wraps.
  for (Bytes power = 2 * std::bit_floor(largest);
       power != 0 && power <= specification.largest_possible / 4; power *= 2) {
    traces.push_back({{{Op::Malloc, 0, kNull, power + 48},
                       {Op::Malloc, 1, kNull, 1},
                       {Op::Free, 0},
                       {Op::Malloc, 2, kNull, power},
                       {Op::Free, 1},
                       {Op::Free, 2}}});
  }
  if (!specification.reuses_memory) return traces;
  for (const Bytes size : {5000U, 1000U, 200U, 64U, 24U, 1U}) {
    const std::uint64_t rounds = std::max(ReuseModel::kRounds + 1, 60'000 / (size + 24));
    add_cycles(traces, specification, size, rounds);
  }
  return traces;
}

}  // namespace heapvet
