#pragma once

#include <functional>
#include <memory>

#include "harness/subject/subject.hpp"
#include "host/preload/native/counted_os.hpp"
#include "host/protocol/native.hpp"

namespace heapvet {

/// An optimised subject on the real OS, loaded and initialised. A process has at most one.
class NativeSubject {
 public:
  /// Throws std::runtime_error if it cannot be loaded. `ready` says whether its init succeeded.
  explicit NativeSubject(const NativeChoice& choice);

  bool ready() const { return ready_; }
  const NativeChoice& choice() const { return choice_; }
  const CountedOs& os() const { return os_; }
  Subject& subject() { return *subject_; }

  /// Makes a call that assigns a block, from malloc and free where the subject lacks it.
  /// Realloc needs `old`; an alignment that the subject does not offer is not met.
  void* assign(const Call& call, Extent old = {});

  /// In address order. Whoever calls `view` sets it, as some labs' walks start from the payloads.
  std::function<std::vector<Extent>()> live_payloads;

 private:
  NativeChoice choice_;
  CountedOs os_;
  std::unique_ptr<Subject> subject_;
  bool ready_ = false;
};

std::unique_ptr<Subject> open_module(const NativeSubject& owner, CountedOs& os);
std::unique_ptr<Subject> open_library(const std::string& name);

/// Ends the process because of something that the subject did. Each program defines it.
[[noreturn]] void give_up(std::string_view why);

}  // namespace heapvet
