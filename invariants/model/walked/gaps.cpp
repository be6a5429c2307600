#include <fmt/core.h>

#include <algorithm>

#include "invariants/broken.hpp"
#include "invariants/model/placement/rules.hpp"
#include "invariants/model/walked/models.hpp"
#include "invariants/model/walked/walked_model.hpp"

namespace heapvet {
namespace {

/// Judges the placement in a chunked heap that has no view. It keeps the chunks and the live
/// payloads, and takes each gap between them, less a margin for headers, for a free block. A
/// request that such a gap could hold must not make the heap grow.
class UnwalkedGaps final : public Model {
 public:
  explicit UnwalkedGaps(const ModelChoice& choice)
      : format_(choice), best_(choice.parameter("best", 0) != 0) {}

  void reset() override {
    chunks_.clear();
    held_.clear();
    first_ = {};
    mappings_ = 0;
  }

  std::vector<const Rule*> rules() const override {
    std::vector<const Rule*> rules = {&kNeedlessGrowth, &kMissedMerge};
    if (best_) rules.push_back(&kNotBestFit);
    return rules;
  }

  Judgement judge(const Event& event) override {
    for (const OsCall& call : event.os_calls) {
      ++mappings_;
      if (call.kind != OsCall::Kind::Unmap) continue;
      std::erase_if(chunks_, [&](const Extent& chunk) { return chunk.contains(call.address); });
    }
    if (event.kind == Event::Kind::Free) held_.erase(event.old_payload.start);
    if (event.kind != Event::Kind::Allocate || event.result == 0) return std::nullopt;

    const Extent payload{event.result, event.request};
    const OsCall* grant = grant_holding(event, event.result);
    Judgement judgement = judge_gap(payload, grant);
    if (grant != nullptr) chunks_.push_back({grant->address, static_cast<Bytes>(grant->bytes)});
    if (first_.start == 0) {
      first_ = payload;
      mappings_ = 0;
    } else if (!judgement) {
      judgement = judge_emptied_heap(payload);
    }
    held_[payload.start] = payload.size;
    return judgement;
  }

 private:
  template <class Visit>
  void for_each_gap(Visit visit) const {
    for (const Extent& chunk : chunks_) {
      Address from = chunk.start;
      for (auto next = held_.lower_bound(from); next != held_.end() && chunk.contains(next->first);
           ++next) {
        visit(Extent{from, next->first - from});
        from = next->first + next->second;
      }
      if (from < chunk.end()) visit(Extent{from, chunk.end() - from});
    }
  }

  Judgement judge_gap(Extent payload, const OsCall* grant) const {
    if (grant == nullptr && !best_) return std::nullopt;
    // A gap also holds the end of the block before it and the header of the one after.
    const Bytes margin = 2 * format_.slack;
    Bytes smallest = 0;
    Bytes taken = 0;
    for_each_gap([&](Extent gap) {
      if (gap.contains(payload.start)) taken = gap.size;
      if (gap.size < format_.enough_for(payload.size) + margin) return;
      if (smallest == 0 || gap.size < smallest) smallest = gap.size;
    });
    if (smallest == 0 || (grant == nullptr && taken <= smallest + margin)) return std::nullopt;
    return broken(grant != nullptr ? kNeedlessGrowth : kNotBestFit, {},
                  "the reference serves a request of {} bytes from a gap of {} bytes that no "
                  "payload is in; this allocator {}",
                  payload.size, smallest,
                  grant != nullptr ? fmt::format("asks the OS for {} more", grant->bytes)
                                   : fmt::format("takes a gap of {}", taken));
  }

  /// Once all is freed the only chunk is one block again, which is cut at the same end as at first.
  Judgement judge_emptied_heap(Extent payload) const {
    if (!held_.empty() || chunks_.size() != 1 || mappings_ != 0) return std::nullopt;
    const Extent chunk = chunks_.front();
    if (!chunk.contains(first_.start) || !chunk.contains(payload.start)) return std::nullopt;
    // A rest too small to split off goes with the block, which then starts at the bottom.
    if (chunk.size - payload.size <= 3 * format_.slack) return std::nullopt;
    const bool at_top = chunk.end() - first_.end() <= 2 * format_.slack &&
                        payload.start + next_multiple(payload.size, 8) >= first_.start;
    const bool at_bottom =
        first_.start - chunk.start < chunk.size / 2 && payload.start <= first_.end();
    const bool cut_at_an_end = chunk.end() - first_.end() <= 2 * format_.slack ||
                               first_.start - chunk.start <= 2 * format_.slack;
    if (at_top || at_bottom || !cut_at_an_end) return std::nullopt;
    return broken(kMissedMerge, {},
                  "every block was freed, so the reference has merged them and "
                  "cuts {} bytes where it cut the first payload, at offset {}; this "
                  "allocator passes over that memory, to offset {}",
                  payload.size, first_.start - chunk.start, payload.start - chunk.start);
  }

  BlockFormat format_;
  bool best_;
  std::vector<Extent> chunks_;
  std::map<Address, Bytes> held_;
  Extent first_;
  std::size_t mappings_ = 0;  ///< Calls to the OS since the first payload.
};

}  // namespace

std::unique_ptr<Model> make_unwalked_gaps(const ModelChoice& choice) {
  return std::make_unique<UnwalkedGaps>(choice);
}

}  // namespace heapvet
