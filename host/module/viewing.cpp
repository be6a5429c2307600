#include "host/module/viewing.hpp"
#include "host/module/host.hpp"
#include "host/module/submission.hpp"

namespace heapvet {

Viewing& Viewing::current() {
  static Viewing viewing;
  return viewing;
}

void Viewing::begin() {
  walker_.emplace(view_under_construction(), ModuleHost::current->os());
  grants_.clear();
  payloads_.clear();
}

std::span<const Extent> Viewing::grants() {
  if (grants_.empty()) grants_ = ModuleHost::current->grants();
  return grants_;
}

std::span<const Extent> Viewing::payloads() {
  if (payloads_.empty()) payloads_ = ModuleHost::current->payloads();
  return payloads_;
}

}  // namespace heapvet
