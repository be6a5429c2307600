#include "harness/run/contract.hpp"

#include <fmt/core.h>

#include "invariants/contract/rules.hpp"

namespace heapvet {

void Contract::reset(const Trace& names) {
  names_ = &names;
  blocks_made_ = 0;
  released_ = exited_ = false;
  refusals_.reset();
  run(0, [&] { subject_.reset(); });
}

// Enough for a search through every block, and for a loop over the bytes that the call handles. The
// full timeout also allows for a heap checker that compares every pair of blocks.
std::uint64_t Contract::step_budget(Bytes bytes) const {
  const std::uint64_t blocks = std::min<std::uint64_t>(blocks_made_, 1U << 24U);
  const std::uint64_t pairs = std::min<std::uint64_t>(blocks * blocks, 1U << 26U);
  const bool full = meter_.has_full_timeout();
  return meter_.patience * (20'000 + 200 * blocks) + (full ? 20 * pairs : 0) +
         kStepsPerByteHandled * std::min(bytes, full ? os_.held() + (1U << 20U) : Bytes{1} << 18U);
}

void Contract::init(Setup setup, Event& event) {
  event.kind = Event::Kind::Init;
  const std::vector<Setup>& setups = specification_.setups;
  if (!setups.empty() && setup.length == 0) setup.length = setups[0].length;
  if (!setups.empty() && setup.basic_block == 0) setup.basic_block = setups[0].basic_block;
  event.setup = setup;
  if (!check_all_payloads()) return;
  live_.drop_all();
  released_ = false;
  if (!specification_.offers(Op::Init)) return refusals_.follow(event);
  if (specification_.os.init_resets_break) os_.reset_break();

  std::optional<Bytes> available;
  // An init that clears one entry too many would hide every other bug. What it hits is padding.
  guard_.tolerated = &contract::kGlobalOverflow;
  CallOutcome outcome =
      metered_call(event, setup.length, [&] { available = subject_.init(setup); });
  guard_.tolerated = nullptr;
  const bool may_refuse = specification_.may_refuse_odd_lengths && setup.length % 16 != 0;
  if (may_refuse && !outcome.returned &&
      outcome.incidents.back().violation.rule->has(Trait::StopsOnPurpose)) {
    exited_ = true;
    return;
  }
  if (!guard_.keep(std::move(outcome)) || os_.lost_payload()) return;
  event.ok = available.has_value();
  event.available = available.value_or(0);
  const auto is_asked = [&](const Setup& listed) {
    return listed.length == setup.length && listed.basic_block == setup.basic_block;
  };
  const bool must_work = setups.empty() ? is_asked({}) : std::ranges::any_of(setups, is_asked);
  if (!event.ok && must_work && !may_refuse && !refusals_.any()) {
    guard_.note(contract::kInitFailed,
                "init reported failure, though the OS had refused it nothing reasonable");
  }
}

void Contract::release(Event& event) {
  event.kind = Event::Kind::Release;
  if (!check_all_payloads()) return;
  live_.drop_all();
  released_ = make_call(event, os_.held(), [&] { subject_.release(); });
}

void Contract::allocate(const Call& call, Event& event) {
  event.kind = Event::Kind::Allocate;
  event.request = request_of(call);
  event.alignment = call.op == Op::Aligned ? call.extra : 0;
  ++blocks_made_;
  const auto size = static_cast<std::size_t>(call.size);
  const auto extra = static_cast<std::size_t>(call.extra);
  const auto ask = [&] {
    if (call.op == Op::Malloc) return subject_.malloc(size);
    if (call.op == Op::Calloc) return subject_.calloc(extra, size);
    return call.op == Op::Aligned ? subject_.aligned(extra, size) : subject_.realloc(nullptr, size);
  };
  if (!make_call(event, event.request, [&] { event.result = address_of(ask()); })) return;
  live_.unname(call.block);
  if (event.result == 0) return check_null(call, event.request);
  if (released_) {
    return guard_.note(contract::kAfterRelease,
                       fmt::format("{} returned a block after release", name_of(call.op)));
  }
  const Extent payload{event.result, event.request};
  if (!check_place(call.block, payload, event.alignment)) return;
  if (call.op == Op::Calloc) check_zeroed(payload);
  live_.add(call.block, payload);
  if (may_tell_usable_size_) check_usable_size(live_.blocks().back());
}

void Contract::resize(const Call& call, const LiveBlock& block, Event& event) {
  const LiveBlock old = block;
  event.kind = Event::Kind::Resize;
  event.request = call.size;
  event.old_payload = old.payload;
  ++blocks_made_;
  if (!check_payload(block)) return;
  live_.remove(block);
  const Bytes kept = std::min(old.payload.size, call.size);
  if (kept < old.payload.size) old.pattern.paint({old.payload.start, kept});

  const std::uint64_t overhead = meter_.overhead;
  void* const pointer = pointer_to(old.payload.start);
  const auto size = static_cast<std::size_t>(call.size);
  if (!make_call(event, std::max(old.payload.size, call.size),
                 [&] { event.result = address_of(subject_.realloc(pointer, size)); })) {
    return;
  }
  // A submission's memcpy charges for itself; a variant's does not.
  if (event.result != old.payload.start && event.result != 0) {
    meter_.overhead = std::max(meter_.overhead, overhead + steps_to_touch(kept));
  }
  if (call.size == 0) {
    // C lets it keep or free the block, and we cannot tell which: the name is not used again.
    live_.unname(call.block);
    if (event.result != 0 && specification_.stance(Trigger::ReallocZero) == Stance::Required) {
      guard_.note(contract::kReallocZero, "realloc to 0 bytes returned a block, not NULL");
    }
    return;
  }
  if (event.result == 0) {
    check_null(call, call.size);
    if (!os_.granted(old.payload) || old.pattern.damage(old.payload)) {
      return guard_.note(
          contract::kPayloadChanged,
          fmt::format("realloc failed, but did not leave {} as it was", name(old.name)),
          os_.granted(old.payload) ? *old.pattern.damage(old.payload) : old.payload);
    }
    live_.unname(call.block);
    return live_.add(old.name, old.payload);
  }
  const Extent payload{event.result, call.size};
  if (!check_place(call.block, payload, 0)) return;
  if (const auto lost = old.pattern.damage({payload.start, kept})) {
    return guard_.note(
        contract::kReallocLostData,
        fmt::format("realloc had to keep the first {} of {}'s bytes, but byte {} differs", kept,
                    name(old.name), lost->start - payload.start),
        *lost);
  }
  live_.add(call.block, payload);
  if (may_tell_usable_size_) check_usable_size(live_.blocks().back());
}

void Contract::free(const LiveBlock* block, Address pointer, Event& event) {
  event.kind = Event::Kind::Free;
  BlockId named = kNull;
  if (block != nullptr) {
    event.old_payload = block->payload;
    named = block->name;
    if (!check_payload(*block)) return;
    live_.remove(*block);
  }
  if (!make_call(event, event.old_payload.size,
                 [&] { event.ok = subject_.free(pointer_to(pointer)); }))
    return;
  if (!event.ok && block != nullptr) {
    guard_.note(contract::kGoodFreeRefused,
                fmt::format("free reported failure for {}, a live block", name(named)));
  }
}

// Whether the call ended the program in a way that the lab accepts as refusing a bad pointer.
bool Contract::refused_by_stopping(const CallOutcome& outcome) const {
  if (specification_.bad_free != BadFree::Refused || outcome.returned) return false;
  HEAPVET_ASSERT(!outcome.incidents.empty());
  const Rule& rule = *outcome.incidents.back().violation.rule;
  return rule.has(Trait::StopsOnPurpose) && (&rule != &contract::kExit || guard_.exit_status != 0);
}

void Contract::bad_free(Address pointer, Event& event) {
  event.kind = Event::Kind::BadFree;
  event.old_payload = {pointer, 0};
  guard_.output.clear();
  CallOutcome outcome =
      metered_call(event, 0, [&] { event.ok = subject_.free(pointer_to(pointer)); });
  exited_ = refused_by_stopping(outcome);
  if (exited_) outcome.incidents.pop_back();
  // To find out that a pointer is bad, an allocator has to read the header that it would have.
  std::erase_if(outcome.incidents, [](const Incident& incident) {
    return incident.violation.rule == &contract::kStrayRead;
  });
  const bool accepted = guard_.keep(std::move(outcome)) && !os_.lost_payload() && event.ok;
  if (accepted && specification_.bad_free == BadFree::Refused) {
    guard_.note(contract::kBadFreeAccepted, "free accepted a pointer that is not a live payload");
  }
  if (exited_ && guard_.output.find(specification_.bad_free_message) == std::string::npos) {
    guard_.note(contract::kBadFreeAccepted, fmt::format("free stopped without printing \"{}\"",
                                                        specification_.bad_free_message));
  }
}

void Contract::free_foreign(Event& event) {
  // Outside every heap, with readable zeros on both sides for an allocator that looks for a header.
  alignas(4096) static std::array<char, 4096> foreign;
  const Extent page{address_of(foreign.data()), foreign.size()};
  const Pattern zeros(0, 0);
  zeros.paint(page);
  bad_free(page.start + page.size / 2, event);
  if (!exited_ && zeros.damage(page)) {
    guard_.note(contract::kOutsideWrite, "free wrote beside a pointer that is not from its heap");
  }
}

void Contract::collect(Event& event) {
  event.kind = Event::Kind::Collect;
  garbage_ = live_.remove_unreachable();
  event.garbage = garbage_;
  const Bytes scanned = meter_.has_full_timeout() ? os_.held() / 8 : 0;
  if (make_call(event, scanned, [&] { subject_.collect(live_.roots()); })) check_all_payloads();
}

}  // namespace heapvet
