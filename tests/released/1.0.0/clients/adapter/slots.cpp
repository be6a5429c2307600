// A pool of equal slots, with every member that an adapter may have.
#include <heapvet.hpp>

#include <bitset>
#include <cstdlib>
#include <cstring>

class Slots {
 public:
  explicit Slots(heapvet::MemorySource& os) : os_(os), arena_(static_cast<char*>(os.map(kArena))) {
    if (arena_ == nullptr) throw std::bad_alloc();
  }
  ~Slots() { os_.unmap(arena_, kArena); }
  Slots(const Slots&) = delete;
  Slots& operator=(const Slots&) = delete;

  static void specify(heapvet::Specification& demands) {
    demands.alignment = 16;
    demands.largest_request = kSlot;
    demands.fixed_arena = true;
    demands.reuses_memory = true;
    demands.sizes = {kSlot};
    demands.bad_free = heapvet::BadFree::Refused;
    using enum heapvet::Trigger;
    for (const auto trigger : {HugeSize, CallocOverflow, OsRefusal, DoubleFree, ForeignFree}) {
      demands.stances[trigger] = heapvet::Stance::Required;
    }
  }

  void* malloc(size_t size) {
    for (size_t slot = 0; size <= kSlot && slot < used_.size(); ++slot) {
      if (used_[slot]) continue;
      used_[slot] = !forgets_;
      return arena_ + slot * kSlot;
    }
    return nullptr;
  }

  bool free(void* payload) {
    const auto slot = (heapvet::address_of(payload) - heapvet::address_of(arena_)) / kSlot;
    if (slot >= used_.size() || !used_[slot]) return false;
    used_[slot] = false;
    return true;
  }

  void* realloc(void* payload, size_t size) { return size <= kSlot ? payload : nullptr; }

  void* calloc(size_t count, size_t size) {
    size_t bytes = 0;
    void* payload = __builtin_mul_overflow(count, size, &bytes) ? nullptr : malloc(bytes);
    return payload == nullptr ? nullptr : std::memset(payload, 0, bytes);
  }

  void* aligned(size_t alignment, size_t size) {
    return alignment <= kSlot ? malloc(size) : nullptr;
  }

  size_t usable_size(void* /*payload*/) { return kSlot; }
  bool self_check() { return os_.granted({heapvet::address_of(arena_), kArena}); }

  void view(heapvet::HeapWalker& walker) const {
    walker.begin_region({heapvet::address_of(arena_), used_.size() * kSlot});
    for (size_t slot = 0; walker.at_block(0); ++slot) {
      walker.add_block(kSlot, used_[slot] ? heapvet::BlockState::Used : heapvet::BlockState::Free);
    }
  }

 private:
  static constexpr size_t kSlot = SLOT_BYTES;
  static constexpr size_t kArena = 4096;

  heapvet::MemorySource& os_;
  char* arena_;
  std::bitset<SLOT_COUNT> used_;
  /// A bug on demand, to show that the programs can fail.
  bool forgets_ = std::getenv("SLOTS_FORGET") != nullptr;
};

HEAPVET_SUBJECT(Slots)
