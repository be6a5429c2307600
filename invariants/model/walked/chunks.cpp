#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "invariants/broken.hpp"
#include "invariants/model/placement/rules.hpp"
#include "invariants/model/walked/models.hpp"
#include "invariants/model/walked/walked_model.hpp"

namespace heapvet {
namespace {

/// Judges a chunked heap by its results and its requests to the OS alone: which requests give NULL,
/// how large a chunk is, and whether one is taken just after a fitting block was freed.
class ChunkCalls final : public Model {
 public:
  explicit ChunkCalls(const ModelChoice& choice)
      : format_(choice),
        chunk_(static_cast<Bytes>(std::max<std::int64_t>(choice.parameter("chunk", 1), 1))),
        largest_(static_cast<Bytes>(choice.parameter("largest", -1))),
        may_keep_to_one_(choice.parameter("may_keep_to_one", 0) != 0) {}

  void reset() override {
    chunks_ = 0;
    granted_ = 0;
    cut_ = 0;
    just_freed_ = 0;
  }

  std::vector<const Rule*> rules() const override {
    return {&kWrongNull, &kWrongOsCall, &kNeedlessGrowth};
  }

  Judgement judge(const Event& event) override {
    bool refused = false;
    std::size_t mapped = 0;
    for (const OsCall& call : event.os_calls) {
      if (call.kind != OsCall::Kind::Map && call.kind != OsCall::Kind::MoveBreak) continue;
      refused |= call.address == 0;
      // Smaller mappings are side tables, unless a payload is found in one.
      if (call.address == 0 || call.bytes < static_cast<std::int64_t>(chunk_ / 2)) continue;
      ++chunks_;
      mapped += call.kind == OsCall::Kind::Map ? 1 : 0;
      granted_ += static_cast<Bytes>(call.bytes);
    }
    const bool kept = event.kind == Event::Kind::Free && event.os_calls.empty();
    const Bytes freed = std::exchange(just_freed_, kept ? event.old_payload.size : 0);
    if (event.kind != Event::Kind::Allocate) return std::nullopt;
    if (freed >= event.request && event.request != 0 &&
        grant_holding(event, event.result) != nullptr) {
      return broken(kNeedlessGrowth, {},
                    "the reference serves a request of {} bytes from the {} that "
                    "were just freed; this allocator takes a new chunk",
                    event.request, freed);
    }
    if (mapped > kMostChunksInOneCall) {
      return broken(kNeedlessGrowth, {},
                    "the reference takes one chunk for a request of {} bytes; this "
                    "allocator takes {}",
                    event.request, mapped);
    }
    if (event.result != 0) return judge_success(event);
    if (refused || event.request == 0 || event.request > largest_) return std::nullopt;
    if (may_have_run_out(event.request)) return std::nullopt;
    return broken(kWrongNull, {},
                  "the reference serves a request of {} bytes; this allocator "
                  "returns NULL, although the OS refused it nothing",
                  event.request);
  }

 private:
  /// A first chunk, one for a request too large for that, and a collector's tables.
  static constexpr std::size_t kMostChunksInOneCall = 4;

  Judgement judge_success(const Event& event) {
    if (event.request == 0 || event.request > largest_) {
      return broken(kWrongNull, {},
                    "the reference returns NULL for a request of {} bytes{}; this allocator "
                    "serves it",
                    event.request,
                    event.request == 0 ? "" : fmt::format(", as the largest is {}", largest_));
    }
    cut_ += format_.enough_for(event.request);
    const OsCall* grant = grant_holding(event, event.result);
    if (grant == nullptr) return std::nullopt;
    // The kernel rounds a mapping up to whole pages.
    constexpr Bytes kMappedPage = 4096;
    const Bytes short_by = (chunk_ - static_cast<Bytes>(grant->bytes) % chunk_) % chunk_;
    const bool rounds_up =
        grant->kind == OsCall::Kind::Map && chunk_ % kMappedPage == 0 && short_by < kMappedPage;
    if (short_by == 0 || rounds_up) return std::nullopt;
    return broken(kWrongOsCall, {},
                  "for a request of {} bytes the reference asks the OS for a "
                  "multiple of {} bytes; this allocator asks for {}",
                  event.request, chunk_, grant->bytes);
  }

  /// Whether it has kept to one chunk, which need not have room if nothing was ever reused.
  bool may_have_run_out(Bytes request) const {
    if (!may_keep_to_one_ || chunks_ > 1) return false;
    // One that sized its chunk for this very request meant to serve it.
    if (cut_ == 0 && granted_ > chunk_) return false;
    return cut_ + format_.enough_for(request) + format_.slack > std::max(granted_, chunk_);
  }

  BlockFormat format_;
  Bytes chunk_;
  Bytes largest_;
  bool may_keep_to_one_;
  std::size_t chunks_ = 0;
  Bytes granted_ = 0;
  Bytes just_freed_ = 0;
  Bytes cut_ = 0;  ///< At most this much has been handed out, freed or not.
};

/// After each request to the OS, looks in the view for two fenceposts that touch.
class JoinedChunks final : public WalkedModel {
 public:
  std::vector<const Rule*> rules() const override { return {&kMissedMerge}; }

  Judgement judge(const Event& event) override {
    if (event.after == nullptr || event.os_calls.empty()) return std::nullopt;
    const std::vector<BlockView>& blocks = event.after->blocks;
    for (std::size_t right = 2; right + 1 < blocks.size(); ++right) {
      const BlockView& end = blocks[right - 1];
      const BlockView& start = blocks[right];
      if (end.state != BlockState::Fence || start.state != BlockState::Fence ||
          end.extent.end() != start.extent.start) {
        continue;
      }
      const Address from = (blocks[right - 2].is_free() ? blocks[right - 2] : end).extent.start;
      const Address to = (blocks[right + 1].is_free() ? blocks[right + 1] : start).extent.end();
      draw(*event.after, {from, to - from}, BlockState::Free);
      return broken(kMissedMerge, end.extent,
                    "the reference joins the chunks that touch at {}, into a free "
                    "block of {} bytes; this allocator leaves two fenceposts there",
                    event.after->place_of(start.extent.start), to - from);
    }
    return std::nullopt;
  }
};

}  // namespace

std::unique_ptr<Model> make_chunk_calls(const ModelChoice& choice) {
  return std::make_unique<ChunkCalls>(choice);
}

std::unique_ptr<Model> make_joined_chunks(const ModelChoice& /*choice*/) {
  return std::make_unique<JoinedChunks>();
}

}  // namespace heapvet
