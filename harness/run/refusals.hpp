#pragma once

#include <optional>
#include <string>

#include "harness/os/simulated_os.hpp"

namespace heapvet {

/// Decides when a subject may give up. A NULL is excused once the OS has refused a reasonable
/// request. A refusal of an absurd request, such as a size that wrapped around, excuses nothing.
///
/// It follows the requests of each call. For a fixed arena, which may simply be full, it objects to
/// a NULL only while the arena is nearly empty.
class Refusals {
 public:
  Refusals(const Specification& specification, const SimulatedOs& os)
      : specification_(specification), os_(os) {}

  void reset();
  /// Takes account of a call that has returned or was stopped, while the OS still has its requests.
  void follow(const Event& event);

  /// Whether, in this trace, the OS has refused anything that was reasonable to ask.
  bool any() const { return any_; }
  /// Whether it did so in this call.
  bool let_down(const Event& event) const;
  /// Why the NULL of an ordinary request is needless, to end "malloc of 8 bytes returned NULL, ".
  std::optional<std::string> objection_to_null(Bytes request) const;

 private:
  Bytes held_before_call() const;
  bool is_absurd(const OsCall& call, const Event& event) const;
  bool arena_is_nearly_empty(Bytes request) const;

  const Specification& specification_;
  const SimulatedOs& os_;
  bool any_ = false;
  std::int64_t absurd_request_ = 0;  ///< Of the last call.
  bool heap_is_global_ = false;

  // Since the last init:
  Bytes usual_arena_ = 0;  ///< Its length, if it is the lab's first set-up.
  Bytes largest_served_ = 0;
  Bytes last_served_ = 0;
  std::uint64_t served_ = 0;
};

}  // namespace heapvet
