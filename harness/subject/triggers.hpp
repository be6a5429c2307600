#pragma once

#include <algorithm>
#include <bitset>

#include "harness/subject/specification.hpp"

namespace heapvet {

/// Which operations and edge cases may be played on a subject.
///
/// It copies them from a Specification into arrays, because the Runner asks on every call. A search
/// keeps a copy of its own, and forbids in it whatever leads to a bug that is already known.
class Stances {
 public:
  explicit Stances(const Specification& specification);

  Stance operator[](Trigger trigger) const { return stances_[static_cast<std::size_t>(trigger)]; }
  bool tries(Trigger trigger) const { return (*this)[trigger] != Stance::Never; }
  void forbid(Trigger trigger) { stances_[static_cast<std::size_t>(trigger)] = Stance::Never; }
  void forbid(Op op) { offered_.reset(static_cast<std::size_t>(op)); }
  bool offers(Op op) const { return offered_[static_cast<std::size_t>(op)]; }

  /// A malloc of an ordinary size, or a free of a block, as nearly every call is.
  bool is_plain(const Call& call) const {
    if (call.other != kNull || call.extra != 0 || !offers(call.op)) return false;
    if (call.op == Op::Free) return call.block != kNull;
    return call.op == Op::Malloc && call.size - 1 < std::min(largest_request_, widest_request_);
  }

  /// What the call is unusual for, whatever came before it. Where two things are, the one that
  /// the lab demands less.
  std::optional<Trigger> trigger_of(const Call& call) const;

  /// Whether the subject has the operation, can be passed its arguments, and is tried with them.
  bool permits(const Call& call) const;

  Bytes widest_request() const { return widest_request_; }
  Bytes status_byte() const { return status_byte_; }

 private:
  std::array<Stance, kTriggerCount> stances_{};
  std::bitset<kOpCount> offered_;
  Bytes largest_request_;
  Bytes widest_request_;
  Bytes always_possible_;  ///< Played even where huge requests are not.
  Bytes status_byte_;
};

}  // namespace heapvet
