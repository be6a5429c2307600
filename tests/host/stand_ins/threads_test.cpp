// The same seeded calls go to glibc's pthread functions and to the stand-ins, and must get the same
// answers. Calls that would wait for ever, or whose result is undefined, are left out.

#include <pthread.h>
#include <semaphore.h>

#include <functional>

#include "harness/compose/random.hpp"
#include "tests/host/stand_ins/library.hpp"

namespace heapvet::test {
namespace {

constexpr timespec kLongAgo = {};
constexpr int kCallsPerSeed = 200;

using Answers = std::vector<long>;

void expect_same_answers(const std::function<Answers(const Library&, Random&)>& make_calls) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Simulation simulation;
    Random for_ours(seed);
    Random for_glibc(seed);
    BOOST_TEST_CONTEXT("seed " << seed)
    BOOST_TEST(make_calls(simulation.library, for_ours) == make_calls(Library::glibc(), for_glibc),
               boost::test_tools::per_element());
  }
}

int take_mutex(const Library& library, pthread_mutex_t& mutex, std::uint64_t way) {
  if (way == 0) return CALL(library, pthread_mutex_trylock, &mutex);
  if (way == 1) return CALL(library, pthread_mutex_timedlock, &mutex, &kLongAgo);
  if (way == 2) return CALL(library, pthread_mutex_clocklock, &mutex, CLOCK_MONOTONIC, &kLongAgo);
  return CALL(library, pthread_mutex_lock, &mutex);
}

Answers use_mutex(const Library& library, Random& random) {
  const int kind =
      random.pick<int>({PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_ERRORCHECK});
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, kind);
  pthread_mutex_t mutex;
  pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
  Answers answers = {CALL(library, pthread_mutex_init, &mutex, &attributes)};
  const bool checks = kind != PTHREAD_MUTEX_NORMAL;
  for (int count = 0, held = 0; count < kCallsPerSeed; ++count) {
    if (random.one_in(2)) {
      answers.push_back(take_mutex(library, mutex, random.below(checks || held == 0 ? 4 : 3)));
      held += answers.back() == 0 ? 1 : 0;
    } else if (held == 0 && !checks) {
      continue;
    } else if (held <= 1 && random.one_in(4)) {
      answers.push_back(CALL(library, pthread_cond_timedwait, &condition, &mutex, &kLongAgo));
    } else {
      answers.push_back(CALL(library, pthread_mutex_unlock, &mutex));
      held -= answers.back() == 0 ? 1 : 0;
    }
  }
  answers.push_back(CALL(library, pthread_mutex_destroy, &mutex));
  return answers;
}

int take_rwlock(const Library& library, pthread_rwlock_t& lock, bool writes, std::uint64_t way) {
  const auto either = [&](const char* to_read, const char* to_write) {
    return writes ? to_write : to_read;
  };
  if (way == 0)
    return library.find<decltype(::pthread_rwlock_rdlock)>(
        either("pthread_rwlock_tryrdlock", "pthread_rwlock_trywrlock"))(&lock);
  if (way == 1)
    return library.find<decltype(::pthread_rwlock_timedrdlock)>(
        either("pthread_rwlock_timedrdlock", "pthread_rwlock_timedwrlock"))(&lock, &kLongAgo);
  if (way == 2)
    return library.find<decltype(::pthread_rwlock_clockrdlock)>(
        either("pthread_rwlock_clockrdlock", "pthread_rwlock_clockwrlock"))(&lock, CLOCK_MONOTONIC,
                                                                            &kLongAgo);
  return library.find<decltype(::pthread_rwlock_rdlock)>(
      either("pthread_rwlock_rdlock", "pthread_rwlock_wrlock"))(&lock);
}

Answers use_rwlock(const Library& library, Random& random) {
  pthread_rwlock_t lock;
  Answers answers = {CALL(library, pthread_rwlock_init, &lock, nullptr)};
  for (int count = 0, held = 0; count < kCallsPerSeed; ++count) {
    if (held > 0 && random.one_in(2)) {
      answers.push_back(CALL(library, pthread_rwlock_unlock, &lock));
      --held;
      continue;
    }
    const bool writes = random.one_in(2);
    answers.push_back(take_rwlock(library, lock, writes, random.below(writes && held > 0 ? 3 : 4)));
    held += answers.back() == 0 ? 1 : 0;
  }
  return answers;
}

