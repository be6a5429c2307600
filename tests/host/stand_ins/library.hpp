#pragma once

#include <dlfcn.h>
#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <cstring>

#include "host/driver/watch/watching_host.hpp"

namespace heapvet::test {

/// glibc, or a fresh copy of our stand-ins for it.
class Library {
 public:
  static Library glibc() { return Library("libc.so.6"); }
  static Library ours() { return Library(HEAPVET_STAND_INS); }
  ~Library() { dlclose(handle_); }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;

  template <class Function>
  Function* find(const char* name) const {
    // Where the stand-ins have no such function, this finds glibc's, as a submission would.
    void* const found = dlsym(handle_, name);
    BOOST_TEST_REQUIRE(found != nullptr, name);
    return reinterpret_cast<Function*>(found);
  }

  /// The result, and errno if that is -1.
  std::string outcome(long result) const {
    if (result != -1) return std::to_string(result);
    return fmt::format("-1 {}", strerrorname_np(*find<int*()>("__errno_location")()));
  }

 private:
  explicit Library(const char* file) : handle_(dlopen(file, RTLD_NOW | RTLD_LOCAL)) {
    BOOST_TEST_REQUIRE(handle_ != nullptr, file);
  }

  void* handle_;
};

/// Calls the library's function of this name.
#define CALL(library, name, ...) (library).template find<decltype(::name)>(#name)(__VA_ARGS__)

/// What the stand-ins run on in the driver.
struct Simulation {
  SimulatedOs os{OsSpecification{}};
  WatchingHost host{os};
  Library library = Library::ours();
};

}  // namespace heapvet::test
