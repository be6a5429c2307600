// A view from the submission's own functions for walking its heap, none of which is trusted.

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "host/module/viewing.hpp"
#include "invariants/heap/rules.hpp"
#include "invariants/model/walked/rules.hpp"
#include "labs/abi.h"
#include "labs/view.h"

namespace heapvet {
namespace {

/// The size of a block may leave out this much of its metadata.
constexpr Bytes kMostUncounted = 64;

struct WalkedBlock {
  Extent extent;
  bool free = false;
  Extent chunk;    ///< The stretch of the OS's memory that it lies in.
  Extent payload;  ///< The program's, if one starts in it.
};

/// Builds a HeapView from a submission's first-block and next-block functions.
///
/// It follows the walk as long as each block lies in granted memory, and finds a cycle by Brent's
/// method. It then infers how much metadata the sizes leave out, and checks that every live payload
/// was met. Blocks that touch each other become one region.
class OwnWalk {
 public:
  int describe(const heapvet_walk& walk) {
    if (Viewing::current().grants().empty()) return 1;
    blocks_.clear();
    if (!follow(walk)) return 0;
    count_all_metadata();
    if (!find_payloads()) return 1;
    show();
    if (walk.block_of != nullptr && walker().sound()) check_block_of(walk);
    return 0;
  }

 private:
  static HeapWalker& walker() { return Viewing::current().walker(); }

  static Extent chunk_of(Address address) {
    for (const Extent& grant : Viewing::current().grants()) {
      if (grant.contains(address)) return grant;
    }
    return {};
  }

  static std::string place_in_chunk(Address address) {
    return fmt::format("offset {} of its chunk", address - chunk_of(address).start);
  }

  static bool damaged(Address block, std::string message) {
    walker().stop(heap_rule::kHeapWalk, {block, block != 0 ? sizeof(void*) : 0},
                  std::move(message));
    return false;
  }

  /// No local here has a destructor, as the submission's functions may leave by longjmp.
  bool follow(const heapvet_walk& walk) {
    Address previous = 0;
    Address remembered = 0;
    std::uint64_t steps = 0;
    for (void* block = walk.first(); block != nullptr; block = walk.next(block)) {
      const Address start = address_of(block);
      if (!walker().readable({start, 1})) return left_the_heap(previous);
      if (start == remembered) {
        return damaged(start, fmt::format("the walk comes to the block at {} again and again",
                                          place_in_chunk(start)));
      }
      if (std::has_single_bit(++steps)) remembered = start;
      const Extent extent{start, walk.size(block)};
      const bool free = walk.is_free(block) != 0;
      const Extent chunk = chunk_of(start);
      // A fencepost may have no size, or be a variable.
      if (chunk.size == 0 || (extent.size == 0 && !free)) continue;
      if (extent.size == 0 || extent.size > chunk.end() - start) {
        return damaged(start, fmt::format("the block at {} claims {} bytes, where {} are left",
                                          place_in_chunk(start), extent.size, chunk.end() - start));
      }
      blocks_.push_back({extent, free, chunk});
      previous = start;
    }
    return true;
  }

  static bool left_the_heap(Address previous) {
    return damaged(previous, previous == 0
                                 ? "the walk starts outside the heap"
                                 : fmt::format("the walk leaves the heap after the block at {}",
                                               place_in_chunk(previous)));
  }

  /// Where every block is followed by the same few bytes, they are its header or footer.
  void count_all_metadata() {
    Bytes uncounted = kMostUncounted + 1;
    for (std::size_t index = 1; index < blocks_.size(); ++index) {
      const WalkedBlock& left = blocks_[index - 1];
      const WalkedBlock& right = blocks_[index];
      if (left.free && right.free) continue;  // These may be two empty chunks.
      uncounted = std::min(uncounted, right.extent.start - left.extent.end());
    }
    if (uncounted > kMostUncounted) return;
    for (WalkedBlock& block : blocks_) {
      block.extent.size += std::min(uncounted, block.chunk.end() - block.extent.end());
    }
  }

