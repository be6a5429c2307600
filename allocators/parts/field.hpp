#pragma once

#include "allocators/parts/poison.hpp"

namespace heapvet {

/// One value of metadata inside a heap. It reads and assigns like a T, but may sit at any address,
/// in memory that is poisoned, and where the user's data was a moment ago.
template <class T>
class [[gnu::packed, gnu::may_alias]] Field {
 public:
  Field(const Field&) = delete;

  HEAPVET_IGNORES_POISON T get() const { return value_; }
  HEAPVET_IGNORES_POISON Field& operator=(T value) {
    value_ = value;
    return *this;
  }

  operator T() const { return get(); }
  T operator->() const { return get(); }
  Field& operator=(const Field& other) {
    *this = other.get();
    return *this;
  }

 private:
  T value_;
};

}  // namespace heapvet
