#include <fmt/core.h>

#include "invariants/broken.hpp"
#include "invariants/model/outside/models.hpp"
#include "invariants/model/outside/rules.hpp"

namespace heapvet {
namespace {

/// A leak check: it lists what was borrowed from libc, and expects an empty list after release.
class LoansModel final : public Model {
 public:
  void reset() override { loans_.clear(); }

  Judgement judge(const Event& event) override {
    if (event.kind == Event::Kind::Init) loans_.clear();
    for (const OsCall& call : event.os_calls) {
      if (call.kind == OsCall::Kind::GiveBack) loans_.erase(call.address);
      if (call.kind == OsCall::Kind::Borrow && call.address != 0) loans_[call.address] = call.bytes;
    }
    if (event.kind != Event::Kind::Release || loans_.empty()) return std::nullopt;
    return broken(kArenaKept, {}, "{} bytes from libc are still held after release",
                  loans_.begin()->second);
  }

  std::vector<const Rule*> rules() const override { return {&kArenaKept}; }

 private:
  std::map<Address, std::int64_t> loans_;
};

}  // namespace

std::unique_ptr<Model> make_loans_model(const ModelChoice& /*choice*/) {
  return std::make_unique<LoansModel>();
}

}  // namespace heapvet
