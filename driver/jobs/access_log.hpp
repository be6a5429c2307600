#pragma once

#include <deque>
#include <vector>

#include "driver/watch/watch.hpp"
#include "harness/guard/backtrace.hpp"

namespace heapvet {

/// The subject's stores, and its latest loads, for walking back from a symptom to its cause.
class AccessLog {
 public:
  struct Entry {
    Extent bytes;
    Backtrace where{};
    std::size_t call = 0;
    std::size_t stores_before = 0;
    Address value = 0;  ///< What a load of up to a word found.
  };

  void begin_call(std::size_t call) { call_ = call; }
  void add(const Access& access);

  /// The last store to any of these bytes among the first `stores_before`, or null.
  const Entry* writer_of(Extent bytes, std::size_t stores_before) const;

  const std::vector<Entry>& stores() const { return stores_; }
  const std::deque<Entry>& loads() const { return loads_; }

  /// If the latest loads go round and round, how many make one round.
  std::size_t period() const;

 private:
  std::size_t call_ = 0;
  std::vector<Entry> stores_;
  std::deque<Entry> loads_;
};

}  // namespace heapvet
