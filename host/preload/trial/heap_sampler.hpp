#pragma once

#include "host/preload/native/native.hpp"

namespace heapvet {

/// Follows the size of a heap, and averages its fragmentation over a trace of unknown length.
class HeapSampler {
 public:
  explicit HeapSampler(NativeSubject& native) : native_(native) {}

  /// `payload` is empty for a free. True if it looked at the heap, which is slow.
  bool after_call(Extent payload, Bytes live);

  void report(Figures& figures);

 private:
  struct Mean {
    double sum = 0;
    double weight = 0;
  };

  Bytes heap_size();
  void sample(Bytes live);
  void add(const char* figure, Bytes part, Bytes whole);

  NativeSubject& native_;
  HeapView view_;
  std::map<std::string, Mean> means_;
  Address lowest_ = ~Address{0};
  Address highest_ = 0;
  Bytes peak_heap_ = 0;
  Bytes peak_live_ = 0;
  Bytes next_peak_to_ask_ = 0;
  std::uint64_t calls_ = 0;
  std::uint64_t last_sample_ = 0;
  std::uint64_t next_sample_ = 1;
};

}  // namespace heapvet
