#include "harness/subject/triggers.hpp"

#include <bit>

namespace heapvet {

Stances::Stances(const Specification& specification)
    : largest_request_(specification.largest_request),
      widest_request_(std::min<Bytes>(specification.widest_request, SIZE_MAX)),
      always_possible_(specification.fixed_arena ? specification.largest_possible : 0),
      status_byte_(specification.status_byte) {
  for (const auto& [trigger, stance] : specification.stances) {
    stances_[static_cast<std::size_t>(trigger)] = stance;
  }
  for (const Operation& row : kOperations) {
    offered_[static_cast<std::size_t>(row.op)] =
        specification.offers(row.op) || row.offered == Operation::Always ||
        (row.offered == Operation::WithCollect && specification.offers(Op::Collect));
  }
}

std::optional<Trigger> Stances::trigger_of(const Call& call) const {
  // fail-os only arranges a refusal. The edge case is the later call that meets it.
  if (call.op == Op::FailOs) return std::nullopt;
  if (call.op == Op::Free && call.block == kNull) return Trigger::FreeNull;
  if (call.op == Op::Fill && status_byte_ != 0 && call.size == status_byte_)
    return Trigger::ForgedHeader;
  if (!assigns(call.op)) return operation_of(call.op).trigger;
  std::optional<Trigger> trigger;
  const Bytes request = request_of(call);
  if (request == 0) {
    trigger =
        call.op == Op::Realloc && call.other != kNull ? Trigger::ReallocZero : Trigger::ZeroSize;
  } else if (call.op == Op::Calloc && call.extra > widest_request_ / call.size) {
    trigger = Trigger::CallocOverflow;
  } else if (request > largest_request_) {
    trigger = Trigger::HugeSize;
  }
  const bool of_null = call.op == Op::Realloc && call.other == kNull;
  if (of_null && (!trigger || (*this)[Trigger::ReallocNull] < (*this)[*trigger])) {
    return Trigger::ReallocNull;
  }
  return trigger;
}

bool Stances::permits(const Call& call) const {
  if (!offers(call.op)) return false;
  if (const auto needed = operation_of(call.op).trigger) return tries(*needed);
  if ((assigns(call.op) || call.op == Op::Init) &&
      std::max(call.size, call.extra) > widest_request_) {
    return false;
  }
  if (call.op == Op::Aligned && (!std::has_single_bit(call.extra) || call.extra < sizeof(void*))) {
    return false;
  }
  const auto trigger = trigger_of(call);
  return !trigger || tries(*trigger) ||
         (trigger == Trigger::HugeSize && request_of(call) <= always_possible_);
}

}  // namespace heapvet
