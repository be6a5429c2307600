#pragma once

#include "invariants/model/model.hpp"

namespace heapvet {

/// Watches for realloc moving block after block of one size while that size is asked for again.
/// The places that they left are exact fits, so no policy excuses passing over them all for ever.
class MovedBlocksModel final : public Model {
 public:
  void reset() override;
  Judgement judge(const Event& event) override;
  std::vector<const Rule*> rules() const override { return {}; }  ///< ReuseModel names `no-reuse`.

 private:
  bool breaks_pattern(const Event& event) const;

  std::vector<Extent> left_;  ///< Old payloads, all of one size, that nothing has used since.
  std::uint64_t passed_over_ = 0;
  std::uint64_t growths_ = 0;
};

}  // namespace heapvet
