#include <fmt/core.h>

#include <algorithm>

#include "invariants/broken.hpp"
#include "invariants/model/outside/free_space.hpp"
#include "invariants/model/outside/models.hpp"
#include "invariants/model/outside/rules.hpp"

namespace heapvet {
namespace {

/// Checks the sizes that a subject reports about itself. Each must lie between bounds that follow
/// from the break and from a FreeSpace, and the free bytes must change with each malloc and free.
/// It stops judging once it is unclear which memory counts as the heap.
class StatisticsModel final : public Model {
 public:
  void reset() override {
    space_.clear();
    charges_.clear();
    free_before_.reset();
    first_header_ = 0;
    blind_ = false;
    counts_headers_ = false;
  }

  Judgement judge(const Event& event) override {
    space_.follow(event);
    const bool served = event.kind == Event::Kind::Allocate && event.result != 0;
    // Whether other people's bytes, or mappings, count as the data segment is open.
    if (event.kind == Event::Kind::ForeignBreak ||
        (served && !space_.segment().contains(event.result))) {
      blind_ = true;
    }
    // Of a heap that does not exist yet, anything may be said.
    if (blind_ || held() == 0) return std::nullopt;
    if (served) {
      const Bytes offset = event.result - space_.segment().start;
      first_header_ = first_header_ == 0 ? offset : std::min(first_header_, offset);
    }

    const Statistics& said = event.statistics;
    judged_ |= said.heap_bytes || said.free_bytes;
    Judgement judgement;
    if (said.heap_bytes) judgement = judge_heap(*said.heap_bytes);
    if (!said.free_bytes) {
      // A large heap is not asked after every call.
      free_before_.reset();
      charges_.clear();
      return judgement;
    }
    if (!judgement) judgement = judge_free(*said.free_bytes);
    if (!judgement && said.largest_free) {
      judgement = judge_largest(*said.largest_free, *said.free_bytes);
    }
    counts_headers_ = counts_headers_ || *said.free_bytes == held();
    if (!judgement && free_before_) judgement = judge_change(event, *free_before_);
    free_before_ = said.free_bytes;
    return judgement;
  }

  std::vector<const Rule*> rules() const override {
    if (!judged_) return {};
    return {&kWrongStatistics, &kUncountedMetadata};
  }

 private:
  /// What sentinels and padding may take of the heap, outside any block.
  static constexpr Bytes kFixedOverhead = 256;

  Bytes held() const { return space_.segment().size; }

  static Violation wrong(std::string message) { return {&kWrongStatistics, std::move(message)}; }

  Judgement judge_heap(Bytes said) const {
    if (said <= held() && said + kFixedOverhead >= held() && said >= space_.live_bytes()) {
      return std::nullopt;
    }
    return wrong(fmt::format("the heap is said to have {} bytes, but the break has risen by {}",
                             said, held()));
  }

  Judgement judge_free(Bytes said) const {
    if (said > held() - space_.live_bytes()) {
      return wrong(fmt::format("{} bytes are said to be free, but {} of the heap's {} are in use",
                               said, space_.live_bytes(), held()));
    }
    Bytes freed = 0;
    for (const Stretch& stretch : space_.stretches()) freed += stretch.piece;
    if (said >= freed) return std::nullopt;
    return wrong(fmt::format("{} bytes are said to be free, but freed blocks hold at least {}",
                             said, freed));
  }

  Judgement judge_largest(Bytes largest, Bytes free) const {
    Bytes freed = 0;
    Bytes piece = 0;
    for (const Stretch& stretch : space_.stretches()) {
      freed += stretch.piece;
      piece = std::max(piece, stretch.piece);
    }
    if (largest < piece) {
      return wrong(
          fmt::format("the largest free block is said to have {} bytes, but a freed one holds {}",
                      largest, piece));
    }
    // One figure may count a header that the other does not.
    if (largest + (freed - piece) <= free + kFixedOverhead) return std::nullopt;
    return wrong(
        fmt::format("the largest free block is said to have {} of {} free bytes, but the others "
                    "hold at least {}",
                    largest, free, freed - piece));
  }

  /// A block leaves the free space when it is allocated, and comes back when it is freed.
  Judgement judge_change(const Event& event, Bytes before) {
    const Bytes said = event.statistics.free_bytes.value_or(0);
    if (event.kind == Event::Kind::Allocate && event.result != 0) {
      if (!event.os_calls.empty()) return std::nullopt;
      charges_[event.result] = before - said;
      if (said + event.request <= before) return std::nullopt;
      return wrong(fmt::format("{} bytes were allocated, but the free space went from {} to {}",
                               event.request, before, said));
    }
    if (event.kind != Event::Kind::Free || event.old_payload.start == 0) return std::nullopt;
    const auto charge = charges_.extract(event.old_payload.start);
    if (!event.os_calls.empty()) return std::nullopt;
    if (said < before + event.old_payload.size) {
      return wrong(fmt::format("{} bytes were freed, but the free space went from {} to {}",
                               event.old_payload.size, before, said));
    }
    return judge_metadata(event.statistics, event.old_payload.size, said - before,
                          charge ? std::optional(charge.mapped()) : std::nullopt);
  }

  /// Not every year asks that headers count. Once they are seen to, they always must.
  Judgement judge_metadata(const Statistics& said, Bytes payload, Bytes returned,
                           std::optional<Bytes> charged) const {
    const Rule* rule = counts_headers_ ? &kWrongStatistics : &kUncountedMetadata;
    if (said.heap_bytes && charged && returned != *charged) {
      return broken(*rule, {},
                    "a block took {} bytes from the free space, but gave back "
                    "{}; with headers counted the two are equal",
                    *charged, returned);
    }
    if (returned == payload && first_header_ > 0) {
      return broken(kUncountedMetadata, {},
                    "freeing {0} bytes added {0} to the free space, which leaves "
                    "out the block's header",
                    returned);
    }
    if (said.heap_bytes && space_.live_count() == 0 &&
        said.free_bytes.value_or(0) + kFixedOverhead < held()) {
      return broken(*rule, {},
                    "no block is in use, but only {} of the heap's {} bytes "
                    "are said to be free",
                    said.free_bytes.value_or(0), held());
    }
    return std::nullopt;
  }

  FreeSpace space_;
  std::map<Address, Bytes> charges_;  ///< For the blocks that were cut from free space.
  std::optional<Bytes> free_before_;
  Bytes first_header_ = 0;  ///< The bytes below the lowest payload; 0 if metadata is kept apart.
  bool blind_ = false;
  bool judged_ = false;          ///< In any trace.
  bool counts_headers_ = false;  ///< The whole heap has been said to be free.
};

}  // namespace

std::unique_ptr<Model> make_statistics_model(const ModelChoice& /*choice*/) {
  return std::make_unique<StatisticsModel>();
}

}  // namespace heapvet