Answers use_spin_lock(const Library& library, Random& random) {
  pthread_spinlock_t lock = 0;
  Answers answers = {CALL(library, pthread_spin_init, &lock, 0)};
  for (int count = 0; count < kCallsPerSeed; ++count) {
    answers.push_back(CALL(library, pthread_spin_trylock, &lock));
    if (random.one_in(2)) answers.push_back(CALL(library, pthread_spin_unlock, &lock));
  }
  return answers;
}

Answers use_semaphore(const Library& library, Random& random) {
  sem_t semaphore;
  Answers answers = {CALL(library, sem_init, &semaphore, 0, random.below(3))};
  const auto error_of = [&](int result) {
    return result == 0 ? 0 : *library.find<int*()>("__errno_location")();
  };
  for (int count = 0; count < kCallsPerSeed; ++count) {
    int value = 0;
    CALL(library, sem_getvalue, &semaphore, &value);
    answers.push_back(value);
    const std::uint64_t way = random.below(6);
    if (way == 0) answers.push_back(error_of(CALL(library, sem_trywait, &semaphore)));
    if (way == 1) answers.push_back(error_of(CALL(library, sem_timedwait, &semaphore, &kLongAgo)));
    if (way == 2)
      answers.push_back(
          error_of(CALL(library, sem_clockwait, &semaphore, CLOCK_MONOTONIC, &kLongAgo)));
    if (way == 3 && value > 0) answers.push_back(CALL(library, sem_wait, &semaphore));
    if (way > 3) answers.push_back(CALL(library, sem_post, &semaphore));
  }
  return answers;
}

Answers use_keys(const Library& library, Random& random) {
  std::vector<pthread_key_t> keys;
  Answers answers;
  const auto delete_last = [&] {
    answers.push_back(CALL(library, pthread_key_delete, keys.back()));
    answers.push_back(CALL(library, pthread_key_delete, keys.back()));
    answers.push_back(CALL(library, pthread_setspecific, keys.back(), &keys));
    keys.pop_back();
  };
  for (int count = 0; count < kCallsPerSeed; ++count) {
    if (keys.empty() || random.one_in(4)) {
      answers.push_back(CALL(library, pthread_key_create, &keys.emplace_back(), nullptr));
    } else if (random.one_in(4)) {
      delete_last();
    } else {
      const pthread_key_t key = random.pick(keys);
      answers.push_back(static_cast<long>(address_of(CALL(library, pthread_getspecific, key))));
      answers.push_back(CALL(library, pthread_setspecific, key, pointer_to(random.below(1000))));
    }
  }
  while (!keys.empty()) delete_last();
  return answers;
}

Answers use_once(const Library& library, Random& random) {
  static long runs = 0;
  runs = 0;
  std::vector<pthread_once_t> flags(8, PTHREAD_ONCE_INIT);
  Answers answers;
  for (int count = 0; count < kCallsPerSeed; ++count) {
    answers.push_back(
        CALL(library, pthread_once, &flags[random.index(flags.size())], [] { ++runs; }));
    answers.push_back(runs);
  }
  return answers;
}

}  // namespace

BOOST_AUTO_TEST_CASE(mutexes_answer_as_glibcs_do) { expect_same_answers(use_mutex); }
BOOST_AUTO_TEST_CASE(read_write_locks_answer_as_glibcs_do) { expect_same_answers(use_rwlock); }
BOOST_AUTO_TEST_CASE(spin_locks_answer_as_glibcs_do) { expect_same_answers(use_spin_lock); }
BOOST_AUTO_TEST_CASE(semaphores_answer_as_glibcs_do) { expect_same_answers(use_semaphore); }
BOOST_AUTO_TEST_CASE(keys_answer_as_glibcs_do) { expect_same_answers(use_keys); }
BOOST_AUTO_TEST_CASE(once_runs_as_glibcs_does) { expect_same_answers(use_once); }

}  // namespace heapvet::test
