#pragma once

#include <algorithm>
#include <bitset>

#include "harness/subject/specification.hpp"

namespace heapvet {

/// A Specification's operations and stances, in a form quick enough to ask on every call.
class Stances {
 public:
  explicit Stances(const Specification& specification);

  Stance operator[](Trigger trigger) const { return stances_[static_cast<std::size_t>(trigger)]; }
  bool tries(Trigger trigger) const { return (*this)[trigger] != Stance::Never; }
  void forbid(Trigger trigger) { stances_[static_cast<std::size_t>(trigger)] = Stance::Never; }
  void forbid(Op op) { offered_.reset(static_cast<std::size_t>(op)); }
  bool offers(Op op) const { return offered_[static_cast<std::size_t>(op)]; }

  /// What the call is unusual for, whatever came before it. Where two things are, the one that
  /// the lab demands less.
  std::optional<Trigger> trigger_of(const Call& call) const {
    return is_plain(call) ? std::nullopt : trigger_of_other(call);
  }

  /// Whether the subject has the operation, can be passed its arguments, and is tried with them.
  bool permits(const Call& call) const {
    return offers(call.op) && (is_plain(call) || permits_other(call));
  }

  Bytes widest_request() const { return widest_request_; }

 private:
  /// Nearly every call is a malloc of an ordinary size, or a free of a block.
  bool is_plain(const Call& call) const {
    return call.op == Op::Free
               ? call.block != kNull
               : call.op == Op::Malloc &&
                     call.size - 1 < std::min(largest_request_, widest_request_) && call.extra == 0;
  }
  std::optional<Trigger> trigger_of_other(const Call& call) const;
  bool permits_other(const Call& call) const;

  std::array<Stance, kTriggerCount> stances_{};
  std::bitset<kOpCount> offered_;
  Bytes largest_request_;
  Bytes widest_request_;
};

}  // namespace heapvet
