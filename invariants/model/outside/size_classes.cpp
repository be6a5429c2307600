#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "invariants/broken.hpp"
#include "invariants/model/outside/models.hpp"
#include "invariants/model/outside/rules.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet {
namespace {

/// Judges a heap of size-class pages from its addresses. It counts the live objects in each page.
/// An object must be aligned to its class and share its page only with that class, and no page may
/// be mapped while one of the class has room.
class SizeClassesModel final : public Model {
 public:
  explicit SizeClassesModel(const ModelChoice& choice)
      : smallest_(static_cast<Bytes>(choice.parameter("smallest", 16))),
        largest_(static_cast<Bytes>(choice.parameter("largest", 2048))),
        header_(static_cast<Bytes>(choice.parameter("header", 128))) {}

  void reset() override { pages_.clear(); }

  Judgement judge(const Event& event) override {
    if (event.kind == Event::Kind::Free) note_free(event.old_payload);
    bool mapped = false;
    for (const OsCall& call : event.os_calls) {
      mapped = mapped || call.kind == OsCall::Kind::Map;
      if (call.kind != OsCall::Kind::Unmap) continue;
      pages_.erase(pages_.lower_bound(call.address),
                   pages_.lower_bound(call.address + static_cast<Bytes>(call.bytes)));
    }
    if (event.kind != Event::Kind::Allocate || event.result == 0 || event.request > largest_) {
      return std::nullopt;
    }
    return judge_object({event.result, event.request}, mapped);
  }

  std::vector<const Rule*> rules() const override { return {&kWrongSizeClass, &kNeedlessGrowth}; }

 private:
  static constexpr Bytes kPageBytes = 4096;

  struct Page {
    Bytes size_class = 0;
    Bytes live = 0;
    Bytes capacity = 0;  ///< The objects that it must hold, or has been seen to hold.
  };

  static Address page_of(Address address) { return address - address % kPageBytes; }

  void note_free(Extent payload) {
    const auto page = pages_.find(page_of(payload.start));
    if (page != pages_.end() && payload.size <= largest_) --page->second.live;
  }

  Judgement judge_object(Extent payload, bool mapped) {
    const Bytes size_class = std::max(smallest_, std::bit_ceil(payload.size));
    if (payload.start % size_class != 0) {
      return broken(kWrongSizeClass, {},
                    "an object of {} bytes lies at offset {} of its page, which is "
                    "no multiple of its class, {}",
                    payload.size, payload.start % kPageBytes, size_class);
    }
    if (mapped && !pages_.contains(page_of(payload.start))) {
      if (Judgement needless = judge_new_page(size_class)) return needless;
    }
    Page& page = pages_[page_of(payload.start)];
    if (page.size_class != size_class) {
      if (page.live > 0) {
        return broken(kWrongSizeClass, {},
                      "an object of class {} shares a page with objects of class {}", size_class,
                      page.size_class);
      }
      const Bytes usable = kPageBytes - std::min(kPageBytes, header_);
      page = {.size_class = size_class, .capacity = usable / size_class};
    }
    page.capacity = std::max(page.capacity, ++page.live);
    return std::nullopt;
  }

  Judgement judge_new_page(Bytes size_class) const {
    for (const auto& [address, page] : pages_) {
      if (page.size_class != size_class || page.live >= page.capacity) continue;
      return broken(kNeedlessGrowth, {},
                    "a new page was mapped for class {}, although one with room for "
                    "{} such objects holds only {}",
                    size_class, page.capacity, page.live);
    }
    return std::nullopt;
  }

  Bytes smallest_;
  Bytes largest_;
  Bytes header_;
  std::map<Address, Page> pages_;
};

}  // namespace

std::unique_ptr<Model> make_size_classes_model(const ModelChoice& choice) {
  return std::make_unique<SizeClassesModel>(choice);
}

}  // namespace heapvet
