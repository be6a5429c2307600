#include "harness/compose/sizes.hpp"

namespace heapvet {
namespace {

/// Past this, a block costs more in page faults and copying than a whole trace of small ones.
constexpr Bytes kLargestSmall = 9000;

}  // namespace

void Sizes::restyle(Bytes length, Weight weight) {
  const bool heavy = weight == Weight::Heavy;
  length_ = length;
  most_ = std::max<Bytes>(specification_.largest_request, 1);
  if (!heavy) most_ = std::min(most_, kLargestSmall);
  scale_ = random_.pick<Bytes>({32, 64, 64, 128, 256, 256, 600, 1100, 2200, 4200, 4200, 9000});
  if (!heavy && random_.percent(weight == Weight::Light ? 75 : 50)) {
    scale_ = random_.pick<Bytes>({32, 64, 128, 256, 600});
  }
  if (heavy && random_.one_in(5)) scale_ = random_.pick<Bytes>({20'000, 70'000, 70'000, 300'000});
  const bool can_fill = length != 0 && length <= (heavy ? Bytes{1} << 20U : 2 * kLargestSmall);
  if (can_fill && random_.one_in(specification_.fixed_arena ? 3 : 6)) {
    scale_ = std::max<Bytes>(length >> random_.below(4), 1);
  }
  if (heavy && random_.one_in(50)) scale_ = most_;
  scale_ = std::min(scale_, most_);
  favourite_percent_ = random_.pick<unsigned>({0, 30, 60, 90});
  favourites_.clear();
  for (auto count = random_.between(1, 4); count > 0; --count) favour(fresh());
}

void Sizes::favour(Bytes size) { favourites_.push_back(ordinary(size)); }

Bytes Sizes::any() {
  return random_.percent(favourite_percent_) ? random_.pick(favourites_) : fresh();
}

Bytes Sizes::fresh() {
  switch (random_.below(10)) {
    case 0:
    case 1:
      return filling(std::bit_floor(random_.between(scale_ / 8 + 1, scale_)));
    case 2:
      if (!specification_.sizes.empty()) {
        const Bytes boundary = random_.pick(specification_.sizes);
        if (boundary / 4 <= scale_) return random_.one_in(2) ? near(boundary) : filling(boundary);
      }
      [[fallthrough]];
    case 3:
      if (length_ != 0 && length_ / 8 <= scale_) return filling(length_ / random_.between(1, 4));
      [[fallthrough]];
    case 4:
    case 5:
      return ordinary(random_.up_to_any_scale(scale_));
    case 6:
    case 7:
      return ordinary(random_.between(1, scale_) / 8 * 8);
    default:
      return ordinary(random_.between(1, scale_));
  }
}

Bytes Sizes::filling(Bytes room) {
  Bytes metadata = 8 * random_.below(random_.one_in(3) ? 16 : 6);
  if (random_.one_in(3)) metadata += 4;
  const Bytes size = room > metadata ? room - metadata : room;
  return ordinary(random_.one_in(4) ? size + random_.below(3) - 1 : size);
}

Bytes Sizes::near(Bytes size) {
  const auto change = random_.pick<Bytes>({0, 0, 1, 1, 4, 8, 8, 16, 24, 32, random_.below(64)});
  return ordinary(random_.one_in(2) || change > size ? size + change : size - change);
}

Bytes Sizes::huge(Bytes widest) {
  const auto less = random_.pick<Bytes>({0, 0, 1, 7, 8, 15, 16, 31, random_.below(4200)});
  const Bytes budget = specification_.os.budget;
  const auto size = random_.pick<Bytes>({widest - less, widest - less, widest / 2 + 1 - less,
                                         (Bytes{1} << 32U) - less, (Bytes{1} << 32U) + less,
                                         (Bytes{1} << 31U) - less, budget + 1 + less,
                                         specification_.largest_request + 1 + less});
  return size > specification_.largest_request && size <= widest ? size : widest;
}

}  // namespace heapvet
