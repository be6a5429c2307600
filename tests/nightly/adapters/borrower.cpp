// One block a request, straight from the OS, with a side table that only a destructor frees.

#include <algorithm>
#include <cstring>
#include <heapvet.hpp>
#include <map>

namespace {

class Borrower {
 public:
  explicit Borrower(heapvet::MemorySource& os) : os_(os), reserve_(os.borrow(16)) {
    if (reserve_ == nullptr) throw std::bad_alloc();
  }
  Borrower(const Borrower&) = delete;
  Borrower& operator=(const Borrower&) = delete;
  ~Borrower() { os_.give_back(reserve_); }

  static void specify(heapvet::Specification& demands) {
    using enum heapvet::Trigger;
    demands.largest_request = kLargest;
    demands.bad_free = heapvet::BadFree::Refused;
    for (const heapvet::Trigger trigger : {OsRefusal, HugeSize, ForeignFree, InteriorFree}) {
      demands.stances[trigger] = heapvet::Stance::Required;
    }
  }

  void* malloc(std::size_t size) { return aligned(16, size); }

  void* aligned(std::size_t alignment, std::size_t size) {
    if (size > kLargest) return nullptr;
    auto* const start = static_cast<char*>(os_.borrow(size + alignment));
    if (start == nullptr) return nullptr;
    char* const payload = start + -heapvet::address_of(start) % alignment;
    blocks_[payload] = {start, size};
    return payload;
  }

  void* calloc(std::size_t count, std::size_t size) {
    void* const payload = malloc(count * size);
    return payload == nullptr ? nullptr : std::memset(payload, 0, count * size);
  }

  void* realloc(void* old, std::size_t size) {
    void* const payload = malloc(size);
    if (payload == nullptr) return nullptr;
    std::memcpy(payload, old, std::min(size, usable_size(old)));
    free(old);
    return payload;
  }

  void* realloc(std::size_t size) { return malloc(size); }

  bool free(void* payload) {
    const auto block = blocks_.extract(payload);
    if (block) os_.give_back(block.mapped().start);
    return !block.empty();
  }

  std::size_t usable_size(void* payload) const { return blocks_.at(payload).size; }
  bool self_check() const { return !blocks_.contains(nullptr); }

 private:
  static constexpr std::size_t kLargest = 1000;
  struct Borrowed {
    void* start;
    std::size_t size;
  };

  heapvet::MemorySource& os_;
  void* reserve_;
  std::map<void*, Borrowed> blocks_;
};

}  // namespace

static_assert(heapvet::AdaptedSubject<Borrower>::kReallocs, "an overloaded member counts");

HEAPVET_SUBJECT(Borrower)
