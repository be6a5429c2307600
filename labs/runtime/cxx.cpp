// new, delete, the standard streams, uncaught exceptions, call_once and random_device.
#include <exception>
#include <iostream>
#include <new>

#include "labs/runtime/runtime.h"

namespace {

void* take_or_throw(std::size_t alignment, std::size_t bytes) {
  void* start = heapvet_take(alignment, bytes);
  if (start == nullptr) throw std::bad_alloc();
  return start;
}

class PrintedText final : public std::streambuf {
  std::streamsize xsputn(const char* text, std::streamsize length) override {
    heapvet_output(text, static_cast<std::size_t>(length));
    return length;
  }

  int_type overflow(int_type character) override {
    const char byte = traits_type::to_char_type(character);
    if (character != traits_type::eof()) heapvet_output(&byte, 1);
    return traits_type::not_eof(character);
  }
};

[[noreturn]] void report_uncaught_exception() {
  if (!std::current_exception()) heapvet_die("crash", "std::terminate was called");
  try {
    throw;
  } catch (const std::exception& exception) {
    heapvet_die("crash", "an exception was not caught: %s", exception.what());
  } catch (...) {
    heapvet_die("crash", "an exception was not caught");
  }
}

/// Runs before the submission's constructors, and like them at every reset: the streams live in
/// libstdc++, whose state the driver does not restore.
__attribute__((constructor(101))) void capture_streams() {
  const std::ios_base::Init streams;
  alignas(PrintedText) static unsigned char storage[sizeof(PrintedText)];
  auto* printed = new (storage) PrintedText;
  for (std::ostream* stream : {&std::cout, &std::cerr, &std::clog}) {
    stream->rdbuf(printed);
    stream->flags(std::ios_base::dec | std::ios_base::skipws);
    stream->fill(' ');
  }
  std::set_terminate(report_uncaught_exception);
}

}  // namespace

// std::call_once passes its function through these two. libstdc++'s own are thread-local, which a
// submission's declarations of them are not.
STAND_IN void* once_argument asm("_ZSt15__once_callable");
STAND_IN void (*once_function)() asm("_ZSt11__once_call");
extern "C" STAND_IN void __once_proxy() { once_function(); }

STAND_IN unsigned next_of_random_device() asm("_ZNSt13random_device9_M_getvalEv");
unsigned next_of_random_device() {
  unsigned value = 0;
  heapvet_fill_randomly(&value, sizeof value);
  return value;
}

#define STAND_IN_FOR(make, destroy)                                                           \
  STAND_IN void* operator make(std::size_t bytes) { return take_or_throw(0, bytes); }         \
  STAND_IN void* operator make(std::size_t bytes, std::align_val_t alignment) {               \
    return take_or_throw(static_cast<std::size_t>(alignment), bytes);                         \
  }                                                                                           \
  STAND_IN void* operator make(std::size_t bytes, const std::nothrow_t&) noexcept {           \
    return heapvet_take(0, bytes);                                                            \
  }                                                                                           \
  STAND_IN void operator destroy(void* start) noexcept { heapvet_put_back(start, #destroy); } \
  STAND_IN void operator destroy(void* start, std::size_t) noexcept {                         \
    heapvet_put_back(start, #destroy);                                                        \
  }                                                                                           \
  STAND_IN void operator destroy(void* start, std::align_val_t) noexcept {                    \
    heapvet_put_back(start, #destroy);                                                        \
  }                                                                                           \
  STAND_IN void operator destroy(void* start, std::size_t, std::align_val_t) noexcept {       \
    heapvet_put_back(start, #destroy);                                                        \
  }

STAND_IN_FOR(new, delete)
STAND_IN_FOR(new[], delete[])
