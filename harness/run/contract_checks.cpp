#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "harness/run/contract.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {

bool Contract::check_payload(const LiveBlock& block) {
  const auto damaged = live_.damage(block);
  if (!damaged) return true;
  guard_.note(contract::kPayloadChanged,
              fmt::format("byte {} of {} changed while the program owned it",
                          damaged->start - block.payload.start, name(block.name)),
              *damaged);
  return false;
}

bool Contract::check_all_payloads() {
  return std::ranges::all_of(live_.blocks(),
                             [this](const LiveBlock& block) { return check_payload(block); });
}

void Contract::check_what_the_os_took() {
  if (const auto lost = os_.lost_payload()) {
    guard_.note(contract::kPayloadChanged, "", {*lost, 1});
  } else if (const auto closed = os_.protected_payload();
             closed && live_.holding(*closed) != nullptr) {
    guard_.note(contract::kPayloadChanged,
                fmt::format("the allocator protected a page of {}, which the program still owns",
                            name(live_.holding(*closed)->name)),
                {*closed, 1});
  } else if (os_.trimmed_anothers_bytes()) {
    guard_.note(contract::kPayloadChanged,
                "the allocator lowered the break through bytes that somebody else got from sbrk");
  }
}

bool Contract::check_place(BlockId block, Extent payload, Bytes alignment) {
  if (payload.size == 0) return true;
  const OwnershipMap& owners = os_.owners_at(payload.start);
  if (const auto wrong = owners.first_not_of(payload, Owner::Allocator)) {
    const Bytes room = *wrong - payload.start;
    if (owners.window().contains(*wrong) && owners.owner(*wrong) == Owner::Program) {
      const LiveBlock& other = *live_.holding(*wrong);
      const Extent shared{*wrong, std::min(payload.size - room, other.usable().end() - *wrong)};
      guard_.note(
          contract::kOverlap,
          fmt::format("{} overlaps {}, which the program still owns, by {} byte{}", name(block),
                      name(other.name), shared.size, shared.size == 1 ? "" : "s"),
          shared);
    } else if (&owners != &os_.statics() && os_.granted({*wrong, 1})) {
      guard_.note(contract::kOutsideHeap,
                  fmt::format("{} reaches into a page that the program may not write", name(block)),
                  {*wrong, 1});
    } else if (room == 0) {
      guard_.note(
          contract::kOutsideHeap,
          fmt::format("{} is at {:#x}, which is not in the heap", name(block), payload.start),
          {*wrong, 1});
    } else {
      guard_.note(contract::kOutsideHeap,
                  fmt::format("{} needs {} bytes, but the heap ends {} bytes after its start",
                              name(block), payload.size, room),
                  {*wrong, 1});
    }
    return false;
  }
  Bytes usual = specification_.alignment;
  if (specification_.small_blocks_align_less) usual = std::min(usual, std::bit_floor(payload.size));
  alignment = std::max(alignment, usual);
  if (alignment > 1 && payload.start % alignment != 0) {
    guard_.note(contract::kMisaligned,
                fmt::format("{} starts {} past a multiple of {}", name(block),
                            payload.start % alignment, alignment),
                {payload.start, 1});
  }
  check_source(block, payload);
  return true;
}

void Contract::check_source(BlockId block, Extent payload) {
  if (os_.statics().window().contains(payload.start) && specification_.os.dirty_break) {
    guard_.note(contract::kForeignMemory,
                fmt::format("{} lies in a global variable, not in the heap", name(block)));
  } else if (!specification_.os.may_borrow && os_.space().borrow_area().contains(payload.start)) {
    guard_.note(contract::kForeignMemory,
                fmt::format("{} came from the C library's malloc, not from the heap", name(block)));
  }
}

void Contract::check_zeroed(Extent payload) {
  constexpr Bytes kCheckedWhole = Bytes{1} << 18U;
  const Pattern zeros(0, 0);
  meter_.charge_touch(std::min(payload.size, kCheckedWhole));
  std::optional<Extent> dirty;
  if (payload.size > kCheckedWhole) dirty = zeros.damage(payload);
  for (Bytes offset = 0; !dirty && offset < std::min(payload.size, kCheckedWhole); offset += 4096) {
    dirty = zeros.damage({payload.start + offset, std::min<Bytes>(4096, payload.size - offset)});
  }
  if (!dirty) return;
  guard_.note(
      contract::kCallocDirty,
      fmt::format("byte {} of what calloc returned is not zero", dirty->start - payload.start),
      *dirty);
}

void Contract::check_null(const Call& call, Bytes request) {
  if (request == 0 || request > specification_.largest_request || released_) return;
  if (call.op == Op::Aligned &&
      (specification_.fixed_arena || call.extra > specification_.largest_request - request))
    return;
  if (const auto objection = refusals_.objection_to_null(request)) {
    guard_.note(contract::kNeedlessNull,
                fmt::format("{} of {} byte{} returned NULL, {}", name_of(call.op), request,
                            request == 1 ? "" : "s", *objection));
  }
}

void Contract::check_usable_size(const LiveBlock& block) {
  const Extent payload = block.payload;
  std::optional<std::size_t> usable;
  if (payload.size == 0) return;
  if (!run(0, [&] { usable = subject_.usable_size(pointer_to(payload.start)); }) || !usable) return;
  tells_usable_size_ = true;
  if (*usable < payload.size) {
    guard_.note(contract::kUsableSize,
                fmt::format("{} is said to hold {} bytes, but {} were asked for", name(block.name),
                            *usable, payload.size));
  } else if (os_.owners_at(payload.start)
                 .first_not_of({payload.end(), *usable - payload.size}, Owner::Allocator)) {
    guard_.note(
        contract::kUsableSize,
        fmt::format("{} is said to hold {} bytes, which reach another block or leave the heap",
                    name(block.name), *usable));
  } else {
    live_.add_slack(block, *usable - payload.size);
  }
}

std::vector<const Rule*> Contract::rules() const {
  const Specification& wanted = specification_;
  const bool reallocates = wanted.offers(Op::Realloc);
  const std::pair<const Rule*, bool> conditions[] = {
      {&contract::kReallocLostData, reallocates},
      {&contract::kReallocZero,
       reallocates && wanted.stance(Trigger::ReallocZero) == Stance::Required},
      {&contract::kCallocDirty, wanted.offers(Op::Calloc)},
      {&contract::kInitFailed, wanted.offers(Op::Init)},
      {&contract::kAfterRelease, wanted.stance(Trigger::AfterRelease) != Stance::Never},
      {&contract::kMisaligned, wanted.alignment > 1},
      {&contract::kNeedlessNull, !wanted.fixed_arena || !wanted.has_model_of_nulls()},
      {&contract::kForeignMemory, wanted.os.dirty_break || !wanted.os.may_borrow},
      {&contract::kBadFreeAccepted, wanted.bad_free == BadFree::Refused},
      {&contract::kGoodFreeRefused, wanted.bad_free == BadFree::Refused},
      {&contract::kUsableSize, tells_usable_size_},
      {&contract::kNoReuse, false},  // These two are the Inspector's.
      {&contract::kSelfCheck, false}};
  std::vector<const Rule*> rules = contract_rules();
  for (const auto& [rule, applies] : conditions) {
    if (!applies) std::erase(rules, rule);
  }
  return rules;
}

}  // namespace heapvet