  /// False, after a report, if the walk misses a block that the program holds.
  bool find_payloads() {
    const std::span<const Extent> payloads = Viewing::current().payloads();
    found_.assign(payloads.size(), 0);
    for (WalkedBlock& block : blocks_) {
      auto payload = std::ranges::partition_point(
          payloads, [&](const Extent& held) { return held.start < block.extent.start; });
      for (; payload != payloads.end() && block.extent.contains(payload->start); ++payload) {
        if (block.payload.start == 0) block.payload = *payload;
        found_[static_cast<std::size_t>(payload - payloads.begin())] = 1;
      }
    }
    for (std::size_t index = 0; index < payloads.size(); ++index) {
      if (found_[index] != 0 || payloads[index].size == 0) continue;
      report_missed(payloads[index]);
      return false;
    }
    return true;
  }

  void report_missed(Extent payload) const {
    const bool walked = blocks_.empty() || std::ranges::any_of(blocks_, [&](const auto& block) {
                          return block.chunk.contains(payload.start);
                        });
    report(walked ? kWalkHelper : kUnwalkedChunk,
           walked ? fmt::format("the walk ends after {} blocks, none of which holds the payload of "
                                "{} bytes at {}",
                                blocks_.size(), payload.size, place_in_chunk(payload.start))
                  : fmt::format("the walk never enters the chunk that holds a payload of {} bytes",
                                payload.size));
  }

  static void report(const Rule& rule, const std::string& message) {
    heapvet_report(std::string(rule.name).c_str(), message.c_str());
  }

  /// Blocks that follow each other without a gap make a region.
  void show() {
    for (auto first = blocks_.begin(); first != blocks_.end();) {
      auto last = first;
      while (last + 1 != blocks_.end() && last[1].extent.start == last->extent.end()) ++last;
      if (last + 1 != blocks_.end() && last->extent.contains(last[1].extent.start)) {
        damaged(last->extent.start,
                fmt::format("the block at {} claims {} bytes, but the next is {} bytes on",
                            place_in_chunk(last->extent.start), last->extent.size,
                            last[1].extent.start - last->extent.start));
      }
      if (first == last) cover_payload(*first);
      if (!walker().begin_region({first->extent.start, last->extent.end() - first->extent.start})) {
        return;
      }
      for (auto block = first; block <= last; ++block) add(*block, block == first || block == last);
      first = last + 1;
    }
  }

  /// A block with no neighbour cannot show how much metadata its size leaves out.
  static void cover_payload(WalkedBlock& block) {
    const Address end = block.payload.end();
    if (end > block.extent.end() && end - block.extent.end() <= kMostUncounted) {
      block.extent.size = end - block.extent.start;
    }
  }

  static void add(const WalkedBlock& block, bool at_edge) {
    const bool held = block.payload.start != 0;
    // A walk may show the fenceposts, but in a collected heap such a block may be garbage.
    const bool fence = at_edge && !held && walker().view().promises.reclaims;
    const BlockState state =
        block.free ? BlockState::Free : (fence ? BlockState::Fence : BlockState::Used);
    const Bytes header = held ? block.payload.start - block.extent.start
                              : std::min<Bytes>(sizeof(void*), block.extent.size);
    walker().add_block(block.extent.size, state, header);
  }

  void check_block_of(const heapvet_walk& walk) const {
    const auto block = std::ranges::find_if(blocks_, [](const WalkedBlock& candidate) {
      return candidate.payload.size != 0 && !candidate.free;
    });
    if (block == blocks_.end()) return;
    const Address answer = address_of(walk.block_of(pointer_to(block->payload.start)));
    if (answer == block->extent.start) return;
    report(
        kWalkHelper,
        fmt::format("the walk has a block {} bytes before a payload, but the function that finds "
                    "a payload's block gives another address",
                    block->payload.start - block->extent.start));
  }

  std::vector<WalkedBlock> blocks_;
  std::vector<char> found_;
};

}  // namespace

extern "C" int heapvet_view_by_walk(const heapvet_walk* walk) {
  static OwnWalk own_walk;
  return own_walk.describe(*walk);
}

}  // namespace heapvet
