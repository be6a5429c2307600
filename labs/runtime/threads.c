/* Locks, for the one thread that there is: waiting for one would never end. */
#define _GNU_SOURCE

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>

#include "labs/runtime/runtime.h"

enum { kMostKeys = 128, kHeldByWriter = -1 };

static const void* key_values[kMostKeys];
static unsigned char key_exists[kMostKeys];

static void __attribute__((noreturn)) deadlock(const char* lock) {
  heapvet_die("hang", "deadlock: it waits for %s that it already holds", lock);
}

STAND_IN int pthread_mutex_init(pthread_mutex_t* mutex, const pthread_mutexattr_t* attributes) {
  heapvet_store(mutex, sizeof *mutex);
  heapvet_libc_fill(mutex, 0, sizeof *mutex);
  return attributes != NULL ? pthread_mutexattr_gettype(attributes, &mutex->__data.__kind) : 0;
}

static int try_mutex(pthread_mutex_t* mutex) {
  if (mutex->__data.__count != 0 && mutex->__data.__kind != PTHREAD_MUTEX_RECURSIVE) return EBUSY;
  ++mutex->__data.__count;
  return 0;
}

STAND_IN int pthread_mutex_trylock(pthread_mutex_t* mutex) { return try_mutex(mutex); }

STAND_IN int pthread_mutex_lock(pthread_mutex_t* mutex) {
  if (try_mutex(mutex) == 0) return 0;
  if (mutex->__data.__kind == PTHREAD_MUTEX_ERRORCHECK) return EDEADLK;
  deadlock("a mutex");
}

static int try_mutex_for_a_time(pthread_mutex_t* mutex) {
  if (try_mutex(mutex) == 0) return 0;
  return mutex->__data.__kind == PTHREAD_MUTEX_ERRORCHECK ? EDEADLK : ETIMEDOUT;
}

STAND_IN int pthread_mutex_timedlock(pthread_mutex_t* mutex, const struct timespec* until) {
  return try_mutex_for_a_time(mutex);
}

STAND_IN int pthread_mutex_clocklock(pthread_mutex_t* mutex, clockid_t clock,
                                     const struct timespec* until) {
  return try_mutex_for_a_time(mutex);
}

STAND_IN int pthread_mutex_unlock(pthread_mutex_t* mutex) {
  if (mutex->__data.__count != 0) {
    --mutex->__data.__count;
    return 0;
  }
  const int kind = mutex->__data.__kind;
  if (kind == PTHREAD_MUTEX_ERRORCHECK || kind == PTHREAD_MUTEX_RECURSIVE) return EPERM;
  heapvet_complain("unheld-unlock", "it unlocks a mutex that it does not hold");
  return 0;
}

STAND_IN int pthread_mutex_destroy(pthread_mutex_t* mutex) {
  return mutex->__data.__count != 0 ? EBUSY : 0;
}

/* The other locks keep a count in their first int. */

STAND_IN int pthread_spin_init(pthread_spinlock_t* lock, int shared) { return *lock = 0; }
STAND_IN int pthread_spin_unlock(pthread_spinlock_t* lock) { return *lock = 0; }

STAND_IN int pthread_spin_trylock(pthread_spinlock_t* lock) {
  if (*lock != 0) return EBUSY;
  *lock = 1;
  return 0;
}

STAND_IN int pthread_spin_lock(pthread_spinlock_t* lock) {
  if (*lock != 0) deadlock("a spin lock");
  *lock = 1;
  return 0;
}

/* These two give `busy` if the lock cannot be taken. */
static int try_to_read(pthread_rwlock_t* lock, int busy) {
  if (*(int*)lock == kHeldByWriter) return busy;
  ++*(int*)lock;
  return 0;
}

static int try_to_write(pthread_rwlock_t* lock, int busy) {
  if (*(int*)lock != 0) return busy;
  *(int*)lock = kHeldByWriter;
  return 0;
}

STAND_IN int pthread_rwlock_rdlock(pthread_rwlock_t* lock) { return try_to_read(lock, EDEADLK); }
STAND_IN int pthread_rwlock_tryrdlock(pthread_rwlock_t* lock) { return try_to_read(lock, EBUSY); }
STAND_IN int pthread_rwlock_trywrlock(pthread_rwlock_t* lock) { return try_to_write(lock, EBUSY); }

STAND_IN int pthread_rwlock_timedrdlock(pthread_rwlock_t* lock, const struct timespec* until) {
  return try_to_read(lock, EDEADLK);
}

