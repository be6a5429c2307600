#include "host/preload/shim/fitting.hpp"

#include <cstring>

#include "harness/workloads/plain_calls.hpp"

namespace heapvet {
namespace {

/// For a subject that does all of it itself.
class DirectFitting final : public Fitting {
 public:
  explicit DirectFitting(NativeSubject& native) : native_(native) {}

  void* allocate(const Call& call) override { return native_.assign(call); }

  void* resize(void* payload, std::size_t size) override {
    return native_.subject().realloc(payload, size);
  }

  Extent block_of(void* payload) const override {
    return {address_of(payload), native_.subject().usable_size(payload).value_or(0)};
  }

 private:
  NativeSubject& native_;
};

/// For one that may offer no more than malloc and free, at any alignment.
///
///     [ padding | size:48 offset:16 | payload ]        the subject's payload
///                                   ^ aligned, `offset` bytes in
///
/// An offset too large for its field is 0 there, and is kept in the word before.
class LabelledFitting final : public Fitting {
 public:
  explicit LabelledFitting(NativeSubject& native) : native_(native) {}

  void* allocate(const Call& call) override {
    const Bytes size = requested_bytes(call);
    const Bytes alignment =
        std::max<Bytes>(call.op == Op::Aligned ? call.extra : 0, kPlatformAlignment);
    if (size > kLargest || alignment > kLargest) return nullptr;
    const Call padded{.op = call.op == Op::Calloc ? Op::Calloc : Op::Malloc,
                      .size = size + overhead(alignment),
                      .extra = 1};
    const Extent block{address_of(native_.assign(padded)), padded.size};
    return block.start != 0 ? label(block, offset_in(block, alignment, size), size) : nullptr;
  }

  void* resize(void* payload, std::size_t size) override {
    if (size > kLargest) return nullptr;
    const Extent old = block_of(payload);
    const Bytes old_offset = address_of(payload) - old.start;
    const Call padded{.op = Op::Realloc,
                      .size = size + std::max(overhead(kPlatformAlignment), old_offset)};
    const Extent block{address_of(native_.assign(padded, old)), padded.size};
    if (block.start == 0) return nullptr;

    const Bytes offset = offset_in(block, kPlatformAlignment, size);
    if (offset != old_offset) {
      std::memmove(pointer_to(block.start + offset), pointer_to(block.start + old_offset),
                   std::min<Bytes>(size, old.size - old_offset));
    }
    return label(block, offset, size);
  }

  Extent block_of(void* payload) const override {
    const Label found = static_cast<Label*>(payload)[-1];
    const Bytes offset = found.offset != 0 ? found.offset : static_cast<Bytes*>(payload)[-2];
    return {address_of(payload) - offset, offset + found.size};
  }

 private:
  struct Label {
    Bytes size : 48;
    Bytes offset : 16;
  };
  static constexpr Bytes kLargest = (Bytes{1} << 48U) - 1;
  static constexpr Bytes kLargestShortOffset = 0xffff;

  Bytes overhead(Bytes alignment) const {
    return sizeof(Label) + alignment - std::min<Bytes>(native_.choice().alignment, sizeof(Label));
  }

  static Bytes offset_in(Extent block, Bytes alignment, Bytes size) {
    const Address payload = (block.start + sizeof(Label) + alignment - 1) & ~(alignment - 1);
    if (payload + size > block.end())
      give_up("misaligned: a payload is not aligned as its lab asks");
    return payload - block.start;
  }

  static void* label(Extent block, Bytes offset, Bytes size) {
    void* payload = pointer_to(block.start + offset);
    const bool is_short = offset <= kLargestShortOffset;
    static_cast<Label*>(payload)[-1] = {size, is_short ? offset : 0};
    if (!is_short) static_cast<Bytes*>(payload)[-2] = offset;
    return payload;
  }

  NativeSubject& native_;
};

}  // namespace

NativeChoice for_real_programs(NativeChoice choice) {
  if (!choice.variant.empty() && !choice.fixed_arena) {
    choice.alignment = choice.setup.basic_block = kPlatformAlignment;
  }
  return choice;
}

std::unique_ptr<Fitting> fit(NativeSubject& native) {
  const NativeChoice& choice = native.choice();
  if (choice.module.empty() && !choice.fixed_arena) return std::make_unique<DirectFitting>(native);
  return std::make_unique<LabelledFitting>(native);
}

}  // namespace heapvet
