#pragma once

#include "invariants/contract/ownership_map.hpp"

namespace heapvet {

/// Real memory around an address of the subject's own choice, outside the AddressSpace.
///
/// A subject may map at a fixed address, and then usually goes on from there. So the first such
/// request of a trace decides where the one annex lies, and later ones must fall inside it.
class Annex {
 public:
  Annex() = default;
  ~Annex() { give_up(); }
  Annex(const Annex&) = delete;
  Annex& operator=(const Annex&) = delete;

  /// Whether the pages are in the annex, after placing it if this trace has not yet.
  bool cover(Extent pages);
  /// Lets the next trace place it anew. Its pages must all be Nobody's again.
  void unpin() { pinned_ = false; }

  bool contains(Address address) const { return owners_.window().contains(address); }
  OwnershipMap& owners() { return owners_; }

 private:
  void give_up();

  OwnershipMap owners_;
  bool pinned_ = false;
};

}  // namespace heapvet
