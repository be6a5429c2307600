#include "driver/view/viewing.hpp"

#include <algorithm>

#include "driver/job.hpp"

namespace heapvet {

Viewing& Viewing::current() {
  static Viewing viewing;
  return viewing;
}

void Viewing::begin() {
  walker_.emplace(view_under_construction(), loaded_subject().os);
  grants_.clear();
  payloads_.clear();
}

std::span<const Extent> Viewing::grants() {
  if (grants_.empty()) grants_ = loaded_subject().os.grants();
  return grants_;
}

std::span<const Extent> Viewing::payloads() {
  if (!payloads_.empty()) return payloads_;
  for (const LiveBlock& block : loaded_subject().runner.live().blocks()) {
    payloads_.push_back(block.payload);
  }
  std::sort(payloads_.begin(), payloads_.end(),
            [](const Extent& left, const Extent& right) { return left.start < right.start; });
  return payloads_;
}

}  // namespace heapvet
