#pragma once

#include <vector>

#include "invariants/model/model.hpp"

namespace heapvet {

/// Bytes that lie in one free block, if the allocator splits and merges.
///
///     [ live ]..[ freed ]..[ freed ]....[ live ]
///               |------ span ------|
///             |---------- gap ----------|
struct Stretch {
  Extent span;
  Bytes piece = 0;      ///< The largest freed payload in it; so much fits with no merge or split.
  bool merged = false;  ///< It joins several parts.
  bool rest = false;    ///< A part is what a split must have left over.
};

/// A lower bound on a heap's free space, from the payloads that came and went.
///
/// It knows nothing of headers. It keeps the live payloads as walls, and joins the freed ones
/// between two walls into one Stretch. Whatever fits a Stretch fits the real heap too, so a model
/// that relies on it raises no false alarm. Both are sorted vectors, so a call takes linear time.
class FreeSpace {
 public:
  /// Slack, headers and a rest too small to split off never add up to this much.
  static constexpr Bytes kMargin = 1024;

  void clear();

  /// Follows a heap that lives on the break; payloads elsewhere are left out.
  void follow(const Event& event);

  void take(Extent payload);
  void give_back(Extent payload);

  /// In address order, at most one between two live payloads.
  const std::vector<Stretch>& stretches() const { return stretches_; }

  /// The size of the gap around a stretch: no free block there can be larger.
  Bytes gap_around(const Stretch& stretch) const;

  /// From the first byte that the break granted to the break, with other people's bytes between.
  Extent segment() const { return segment_; }
  Bytes live_bytes() const { return live_bytes_; }
  std::size_t live_count() const { return live_count_; }

 private:
  void move_break(const OsCall& call);
  void wall_off(Extent bytes);
  void join(Stretch part);
  Extent gap_at(Address address) const;

  std::vector<Extent> walls_;  ///< Live payloads and other people's bytes, in address order.
  std::vector<Stretch> stretches_;
  Extent segment_;
  Bytes live_bytes_ = 0;
  std::size_t live_count_ = 0;
};

/// The bytes by which the break rose during the call.
Bytes break_growth(const Event& event);

}  // namespace heapvet