STAND_IN int pthread_rwlock_timedwrlock(pthread_rwlock_t* lock, const struct timespec* until) {
  return try_to_write(lock, *(int*)lock == kHeldByWriter ? EDEADLK : ETIMEDOUT);
}

STAND_IN int pthread_rwlock_clockrdlock(pthread_rwlock_t* lock, clockid_t clock,
                                        const struct timespec* until) {
  return try_to_read(lock, EDEADLK);
}

STAND_IN int pthread_rwlock_clockwrlock(pthread_rwlock_t* lock, clockid_t clock,
                                        const struct timespec* until) {
  return try_to_write(lock, *(int*)lock == kHeldByWriter ? EDEADLK : ETIMEDOUT);
}

STAND_IN int pthread_rwlock_wrlock(pthread_rwlock_t* lock) {
  if (*(int*)lock > 0) deadlock("a read-write lock");
  return try_to_write(lock, EDEADLK);
}

STAND_IN int pthread_rwlock_unlock(pthread_rwlock_t* lock) {
  *(int*)lock = *(int*)lock > 0 ? *(int*)lock - 1 : 0;
  return 0;
}

STAND_IN int sem_init(sem_t* semaphore, int shared, unsigned value) {
  *(unsigned*)semaphore = value;
  return 0;
}

STAND_IN int sem_wait(sem_t* semaphore) {
  if (*(unsigned*)semaphore == 0) deadlock("a semaphore");
  --*(unsigned*)semaphore;
  return 0;
}

static int try_semaphore(sem_t* semaphore, int busy) {
  if (*(unsigned*)semaphore == 0) return heapvet_fail_with(busy);
  --*(unsigned*)semaphore;
  return 0;
}

STAND_IN int sem_trywait(sem_t* semaphore) { return try_semaphore(semaphore, EAGAIN); }

STAND_IN int sem_timedwait(sem_t* semaphore, const struct timespec* until) {
  return try_semaphore(semaphore, ETIMEDOUT);
}

STAND_IN int sem_clockwait(sem_t* semaphore, clockid_t clock, const struct timespec* until) {
  return try_semaphore(semaphore, ETIMEDOUT);
}

STAND_IN int sem_getvalue(sem_t* semaphore, int* value) {
  *value = *(int*)semaphore;
  return 0;
}

STAND_IN int sem_post(sem_t* semaphore) {
  ++*(unsigned*)semaphore;
  return 0;
}

STAND_IN int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  heapvet_die("hang", "deadlock: it waits on a condition that no other thread can signal");
}

static int wait_in_vain(const pthread_mutex_t* mutex) {
  const int kind = mutex->__data.__kind;
  const int checks_owner = kind == PTHREAD_MUTEX_ERRORCHECK || kind == PTHREAD_MUTEX_RECURSIVE;
  return checks_owner && mutex->__data.__count == 0 ? EPERM : ETIMEDOUT;
}

STAND_IN int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                                    const struct timespec* until) {
  return wait_in_vain(mutex);
}

STAND_IN int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                                    clockid_t clock, const struct timespec* until) {
  return wait_in_vain(mutex);
}

STAND_IN int pthread_once(pthread_once_t* once, void (*function)(void)) {
  if (*once != 0) return 0;
  *once = 1;
  function();
  return 0;
}

static int is_key(pthread_key_t key) { return key < kMostKeys && key_exists[key]; }

STAND_IN int pthread_key_create(pthread_key_t* key, void (*destructor)(void*)) {
  pthread_key_t unused = 0;
  while (is_key(unused)) ++unused;
  if (unused == kMostKeys) return EAGAIN;
  key_exists[unused] = 1;
  key_values[unused] = NULL;
  *key = unused;
  return 0;
}

STAND_IN int pthread_setspecific(pthread_key_t key, const void* value) {
  if (!is_key(key)) return EINVAL;
  key_values[key] = value;
  return 0;
}

STAND_IN void* pthread_getspecific(pthread_key_t key) {
  return is_key(key) ? (void*)key_values[key] : NULL;
}

STAND_IN int pthread_key_delete(pthread_key_t key) {
  if (!is_key(key)) return EINVAL;
  key_exists[key] = 0;
  return 0;
}

STAND_IN pthread_t pthread_self(void) { return 1; }
STAND_IN int pthread_atfork(void (*before)(void), void (*parent)(void), void (*child)(void)) {
  return 0;
}
STAND_IN int sched_yield(void) { return 0; }
STAND_IN int sched_getcpu(void) { return 0; }
