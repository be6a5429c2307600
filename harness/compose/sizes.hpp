#pragma once

#include <algorithm>
#include <vector>

#include "harness/compose/random.hpp"
#include "harness/subject/specification.hpp"

namespace heapvet {

enum class Weight {
  Light,    ///< A few small blocks, among which most bugs show and calls are cheap.
  Heavy,    ///< Many blocks, of any size.
  Crowded,  ///< Many small blocks.
};

/// Chooses requests for one trace. Each trace keeps to a scale and repeats a few favourites, since
/// blocks must match in size to be reused, split exactly, or share a list.
class Sizes {
 public:
  Sizes(const Specification& specification, Random& random)
      : specification_(specification), random_(random) {}

  /// `length` is that of the trace's arena or chunk; 0 if there is none.
  void restyle(Bytes length, Weight weight);
  void favour(Bytes size);

  Bytes any();
  /// Just fits, or just fails to fit, into `room` bytes less some metadata.
  Bytes filling(Bytes room);
  Bytes near(Bytes size);
  /// Above `largest_request`, near a power of two or near `widest`.
  Bytes huge(Bytes widest);

  /// The nearest size that a trace of this weight asks for.
  Bytes ordinary(Bytes size) const { return std::clamp<Bytes>(size, 1, most_); }
  Bytes most() const { return most_; }

 private:
  Bytes fresh();

  const Specification& specification_;
  Random& random_;
  Bytes most_ = std::max<Bytes>(specification_.largest_request, 1);
  Bytes length_ = 0;
  Bytes scale_ = 256;
  unsigned favourite_percent_ = 0;
  std::vector<Bytes> favourites_;
};

}  // namespace heapvet
