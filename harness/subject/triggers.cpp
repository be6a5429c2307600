#include "harness/subject/triggers.hpp"

#include <algorithm>
#include <bit>

#include "harness/run/contract.hpp"

namespace heapvet {

Stances::Stances(const Specification& specification)
    : largest_request_(specification.largest_request),
      widest_request_(std::min<Bytes>(specification.widest_request, SIZE_MAX)) {
  for (const auto& [trigger, stance] : specification.stances) {
    stances_[static_cast<std::size_t>(trigger)] = stance;
  }
  const auto offer = [this](std::initializer_list<Op> ops) {
    for (const Op op : ops) offered_.set(static_cast<std::size_t>(op));
  };
  for (const Op op : specification.operations) offer({op});
  // These need nothing of the subject but free; their triggers decide whether they are tried.
  offer({Op::Fill, Op::FailOs, Op::MoveBreak, Op::FreeAgain, Op::FreeInside, Op::FreeForeign});
  if (offers(Op::Collect)) offer({Op::Root, Op::Unroot, Op::Link});
}

std::optional<Trigger> Stances::trigger_of(const Call& call) const {
  switch (call.op) {
    case Op::Free:
      return call.block == kNull ? std::optional(Trigger::FreeNull) : std::nullopt;
    case Op::MoveBreak:
      return Trigger::ForeignBreak;
    case Op::FreeAgain:
      return Trigger::DoubleFree;
    case Op::FreeInside:
      return Trigger::InteriorFree;
    case Op::FreeForeign:
      return Trigger::ForeignFree;
    default:
      if (!assigns(call.op)) return std::nullopt;
  }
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
  if (call.op == Op::FailOs) return tries(Trigger::OsRefusal);
  if ((assigns(call.op) || call.op == Op::Init) &&
      std::max(call.size, call.extra) > widest_request_) {
    return false;
  }
  if (call.op == Op::Aligned && (!std::has_single_bit(call.extra) || call.extra < sizeof(void*))) {
    return false;
  }
  const auto trigger = trigger_of(call);
  return !trigger || tries(*trigger);
}

}  // namespace heapvet
