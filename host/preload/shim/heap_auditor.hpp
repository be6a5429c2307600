#pragma once

#include "host/preload/native/native.hpp"

namespace heapvet {

/// Checks a subject while a real program uses it, and gives up at the first broken rule.
class HeapAuditor {
 public:
  /// `every` calls lie between checks of the whole heap; 0 is as many as it has blocks.
  HeapAuditor(NativeSubject& native, std::uint64_t every);

  void add(Extent block);
  void remove(Address start);

  /// True if the heap was due for a check, and the subject can show it or check it.
  bool after_call();
  bool check_heap_now();

 private:
  std::vector<Extent> payloads() const;

  Subject& subject_;
  std::uint64_t every_;
  std::uint64_t calls_to_go_ = 1;
  std::map<Address, Bytes> live_;
  HeapView view_;
};

}  // namespace heapvet
