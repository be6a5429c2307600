#include "host/preload/shim/heap_auditor.hpp"

#include <fmt/core.h>

#include "invariants/heap/check.hpp"

namespace heapvet {

HeapAuditor::HeapAuditor(NativeSubject& native, std::uint64_t every)
    : subject_(native.subject()), every_(every) {
  native.live_payloads = [this] { return payloads(); };
}

void HeapAuditor::add(Extent block) {
  const auto next = live_.lower_bound(block.start);
  const bool hits_next = next != live_.end() && next->first < block.end();
  const bool hits_previous =
      next != live_.begin() && std::prev(next)->first + std::prev(next)->second > block.start;
  if (hits_next || hits_previous) {
    give_up(fmt::format("overlap: a new block of {} bytes overlaps a live one", block.size));
  }
  live_.emplace_hint(next, block.start, block.size);
}

void HeapAuditor::remove(Address start) {
  if (live_.erase(start) == 0) {
    give_up("the program freed or resized something that is not a live block");
  }
}

bool HeapAuditor::after_call() {
  if (--calls_to_go_ > 0) return false;
  const bool checked = check_heap_now();
  calls_to_go_ = every_ != 0 ? every_ : 1 + std::max(view_.blocks.size(), live_.size());
  return checked;
}

bool HeapAuditor::check_heap_now() {
  const std::optional<bool> sound = subject_.self_check();
  if (sound == false) give_up("self-check: the allocator's own checker rejects its heap");
  view_.clear();
  if (!subject_.view(view_)) return sound.has_value();
  Judgement broken = check_heap(view_);
  if (!broken) broken = check_payloads(view_, payloads(), false);
  if (broken) give_up(fmt::format("{}: {}", broken->rule->name, broken->message));
  return true;
}

std::vector<Extent> HeapAuditor::payloads() const {
  std::vector<Extent> sorted;
  sorted.reserve(live_.size());
  for (const auto& [start, size] : live_) sorted.push_back({start, size});
  return sorted;
}

}  // namespace heapvet
