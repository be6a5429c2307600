#include "harness/os/simulated_os.hpp"

#include <algorithm>
#include <limits>

#include "harness/guard/guard.hpp"
#include "invariants/assert.hpp"

namespace heapvet {
namespace {

constexpr Bytes kBorrowGap = 48;
/// This much of each area stays resident between traces, which saves its page faults.
constexpr Bytes kWarmBytes = Bytes{16} << 20U;

}  // namespace

std::int64_t SimulatedOs::signed_size(Bytes bytes) {
  return static_cast<std::int64_t>(
      std::min<Bytes>(bytes, std::numeric_limits<std::int64_t>::max()));
}

SimulatedOs::SimulatedOs(const OsSpecification& specification)
    : SimulatedOs(specification, default_run) {}

SimulatedOs::SimulatedOs(const OsSpecification& specification, RunState& state)
    : specification_(specification),
      run_state_(&state),
      space_(specification.break_start, specification.budget),
      heap_(space_.whole()),
      break_(break_start()),
      highest_break_(break_),
      next_borrow_(space_.borrow_area().start),
      lowest_map_(space_.map_area().end()) {}

bool SimulatedOs::allows(Bytes bytes) {
  if (requests_until_failure_ == 1) {
    requests_until_failure_ = failing_onward_ ? 1 : 0;
    failed_on_demand_ = true;
    return false;
  }
  if (requests_until_failure_ != 0) --requests_until_failure_;
  return held_ <= specification_.budget && bytes <= specification_.budget - held_;
}

void* SimulatedOs::answer(OsCall::Kind kind, std::int64_t bytes, Address address) {
  calls_.push_back({kind, bytes, address});
  run_state_->meter.spend(kStepsPerOsCall);
  return pointer_to(address);
}

void SimulatedOs::grant(Extent bytes, std::uint8_t fill, bool joins, Bytes kept) {
  HEAPVET_ASSERT(space_.whole().contains(bytes.start) || annex_.contains(bytes.start));
  const Extent fresh = {bytes.start + kept, bytes.size - kept};
  AddressSpace::reuse({bytes.start, kept});
  run_state_->meter.charge_bytes(AddressSpace::scrub(fresh, fill, space_.busy_part(fresh)));
  run_state_->meter.allow_for_new_memory(bytes.size);
  owners_at(bytes.start).assign(bytes, Owner::Allocator);
  held_ += bytes.size;
  const auto after = grants_.lower_bound(bytes.start);
  if (joins && after != grants_.begin()) {
    if (auto& before = *std::prev(after); before.first + before.second == bytes.start) {
      before.second += bytes.size;
      return;
    }
  }
  grants_.emplace_hint(after, bytes.start, bytes.size);
}

void SimulatedOs::revoke(Extent bytes) {
  auto grant = grants_.upper_bound(bytes.start);
  if (grant != grants_.begin()) --grant;
  while (grant != grants_.end() && grant->first < bytes.end()) {
    const Extent whole{grant->first, grant->second};
    const Address from = std::max(whole.start, bytes.start);
    const Address to = std::min(whole.end(), bytes.end());
    if (from >= to) {
      ++grant;
      continue;
    }
    grant = grants_.erase(grant);
    if (whole.start < from) grants_.emplace(whole.start, from - whole.start);
    if (to < whole.end()) grants_.emplace(to, whole.end() - to);
    OwnershipMap& owners = owners_at(from);
    if (!lost_payload_) lost_payload_ = owners.first_of({from, to - from}, Owner::Program);
    owners.assign({from, to - from}, Owner::Nobody);
    HEAPVET_ASSERT(held_ >= to - from);
    held_ -= to - from;
    const bool warm = from < space_.borrow_area().start + kWarmBytes ||
                      from > space_.map_area().end() - kWarmBytes;
    if (!warm || annex_.contains(from)) AddressSpace::discard({from, to - from});
  }
}

void* SimulatedOs::move_break(std::ptrdiff_t bytes) {
  const Address old = break_;
  if (bytes == 0) return pointer_to(old);
  if (bytes < 0) {
    const Bytes less = Bytes{0} - static_cast<Bytes>(std::int64_t{bytes});
    if (less > old - break_start()) return answer(OsCall::Kind::MoveBreak, bytes, 0);
    break_ -= less;
    revoke({break_, less});
    trimmed_anothers_bytes_ |= break_ < anothers_end_;
    // Linux takes back only whole pages.
    if (!specification_.dirty_break) used_end_ = std::min(used_end_, whole_units(break_, kPage));
    return answer(OsCall::Kind::MoveBreak, bytes, old);
  }
  const auto more = static_cast<Bytes>(bytes);
  if (!allows(more) || more > space_.break_area().end() - old) {
    return answer(OsCall::Kind::MoveBreak, bytes, 0);
  }
  break_ += more;
  highest_break_ = std::max(highest_break_, break_);
  const bool keeps = fresh_break_byte() == 0 && used_end_ > old;
  grant({old, more}, fresh_break_byte(), true, keeps ? std::min(more, used_end_ - old) : 0);
  used_end_ = std::max(used_end_, break_);
  return answer(OsCall::Kind::MoveBreak, bytes, old);
}

Address SimulatedOs::move_break_for_another(Bytes bytes) {
  const Address old = break_;
  if (bytes > std::min(kWarmBytes, space_.break_area().end() - old)) return 0;
  break_ += bytes;
  highest_break_ = std::max(highest_break_, break_);
  used_end_ = std::max(used_end_, break_);
  if (bytes != 0) anothers_end_ = break_;
  AddressSpace::scrub({old, bytes}, kDirt);
  return old;
}

Address SimulatedOs::find_gap(Extent area, Bytes bytes) const {
  Address start = area.start + kPage;
  for (auto grant = grants_.lower_bound(area.start);
       grant != grants_.end() && grant->first < start + bytes + kPage; ++grant) {
    start = whole_units(grant->first + grant->second, kPage) + kPage;
  }
  return start + bytes <= area.end() ? start : 0;
}

void* SimulatedOs::borrow(std::size_t bytes) {
  const Extent area = space_.borrow_area();
  Address start = 0;
  if (allows(bytes) && bytes < area.size) {
    start = whole_units(next_borrow_, 16) + kBorrowGap + (specification_.lends_oddly ? 1 : 0);
    if (start + bytes > area.end()) start = find_gap(area, bytes);
    if (start != 0) {
      next_borrow_ = std::max(next_borrow_, start + bytes);
      grant({start, bytes}, kDirt);
    }
  }
  return answer(OsCall::Kind::Borrow, signed_size(bytes), start);
}

void SimulatedOs::give_back(void* start) {
  const auto size = borrowed_size(address_of(start));
  if (!size) return;
  revoke({address_of(start), *size});
  grants_.erase(address_of(start));
  answer(OsCall::Kind::GiveBack, static_cast<std::int64_t>(*size), address_of(start));
}

std::optional<Bytes> SimulatedOs::borrowed_size(Address start) const {
  const auto found = grants_.find(start);
  if (found == grants_.end() || !space_.borrow_area().contains(start)) return std::nullopt;
  return found->second;
}

bool SimulatedOs::granted(Extent bytes) const {
  if (statics_.window().contains(bytes.start)) return !statics_.first_of(bytes, Owner::Nobody);
  auto next = grants_.upper_bound(bytes.start);
  if (next == grants_.begin()) return false;
  Address end = std::prev(next)->first + std::prev(next)->second;
  if (end < bytes.start) return false;
  // Grants that touch count as one.
  for (; bytes.size > end - bytes.start && next != grants_.end() && next->first == end; ++next)
    end += next->second;
  return bytes.size <= end - bytes.start;
}

bool SimulatedOs::is_beside_break(Address address) const {
  if (address < break_start() - kPage || address >= space_.borrow_area().start) return false;
  return address < (specification_.dirty_break ? break_start() + specification_.budget
                                               : whole_units(break_, kPage));
}

void SimulatedOs::wipe(Extent used, Extent warm) {
  heap_.assign(used, Owner::Nobody);
  if (used.size <= warm.size) return;
  AddressSpace::discard(
      {used.start == warm.start ? warm.end() : used.start, used.size - warm.size});
}

void SimulatedOs::reset_break() {
  revoke(space_.break_area());
  if (!specification_.dirty_break) used_end_ = break_start();
  break_ = anothers_end_ = break_start();
}

void SimulatedOs::reset() {
  const Address borrow_start = space_.borrow_area().start;
  const Address map_end = space_.map_area().end();
  wipe({break_start(), whole_units(highest_break_ - break_start(), kPage)},
       {break_start(), kWarmBytes});
  wipe({borrow_start, whole_units(next_borrow_ - borrow_start, kPage)}, {borrow_start, kWarmBytes});
  wipe({lowest_map_, map_end - lowest_map_}, {map_end - kWarmBytes, kWarmBytes});
  revoke(annex_.owners().window());
  annex_.unpin();
  grants_.clear();
  held_ = 0;
  has_reserved_ = false;
  break_ = highest_break_ = used_end_ = anothers_end_ = break_start();
  next_borrow_ = borrow_start;
  lowest_map_ = map_end;
  fail(0, false);
  forget_calls();
}

void SimulatedOs::fail(std::uint64_t nth, bool onward) {
  requests_until_failure_ = nth;
  failing_onward_ = onward;
}

void SimulatedOs::forget_calls() {
  calls_.clear();
  failed_on_demand_ = trimmed_anothers_bytes_ = false;
  lost_payload_.reset();
  protected_payload_.reset();
}

std::vector<Extent> SimulatedOs::grants() const {
  std::vector<Extent> extents;
  extents.reserve(grants_.size());
  for (const auto& [start, size] : grants_) extents.push_back({start, size});
  return extents;
}

}  // namespace heapvet
