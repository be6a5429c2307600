#pragma once

// Turns an adapter into a subject for the fuzz target and the properties; see docs/library.md.
//
// Public interface: build on this header, and on the others that say so at their top. The rest are
// heapvet's own workings. What was released in them keeps working, but new code should avoid them.

#include <concepts>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>

#include "fuzz/description.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// The least that an adapter has. It is built afresh for every trace.
template <class A>
concept Adapter = std::constructible_from<A, MemorySource&> && requires(A adapter, void* payload) {
  { adapter.malloc(std::size_t{}) } -> std::convertible_to<void*>;
  adapter.free(payload);
};

/// An adapter, as the Runner calls it. Each further member that it has is tried and judged.
template <Adapter A>
class AdaptedSubject final : public Subject {
 public:
  explicit AdaptedSubject(MemorySource& os) : lease_(os) {}
  ~AdaptedSubject() override { drop_adapter(); }

  static Specification specification() {
    Specification demands;
    demands.operations.insert({Op::Init, Op::Fill});
    if (kReallocs) demands.operations.insert(Op::Realloc);
    if (kCallocs) demands.operations.insert(Op::Calloc);
    if (kAligns) demands.operations.insert(Op::Aligned);
    if constexpr (requires { A::specify(demands); }) A::specify(demands);
    for (const auto& [trigger, op] : kTriggersThatAreCalls) {
      if (demands.stance(trigger) != Stance::Never) demands.operations.insert(op);
    }
    return demands;
  }

  void reset() override { drop_adapter(); }

  std::optional<Bytes> init(const Setup& /*setup*/) override try {
    adapter_.emplace(lease_);
    return 0;
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  }

  void* malloc(std::size_t size) override { return adapter_->malloc(size); }

  bool free(void* payload) override {
    if constexpr (std::is_same_v<decltype(adapter_->free(payload)), bool>) {
      return adapter_->free(payload);
    } else {
      adapter_->free(payload);
      return true;
    }
  }

  void* realloc([[maybe_unused]] void* payload, [[maybe_unused]] std::size_t size) override {
    if constexpr (kReallocs) return adapter_->realloc(payload, size);
    return nullptr;
  }

  void* calloc([[maybe_unused]] std::size_t count, [[maybe_unused]] std::size_t size) override {
    if constexpr (kCallocs) return adapter_->calloc(count, size);
    return nullptr;
  }

  void* aligned([[maybe_unused]] std::size_t alignment,
                [[maybe_unused]] std::size_t size) override {
    if constexpr (kAligns) return adapter_->aligned(alignment, size);
    return nullptr;
  }

  std::optional<std::size_t> usable_size([[maybe_unused]] void* payload) override {
    if constexpr (kTellsSizes) return adapter_->usable_size(payload);
    return std::nullopt;
  }

  std::optional<bool> self_check() override {
    if constexpr (kChecksItself) {
      if (adapter_) return adapter_->self_check();
    }
    return std::nullopt;
  }

  bool view([[maybe_unused]] HeapView& view) override {
    if constexpr (kShowsHeap) {
      if (!adapter_) return false;
      HeapWalker walker(view, lease_);
      adapter_->view(walker);
      return true;
    }
    return false;
  }

  // A member with the wrong signature must not compile, or it would go untried. So its name alone
  // counts, and the call finds one that is overloaded or a template.
  static constexpr bool kReallocs = requires {
    &A::realloc;
  } || requires(A adapter, void* payload) { adapter.realloc(payload, std::size_t{}); };
  static constexpr bool kCallocs = requires {
    &A::calloc;
  } || requires(A adapter, std::size_t size) { adapter.calloc(size, size); };
  static constexpr bool kAligns = requires {
    &A::aligned;
  } || requires(A adapter, std::size_t size) { adapter.aligned(size, size); };
  static constexpr bool kTellsSizes = requires {
    &A::usable_size;
  } || requires(A adapter, void* payload) { adapter.usable_size(payload); };
  static constexpr bool kChecksItself =
      requires { &A::self_check; } || requires(A adapter) { adapter.self_check(); };
  static constexpr bool kShowsHeap =
      requires { &A::view; } || requires(A adapter, HeapWalker& walker) { adapter.view(walker); };

 private:
  static constexpr std::pair<Trigger, Op> kTriggersThatAreCalls[] = {
      {Trigger::OsRefusal, Op::FailOs},
      {Trigger::ForeignBreak, Op::MoveBreak},
      {Trigger::DoubleFree, Op::FreeAgain},
      {Trigger::InteriorFree, Op::FreeInside},
      {Trigger::ForeignFree, Op::FreeForeign}};

  /// The OS has taken everything back by the time a destructor runs, so its calls are dropped.
  struct Lease final : MemorySource {
    explicit Lease(MemorySource& from) : os(from) {}

    void* move_break(std::ptrdiff_t bytes) override {
      return over ? nullptr : os.move_break(bytes);
    }
    void* map(std::size_t bytes) override { return os.map(bytes); }
    void* borrow(std::size_t bytes) override { return os.borrow(bytes); }
    void unmap(void* start, std::size_t bytes) override {
      if (!over) os.unmap(start, bytes);
    }
    void give_back(void* start) override {
      if (!over) os.give_back(start);
    }
    bool granted(Extent bytes) const override { return os.granted(bytes); }

    MemorySource& os;
    bool over = false;
  };

  void drop_adapter() {
    lease_.over = true;
    adapter_.reset();
    lease_.over = false;
  }

  Lease lease_;
  std::optional<A> adapter_;
};

template <Adapter A>
Description describe_adapter(std::string name) {
  return {std::move(name), AdaptedSubject<A>::specification(),
          [](MemorySource& os) { return std::make_unique<AdaptedSubject<A>>(os); }};
}

}  // namespace heapvet

/// Once in the sources given to heapvet_add_allocator(), which defines the name.
#define HEAPVET_SUBJECT(AdapterType)                                \
  std::vector<heapvet::Description> heapvet::described_subjects() { \
    return {describe_adapter<AdapterType>(HEAPVET_SUBJECT_NAME)};   \
  }
