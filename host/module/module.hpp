#pragma once

#include "harness/subject/subject.hpp"

namespace heapvet {

/// A loaded shared object whose variables can be put back as they were before any of it ran.
///
/// The linker script keeps the loader from running the constructors, so a copy of the writable
/// segment taken at load time is the state of a new process. Copying it back takes microseconds,
/// where a fork would take far longer than most traces.
class Module {
 public:
  /// Throws std::runtime_error with the loader's message.
  explicit Module(const std::string& path);

  template <class Type>
  Type* symbol(const char* name) const {
    return reinterpret_cast<Type*>(find(name));
  }

  Extent code() const { return code_; }
  /// Whole pages.
  Extent variables() const { return variables_; }
  /// The address that the file's debug information uses for this code.
  Address in_file(Address pc) const { return pc - bias_; }

  /// Restores the variables and runs the constructors again.
  void restart() const;

 private:
  struct Segment {
    Address start;
    std::vector<std::uint8_t> initial;
    Bytes zeroed;  ///< What follows the initial bytes.
  };

  void* find(const char* name) const;
  void map_segments();

  void* handle_;
  Address bias_ = 0;
  Extent code_;
  Extent variables_;
  std::vector<Segment> segments_;
  using Constructor = void (*)();
  const Constructor* constructors_;
  const Constructor* constructors_end_;
};

/// The Subject behind an adapter's functions (labs/abi.h).
std::unique_ptr<Subject> make_submission(const Module& module);

/// The view that the adapter's `heapvet_view` is filling.
HeapView& view_under_construction();

}  // namespace heapvet
