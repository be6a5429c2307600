#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// Takes the next calls of a trace. False means that it wants no more.
using CallConsumer = std::function<bool(std::span<const Call>)>;

/// Hands calls on in batches, so that a trace of any length needs no memory.
class CallStream {
 public:
  /// Long enough to hide the cost of reading a clock, short enough to stay in the cache.
  static constexpr std::size_t kBatch = 4096;

  explicit CallStream(CallConsumer consumer) : consumer_(std::move(consumer)) {
    batch_.reserve(kBatch);
  }

  bool wanted() const { return wanted_; }

  void malloc(std::uint64_t block, Bytes size) {
    add({.op = Op::Malloc, .block = static_cast<BlockId>(block), .size = size});
  }

  void free(std::uint64_t block) { add({.op = Op::Free, .block = static_cast<BlockId>(block)}); }

  void add(const Call& call) {
    batch_.push_back(call);
    if (batch_.size() == kBatch) flush();
  }

  void flush() {
    if (wanted_ && !batch_.empty()) wanted_ = consumer_(batch_);
    batch_.clear();
  }

 private:
  CallConsumer consumer_;
  std::vector<Call> batch_;
  bool wanted_ = true;
};

}  // namespace heapvet
