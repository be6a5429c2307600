// A library that holds its lock across a fork, and allocates under that lock.

#include <pthread.h>

#include <mutex>
#include <string>

namespace {

std::mutex guarded;

[[gnu::constructor]] void guard_forks() {
  pthread_atfork([] { guarded.lock(); }, [] { guarded.unlock(); }, [] { guarded.unlock(); });
}

}  // namespace

[[gnu::visibility("default")]] std::size_t allocate_under_lock() {
  const std::scoped_lock lock(guarded);
  return std::string(100, 'x').size();
}
