#include "harness/compose/mutator.hpp"

#include "harness/compose/composer.hpp"

namespace heapvet {
namespace {

/// One structure-aware mutation: up to three small edits of whole calls. It can change the set-up
/// or a size, delete or swap calls, or have a Composer insert new ones. The result may use names
/// that are not live, so `mutate` tidies it.
class Mutation {
 public:
  Mutation(Trace& trace, const Specification& specification, std::uint64_t seed, Weight weight)
      : calls_(trace.calls),
        specification_(specification),
        stances_(specification),
        random_(seed),
        composer_(specification, stances_, random_) {
    composer_.restyle(first_setup(trace, specification), weight);
  }

  void apply() {
    if (calls_.empty()) {
      if (!random_.one_in(4)) change_setup();
      return insert(calls_.size());
    }
    for (auto count = random_.between(1, 3); count > 0 && !calls_.empty(); --count) {
      const std::size_t at = random_.index(calls_.size());
      switch (random_.below(16)) {
        case 0:
          change_setup();
          break;
        case 1:
          calls_.insert(position(at), {Op::Fill, kNull, kNull, random_.below(2) * 0xFF});
          break;
        case 2:
        case 3:
          calls_.erase(position(at), position(std::min(at + 1 + random_.index(4), calls_.size())));
          break;
        case 4:
        case 5:
          std::swap(calls_[at], calls_[std::min(at + 1 + random_.index(3), calls_.size() - 1)]);
          break;
        case 6:
        case 7:
        case 8:
        case 9:
          change_size(calls_[at]);
          break;
        default:
          return insert(random_.one_in(2) ? calls_.size() : at);
      }
    }
  }

 private:
  std::vector<Call>::iterator position(std::size_t at) {
    return calls_.begin() + static_cast<std::ptrdiff_t>(at);
  }

  void change_setup() {
    if (specification_.setups.empty()) return;
    const Setup setup = random_.pick(specification_.setups);
    if (calls_.empty() || calls_[0].op != Op::Init) calls_.emplace(calls_.begin());
    calls_[0] = {Op::Init, kNull, kNull, setup.length, setup.basic_block};
  }

  void change_size(Call& call) {
    if (!assigns(call.op)) return;
    Sizes& sizes = composer_.sizes();
    const Bytes others = sizes.ordinary(random_.pick(calls_).size);
    const Bytes own = sizes.ordinary(call.size);
    call.size = random_.pick({sizes.near(own), sizes.near(own), sizes.near(others), sizes.any()});
  }

  void insert(std::size_t at) {
    // The later calls' names are moved out of the way of the new blocks'.
    constexpr BlockId kRoom = 1U << 16U;
    BlockId known = 0;
    for (std::size_t index = 0; index < at; ++index) {
      composer_.follow(calls_[index]);
      if (assigns(calls_[index].op)) known = std::max(known, calls_[index].block + 1);
    }
    for (std::size_t index = at; index < calls_.size(); ++index) {
      for (BlockId* name : {&calls_[index].block, &calls_[index].other}) {
        if (*name != kNull && *name >= known) *name += kRoom;
      }
    }
    std::vector<Call> added;
    for (auto moves = random_.up_to_any_scale(12); moves > 0; --moves) composer_.compose(added);
    calls_.insert(position(at), added.begin(), added.end());
  }

  std::vector<Call>& calls_;
  const Specification& specification_;
  Stances stances_;
  Random random_;
  Composer composer_;
};

}  // namespace

Setup first_setup(const Trace& trace, const Specification& specification) {
  if (!trace.calls.empty() && trace.calls[0].op == Op::Init && trace.calls[0].size != 0) {
    return {trace.calls[0].size, trace.calls[0].extra};
  }
  return specification.setups.empty() ? Setup{} : specification.setups[0];
}

void mutate(Trace& trace, const Specification& specification, std::uint64_t seed, Weight weight) {
  Mutation(trace, specification, seed, weight).apply();
  trace = tidy(trace);
}

Trace cross_over(const Trace& first, const Trace& second, std::uint64_t seed) {
  Random random(seed);
  Trace joined = first;
  joined.calls.resize(random.index(first.calls.size() + 1));
  const auto from = static_cast<std::ptrdiff_t>(random.index(second.calls.size() + 1));
  joined.calls.insert(joined.calls.end(), second.calls.begin() + from, second.calls.end());
  return tidy(joined);
}

}  // namespace heapvet
