#include "host/driver/watch/watch.hpp"

#include "harness/guard/guard.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// The part of the access that starts at `first` and has one owner.
Extent run_of_owner(const OwnershipMap& owners, Extent bytes, Address first, Owner owner) {
  const Extent rest{first, bytes.size - (first - bytes.start)};
  const auto end = owners.first_not_of(rest, owner);
  return {first, end ? *end - first : rest.size};
}

void judge_stray_read(const OwnershipMap& owners, Extent bytes, Address first) {
  const Extent stray = run_of_owner(owners, bytes, first, Owner::Nobody);
  const SimulatedOs& os = *watch.os;
  const bool harmless = os.is_beside_break(first) && stray.size <= Bytes{1} << 26U &&
                        os.is_beside_break(stray.end() - 1);
  guard.report(harmless ? contract::kStrayRead : contract::kOutsideRead, "", stray);
  // Whatever an earlier trace left there must not decide this one.
  AddressSpace::scrub(stray, os.fresh_break_byte());
}

}  // namespace

void Watch::start(const Module& watched, SimulatedOs& simulated) {
  module = &watched;
  os = &simulated;
  code = watched.code();
  stamps.assign(std::bit_ceil(static_cast<std::size_t>(code.size / kCodePerStamp + 1)), 0);
  stamp_mask = (stamps.size() - 1) * kCodePerStamp;
  record(nullptr);
}

void Watch::record(std::function<void(const Access&)> to) {
  recorder = std::move(to);
  quick_heap = recorder ? &no_owners : &os->heap();
  quick_statics = recorder ? &no_owners : &os->statics();
}

std::vector<std::size_t> Watch::stamps_since(std::uint64_t calls) const {
  std::vector<std::size_t> found;
  for (std::size_t stamp = 0; stamp < stamps.size(); ++stamp) {
    if (stamps[stamp] > calls) found.push_back(stamp);
  }
  return found;
}

CodeFrames Watch::frames_in_module(const Backtrace& backtrace) const {
  CodeFrames frames;
  for (const Address pc : backtrace) {
    if (code.contains(pc)) frames.push_back(module->in_file(pc));
  }
  return frames;
}

void judge_access(const Access& access) {
  if (watch.os == nullptr || !guard.active()) return;
  const Extent bytes = access.bytes;
  const OwnershipMap& owners = watch.os->owners_at(bytes.start);
  // Elsewhere lie the stack and libc's own data; a wild pointer is left to crash.
  if (!owners.window().contains(bytes.start)) return;
  if (watch.recorder) watch.recorder(access);

  const auto wrong = access.is_store ? owners.first_not_of(bytes, Owner::Allocator)
                                     : owners.first_of(bytes, Owner::Nobody);
  if (!wrong) return;
  const Owner owner = owners.window().contains(*wrong) ? owners.owner(*wrong) : Owner::Nobody;
  const Extent guilty = run_of_owner(owners, bytes, *wrong, owner);
  if (owner == Owner::Program) return guard.report(contract::kLiveWrite, "", guilty);
  if (&owners == &watch.os->statics()) {
    return guard.report(contract::kGlobalOverflow,
                        fmt::format("the allocator {} outside one of its global variables",
                                    access.is_store ? "wrote" : "read"),
                        guilty);
  }
  if (access.is_store) return guard.report(contract::kOutsideWrite, "", guilty);
  judge_stray_read(owners, bytes, *wrong);
}

}  // namespace heapvet
