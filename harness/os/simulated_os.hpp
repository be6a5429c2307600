#pragma once

// Public interface: build on this header.

#include <map>
#include <vector>

#include "harness/os/address_space.hpp"
#include "harness/os/annex.hpp"
#include "harness/subject/specification.hpp"
#include "invariants/contract/ownership_map.hpp"

namespace heapvet {

struct RunState;

/// sbrk, mmap and malloc that give the same addresses and contents on every run.
///
/// Memory is cut from one AddressSpace. Each grant is scrubbed, recorded, and marked as the
/// allocator's in an OwnershipMap, which is how a stray access is known. The requests of the
/// present call are kept for the models, and `fail` injects refusals.
///
/// A request rarely makes a system call, and `reset` costs only what the last trace used.
class SimulatedOs final : public MemorySource {
 public:
  explicit SimulatedOs(const OsSpecification& specification);
  /// Charges its work to `state` rather than to the default run, and so does its Runner.
  SimulatedOs(const OsSpecification& specification, RunState& state);
  RunState& run_state() const { return *run_state_; }

  void* move_break(std::ptrdiff_t bytes) override;
  void* map(std::size_t bytes) override;
  void unmap(void* start, std::size_t bytes) override;
  void* borrow(std::size_t bytes) override;
  void give_back(void* start) override;
  bool granted(Extent bytes) const override;

  /// Claims addresses that hold no memory yet: at `start`, or anywhere if that is 0. Gives 0 if it
  /// cannot. The caller keeps its reservations from overlapping.
  Address reserve(Address start, Bytes bytes);
  /// Grants reserved pages, as `map` does new ones. False is a refusal.
  bool commit(Extent pages);
  /// Makes granted pages unusable, as PROT_NONE does, or usable again.
  void protect(Extent bytes, bool usable) {
    protect_as(bytes, usable ? Owner::Allocator : Owner::Nobody);
  }
  /// The same, where `owner` may also be ReadOnly.
  void protect_as(Extent pages, Owner owner);
  /// Whether any trace has mapped twice, so that `mappings_touch` could make a difference.
  bool has_mapped_twice() const { return has_mapped_twice_; }

  /// Takes everything back.
  void reset();
  void reset_break();
  /// Refuses the nth request from now (1 is the next), and all later ones if `onward`.
  void fail(std::uint64_t nth, bool onward);
  /// Somebody else moves the break. Returns where it was, or 0 if there is no room.
  Address move_break_for_another(Bytes bytes);

  std::vector<Extent> grants() const;  ///< What the subject holds, in address order.
  Bytes held() const { return held_; }
  std::optional<Bytes> borrowed_size(Address start) const;
  Address break_start() const { return space_.break_area().start; }
  const AddressSpace& space() const { return space_; }

  /// Whether this byte, which is not granted, is one beside the break that a real process may read.
  bool is_beside_break(Address address) const;
  /// What it would find there.
  std::uint8_t fresh_break_byte() const {
    return specification_.dirty_break && !specification_.zero_until_used ? kDirt : 0;
  }

  /// The requests since `forget_calls`, and whether `fail` caused a refusal among them.
  const std::vector<OsCall>& calls() const { return calls_; }
  bool failed_on_demand() const { return failed_on_demand_; }
  /// A byte of a live payload that one of them gave back.
  std::optional<Address> lost_payload() const { return lost_payload_; }
  /// One that they have left in a protected page.
  std::optional<Address> protected_payload() const { return protected_payload_; }
  /// Whether one of them lowered the break through what `move_break_for_another` took.
  bool trimmed_anothers_bytes() const { return trimmed_anothers_bytes_; }
  void forget_calls();

  /// The subject's own variables: a heap may be a global array.
  OwnershipMap& statics() { return statics_; }
  const OwnershipMap& statics() const { return statics_; }
  OwnershipMap& heap() { return heap_; }
  const OwnershipMap& heap() const { return heap_; }
  OwnershipMap& owners_at(Address address) {
    if (heap_.window().contains(address)) return heap_;
    if (statics_.window().contains(address)) return statics_;
    return annex_.contains(address) ? annex_.owners() : heap_;
  }

 private:
  static constexpr Bytes kPage = OwnershipMap::kPage;

  static Bytes whole_units(Bytes bytes, Bytes unit) { return (bytes + unit - 1) / unit * unit; }
  static std::int64_t signed_size(Bytes bytes);

  bool allows(Bytes bytes);
  void* answer(OsCall::Kind kind, std::int64_t bytes, Address address);
  /// If it `joins`, it lengthens a grant that ends where it starts. The first `kept` bytes hold
  /// what they held.
  void grant(Extent bytes, std::uint8_t fill, bool joins = false, Bytes kept = 0);
  void revoke(Extent bytes);
  Address place_mapping(Bytes size);
  Address find_gap(Extent area, Bytes bytes) const;
  void wipe(Extent used, Extent warm);

  OsSpecification specification_;
  RunState* run_state_;
  AddressSpace space_;
  OwnershipMap heap_;
  OwnershipMap statics_;
  Annex annex_;
  std::map<Address, Bytes> grants_;
  Bytes held_ = 0;

  Address break_ = 0;
  Address highest_break_ = 0;
  /// Above the break, the bytes before this still hold what was written there.
  Address used_end_ = 0;
  Address anothers_end_ = 0;  ///< Of the last bytes that somebody else took from the break.
  Address next_borrow_ = 0;
  Address lowest_map_ = 0;
  bool has_reserved_ = false;  ///< If so, a gap between grants may not be free.
  bool has_mapped_twice_ = false;

  std::uint64_t requests_until_failure_ = 0;  ///< 0 if none is due.
  bool failing_onward_ = false;
  bool failed_on_demand_ = false;
  std::optional<Address> lost_payload_;
  std::optional<Address> protected_payload_;
  bool trimmed_anothers_bytes_ = false;
  std::vector<OsCall> calls_;
};

}  // namespace heapvet
