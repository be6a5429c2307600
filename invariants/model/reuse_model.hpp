#pragma once

#include "invariants/model/model.hpp"

namespace heapvet {

/// Watches for one block of one size being allocated and freed in turn. Nothing else changes in
/// such a cycle, so no policy excuses a heap that keeps growing through it.
class ReuseModel final : public Model {
 public:
  /// A quarantine may delay reuse: growth counts only after this many rounds, or this many bytes.
  static constexpr std::uint64_t kRounds = 200;
  static constexpr std::int64_t kGrownBytes = std::int64_t{4} << 20U;
  static constexpr std::uint64_t kGrowths = 12;

  void reset() override { cycle_ = {}; }
  Judgement judge(const Event& event) override;
  std::vector<const Rule*> rules() const override;

 private:
  struct Cycle {
    Bytes request = 0;
    Address held = 0;  ///< The round's block, until it is freed.
    std::uint64_t rounds = 0;
    std::uint64_t growths = 0;
    std::int64_t grown = 0;
    std::int64_t peak = 0;
    std::int64_t grown_at_last_free = 0;
    std::uint64_t growths_at_last_free = 0;
  };

  void count_growth(const Event& event);
  void end_round();

  Cycle cycle_;
};

}  // namespace heapvet
