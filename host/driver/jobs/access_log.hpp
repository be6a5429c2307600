#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "harness/guard/backtrace.hpp"
#include "host/driver/watch/watch.hpp"

namespace heapvet {

/// The subject's stores and its latest loads, each with a backtrace. Blame walks back through them
/// from a symptom to its cause, which is a simple form of dynamic slicing. Both lists are bounded.
class AccessLog {
 public:
  struct Entry {
    Extent bytes;
    Backtrace where{};
    std::size_t call = 0;
    std::size_t stores_before = 0;
    Address value = 0;  ///< What a load of up to a word found.
  };

  explicit AccessLog(const SimulatedOs& os) : os_(os) {}

  /// What comes before the first call is the constructors', and counts as part of it.
  void begin_call(std::size_t call);
  void add(const Access& access);

  /// The last store to any of these bytes among the first `stores_before`, or null.
  const Entry* writer_of(Extent bytes, std::size_t stores_before) const;

  const std::vector<Entry>& stores() const { return stores_; }
  const std::deque<Entry>& loads() const { return loads_; }
  /// The first loads with which the subject showed its heap after the latest call.
  const std::vector<Entry>& walk() const { return walk_; }
  /// Where the subject last asked the OS for memory, if it did in the latest call.
  const std::optional<Entry>& request() const { return request_; }
  /// The last access of the given call, or null.
  const Entry* last_of(std::size_t call) const;

  /// If the latest loads go round and round, how many make one round.
  std::size_t period() const;

 private:
  const SimulatedOs& os_;
  bool constructing_ = true;
  std::size_t call_ = 0;
  std::vector<Entry> stores_;
  std::deque<Entry> loads_;
  std::vector<Entry> walk_;
  std::optional<Entry> request_;
};

}  // namespace heapvet
