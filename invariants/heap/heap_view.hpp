#pragma once

// Public interface: build on this header.

#include <optional>
#include <string>
#include <vector>

#include "invariants/rule.hpp"

namespace heapvet {

/// `Fence` is pure metadata: a prologue, a fencepost, a page header.
enum class BlockState { Used, Free, Fence };

/// A second copy of a block's size and state.
struct Footer {
  Bytes size = 0;
  bool free = false;
};

/// The optional facts are what the block's metadata claims; leave out those it does not keep.
struct BlockView {
  Extent extent;   ///< With its metadata.
  Extent payload;  ///< What a user could be given.
  BlockState state = BlockState::Used;
  bool untouched = false;  ///< Free memory not yet cut into blocks, and by design on no list.
  bool marked = false;     ///< By a collector.
  std::optional<bool> left_free;
  std::optional<Bytes> left_size;  ///< Of the left neighbour's extent.
  std::optional<Footer> footer;
  std::optional<Address> buddy;  ///< Where it will look for its buddy; a top block names itself.

  bool is_free() const { return state == BlockState::Free; }
};

/// What the header of a page of equal objects claims.
struct PageHeader {
  Bytes object_size = 0;
  Bytes free_objects = 0;
};

/// A segment of the break, a chunk, a page, or a top block of a buddy system.
struct RegionView {
  Extent extent;
  std::optional<PageHeader> page;
};

enum class ListKind { FreeBlocks, PagesWithRoom, FullPages };

struct ListView {
  std::string name;
  std::vector<Address> members;  ///< The starts of its blocks or pages, from the head.
  ListKind kind = ListKind::FreeBlocks;

  /// Empty, or for each member the start of the member that its back link names.
  std::vector<Address> back_links;
  /// What the head's back link must be; nothing if it may be anything.
  std::optional<Address> before_head = 0;

  Bytes smallest = 0;  ///< Its class: block sizes with metadata, or the pages' object sizes.
  Bytes largest = ~Bytes{0};
  bool address_ordered = false;
  Address rover = 0;  ///< The member at which the next search starts, if any.
};

/// Whether it is a free list that takes only some sizes.
inline bool is_size_class(const ListView& list) {
  return list.kind == ListKind::FreeBlocks && (list.smallest != 0 || list.largest != ~Bytes{0});
}

/// A word with one bit a list, or a group of lists.
struct BitmapView {
  std::string_view name;
  std::uint64_t bits = 0;
  std::uint64_t occupied = 0;  ///< One bit for each of them that has a member.
};

/// A total that the allocator keeps as it goes. Bytes include metadata.
struct CounterView {
  enum class Of { FreeBlocks, FreeBytes, UsedBlocks, Regions, RegionBytes };
  Of of = Of::FreeBlocks;
  Bytes value = 0;
};

/// How blocks split. Each region is one top block, which makes the whole tree known.
struct BuddySystem {
  enum class Kind { Binary, Fibonacci };
  Kind kind = Kind::Binary;
  Bytes basic_block = 0;

  /// 0 for the basic block, 1 for the next size, and so on; nothing if no block has this size.
  std::optional<unsigned> order_of(Bytes size) const;
  /// The size of the lower part when a block splits; 0 if it cannot.
  Bytes lower_part(Bytes size) const;
};

/// What the heap's design promises, and so which rules apply.
struct Promises {
  bool tiles = true;        ///< No gap in a region: false if the walk skips its fenceposts.
  bool fenced = false;      ///< Each region begins and ends with a `Fence`.
  bool merges = false;      ///< No two free blocks touch.
  bool lists_free = false;  ///< Every free block is on a list.
  bool reclaims = true;     ///< A block is in use only while the program holds it.
};

/// A heap as its own metadata describes it: plain data, safe to read however corrupt the heap is.
/// A HeapWalker fills one safely.
struct HeapView {
  std::vector<RegionView> regions;  ///< In any order.
  std::vector<BlockView> blocks;    ///< Region by region, in address order.
  std::vector<ListView> lists;      ///< Empty ones may be left out.
  std::vector<BitmapView> bitmaps;
  std::vector<CounterView> counters;
  std::optional<BuddySystem> buddies;
  Promises promises;
  Judgement damage;  ///< Why the walk stopped early, if it did.

  /// Keeps the buffers, since a view is filled again after every call.
  void clear();
  ListView& add_list(std::string_view name);

  /// For messages: "offset 48", "offset 48 of region 2" or "an address outside the heap".
  std::string place_of(Address address) const;

  std::vector<ListView> spare_lists;  ///< The buffers that `clear` keeps for `add_list`.
};

}  // namespace heapvet
