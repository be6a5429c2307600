#include "host/preload/trial/heap_sampler.hpp"

namespace heapvet {

bool HeapSampler::after_call(Extent payload, Bytes live) {
  if (payload.size > 0) {
    lowest_ = std::min(lowest_, payload.start);
    highest_ = std::max(highest_, payload.end());
  }
  peak_live_ = std::max(peak_live_, live);

  // A library must be asked for its size, which is slow: ask when the peak has risen by 0.5%.
  const bool at_new_peak = !native_.choice().library.empty() && live > next_peak_to_ask_;
  if (at_new_peak) {
    next_peak_to_ask_ = live + live / 200;
    peak_heap_ = std::max(peak_heap_, heap_size());
  }

  if (++calls_ < next_sample_ || live == 0) return at_new_peak;
  sample(live);
  // Ever further apart, and each weighted by the calls that it stands for.
  last_sample_ = calls_;
  next_sample_ = calls_ + calls_ / 12 + 1;
  return true;
}

/// An arena is as long as it was told to be, so only the stretch that payloads reached counts.
Bytes HeapSampler::heap_size() {
  if (native_.choice().fixed_arena) return highest_ > lowest_ ? highest_ - lowest_ : 0;
  if (native_.choice().library.empty()) return native_.os().held();
  return native_.subject().statistics().heap_bytes.value_or(0);
}

void HeapSampler::sample(Bytes live) {
  const Bytes heap = heap_size();
  peak_heap_ = std::max(peak_heap_, heap);

  Statistics shape;
  Bytes used = 0;
  view_.clear();
  if (native_.subject().view(view_) && !view_.blocks.empty()) {
    shape = {.free_bytes = 0, .largest_free = 0};
    for (const BlockView& block : view_.blocks) {
      if (block.state == BlockState::Used) used += block.extent.size;
      if (block.state != BlockState::Free) continue;
      Bytes size = block.extent.size;
      if (native_.choice().fixed_arena) {
        size = std::clamp(block.extent.end(), lowest_, highest_) -
               std::clamp(block.extent.start, lowest_, highest_);
      }
      *shape.free_bytes += size;
      shape.largest_free = std::max(*shape.largest_free, size);
    }
  } else {
    shape = native_.subject().statistics();
    if (!shape.free_bytes || *shape.free_bytes > heap) return;
    used = heap - *shape.free_bytes;
  }

  const Bytes free = *shape.free_bytes;
  add("free_share", free, heap);
  add("internal_fragmentation", used - live, used);
  if (shape.largest_free) {
    add("external_fragmentation", free - *shape.largest_free, std::max<Bytes>(free, 1));
  }
}

void HeapSampler::add(const char* figure, Bytes part, Bytes whole) {
  if (whole == 0 || part > whole) return;  // A submission's own figures can be anything.
  const auto weight = static_cast<double>(calls_ - last_sample_);
  Mean& mean = means_[figure];
  mean.sum += weight * static_cast<double>(part) / static_cast<double>(whole);
  mean.weight += weight;
}

void HeapSampler::report(Figures& figures) {
  for (const auto& [figure, mean] : means_) figures[figure] = mean.sum / mean.weight;
  peak_heap_ = std::max(peak_heap_, heap_size());
  if (native_.choice().library.empty()) {
    figures["os_calls"] = static_cast<double>(native_.os().calls());
    if (!native_.choice().fixed_arena) peak_heap_ = native_.os().peak();
  }
  figures["peak_live_bytes"] = static_cast<double>(peak_live_);
  if (peak_heap_ == 0) return;
  figures["peak_heap_bytes"] = static_cast<double>(peak_heap_);
  figures["peak_utilisation"] = static_cast<double>(peak_live_) / static_cast<double>(peak_heap_);
}

}  // namespace heapvet
