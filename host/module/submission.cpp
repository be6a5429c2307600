#include "host/module/module.hpp"

#include <stdexcept>

#include "labs/abi.h"

namespace heapvet {
namespace {

HeapView* view_being_filled = nullptr;

#define HEAPVET_ADAPTER_FUNCTION(name)                   \
  std::add_pointer_t<decltype(heapvet_##name)> name##_ = \
      module_.symbol<decltype(heapvet_##name)>("heapvet_" #name)

/// Looks up each function of labs/abi.h in the module once, and forwards to it.
class AdaptedSubmission final : public Subject {
 public:
  explicit AdaptedSubmission(const Module& module) : module_(module) {
    if (malloc_ == nullptr || free_ == nullptr) {
      throw std::runtime_error("the adapter must define heapvet_malloc and heapvet_free");
    }
  }

  void reset() override { module_.restart(); }

  std::optional<Bytes> init(const Setup& setup) override {
    std::size_t available = 0;
    if (init_ != nullptr && init_(setup.length, setup.basic_block, &available) != 0) return {};
    return available;
  }
  void release() override { release_(); }

  void* malloc(std::size_t size) override { return malloc_(size); }
  bool free(void* payload) override { return free_(payload) == 0; }
  void* realloc(void* payload, std::size_t size) override { return realloc_(payload, size); }
  void* calloc(std::size_t count, std::size_t size) override { return calloc_(count, size); }
  void* aligned(std::size_t alignment, std::size_t size) override {
    return aligned_(alignment, size);
  }
  void collect(std::span<void* const> roots) override { collect_(roots.data(), roots.size()); }

  bool view(HeapView& view) override {
    view_being_filled = &view;
    return view_ != nullptr && view_() == 0;
  }
  Abilities abilities() const override {
    return {view_ != nullptr, usable_size_ != nullptr,
            heap_bytes_ != nullptr || free_bytes_ != nullptr || largest_free_ != nullptr};
  }
  std::optional<bool> self_check() override {
    return self_check_ != nullptr ? std::optional(self_check_() == 0) : std::nullopt;
  }
  std::optional<std::size_t> usable_size(void* payload) override {
    return usable_size_ != nullptr ? std::optional(usable_size_(payload)) : std::nullopt;
  }
  Statistics statistics() override {
    const auto ask = [](std::size_t (*figure)()) {
      return figure != nullptr ? std::optional<Bytes>(figure()) : std::nullopt;
    };
    return {ask(heap_bytes_), ask(free_bytes_), ask(largest_free_)};
  }

 private:
  const Module& module_;
  HEAPVET_ADAPTER_FUNCTION(init);
  HEAPVET_ADAPTER_FUNCTION(release);
  HEAPVET_ADAPTER_FUNCTION(malloc);
  HEAPVET_ADAPTER_FUNCTION(free);
  HEAPVET_ADAPTER_FUNCTION(realloc);
  HEAPVET_ADAPTER_FUNCTION(calloc);
  HEAPVET_ADAPTER_FUNCTION(aligned);
  HEAPVET_ADAPTER_FUNCTION(collect);
  HEAPVET_ADAPTER_FUNCTION(view);
  HEAPVET_ADAPTER_FUNCTION(self_check);
  HEAPVET_ADAPTER_FUNCTION(usable_size);
  HEAPVET_ADAPTER_FUNCTION(heap_bytes);
  HEAPVET_ADAPTER_FUNCTION(free_bytes);
  HEAPVET_ADAPTER_FUNCTION(largest_free);
};

}  // namespace

HeapView& view_under_construction() { return *view_being_filled; }

std::unique_ptr<Subject> make_submission(const Module& module) {
  return std::make_unique<AdaptedSubmission>(module);
}

}  // namespace heapvet
