/* Ways to end the process, and what would differ from one run to the next. */
#define _GNU_SOURCE

#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "labs/runtime/runtime.h"

static int module_errno;
static uint64_t random_state = 1;
static long clock_seconds;

STAND_IN int* __errno_location(void) { return &module_errno; }

int heapvet_fail_with(int error) {
  module_errno = error;
  return -1;
}

#define REPORT_FORMATTED()                                         \
  char message[512];                                               \
  va_list arguments;                                               \
  va_start(arguments, format);                                     \
  heapvet_libc_format(message, sizeof message, format, arguments); \
  va_end(arguments);                                               \
  heapvet_report(rule, message)

void heapvet_complain(const char* rule, const char* format, ...) { REPORT_FORMATTED(); }

void heapvet_die(const char* rule, const char* format, ...) {
  REPORT_FORMATTED();
  heapvet_exit(128 + SIGABRT); /* Reached if the lab has turned the rule off. */
}

void heapvet_cannot_simulate(const char* what) { heapvet_die(HEAPVET_NOT_SIMULATED, "%s", what); }

/* Naming a mapping changes nothing that a program can see. */
STAND_IN int prctl(int option, ...) {
  enum { kNameMapping = 0x53564d41 }; /* PR_SET_VMA, which older headers lack. */
  if (option != kNameMapping) heapvet_cannot_simulate("calls prctl other than to name a mapping");
  return 0;
}

STAND_IN void exit(int status) { heapvet_exit(status); }
STAND_IN void _exit(int status) { heapvet_exit(status); }
STAND_IN void _Exit(int status) { heapvet_exit(status); }
STAND_IN void quick_exit(int status) { heapvet_exit(status); }
STAND_IN void abort(void) { heapvet_die("assertion", "abort() was called"); }

STAND_IN void __assert_fail(const char* claim, const char* file, unsigned line, const char* where) {
  heapvet_die("assertion", "assert(%s) failed", claim);
}

static int send_signal(int number) {
  if (number == 0) return 0;
  heapvet_die("crash", "signal %d was raised", number);
}

STAND_IN int raise(int number) { return send_signal(number); }
STAND_IN int kill(pid_t process, int number) { return send_signal(number); }

/* A handler must not hide a crash, and nothing runs at an exit that never comes. */
STAND_IN sighandler_t signal(int number, sighandler_t handler) { return SIG_DFL; }
STAND_IN int sigaction(int number, const struct sigaction* action, struct sigaction* old) {
  return 0;
}
STAND_IN int sigprocmask(int how, const sigset_t* signals, sigset_t* old) { return 0; }
STAND_IN int pthread_sigmask(int how, const sigset_t* signals, sigset_t* old) { return 0; }
STAND_IN unsigned alarm(unsigned seconds) { return 0; }
STAND_IN int atexit(void (*function)(void)) { return 0; }
STAND_IN int __cxa_atexit(void (*function)(void*), void* argument, void* module) { return 0; }
STAND_IN __attribute__((visibility("hidden"))) void* __dso_handle = (void*)&__dso_handle;

STAND_IN unsigned sleep(unsigned seconds) { return 0; }
STAND_IN int usleep(useconds_t microseconds) { return 0; }
STAND_IN int nanosleep(const struct timespec* duration, struct timespec* left) { return 0; }
STAND_IN char* getenv(const char* name) { return NULL; }
STAND_IN char* secure_getenv(const char* name) { return NULL; }
STAND_IN pid_t getpid(void) { return 1000; }

static int next_random(void) {
  random_state = random_state * 6364136223846793005U + 1442695040888963407U;
  return (int)(random_state >> 33);
}

STAND_IN int rand(void) { return next_random(); }
STAND_IN long random(void) { return next_random(); }
STAND_IN long lrand48(void) { return next_random(); }
STAND_IN double drand48(void) { return next_random() / 2147483648.0; }
STAND_IN uint32_t arc4random(void) { return (uint32_t)next_random(); }
STAND_IN void srand(unsigned seed) { random_state = seed; }
STAND_IN void srandom(unsigned seed) { random_state = seed; }
STAND_IN void srand48(long seed) { random_state = (uint64_t)seed; }

size_t heapvet_fill_randomly(void* to, size_t bytes) {
  heapvet_store(to, bytes);
  for (size_t index = 0; index < bytes; ++index) ((char*)to)[index] = (char)next_random();
  return bytes;
}

STAND_IN ssize_t getrandom(void* to, size_t bytes, unsigned flags) {
  return (ssize_t)heapvet_fill_randomly(to, bytes);
}

STAND_IN int getentropy(void* to, size_t bytes) {
  heapvet_fill_randomly(to, bytes);
  return 0;
}

STAND_IN void arc4random_buf(void* to, size_t bytes) { heapvet_fill_randomly(to, bytes); }

/* The clock moves a second at each look, so that a wait on it ends. */
STAND_IN clock_t clock(void) { return ++clock_seconds % 1000 * CLOCKS_PER_SEC; }

STAND_IN time_t time(time_t* result) {
  ++clock_seconds;
  if (result != NULL) *result = clock_seconds;
  return clock_seconds;
}

STAND_IN int gettimeofday(struct timeval* now, void* zone) {
  *now = (struct timeval){.tv_sec = ++clock_seconds};
  return 0;
}

STAND_IN int clock_gettime(clockid_t which, struct timespec* now) {
  *now = (struct timespec){.tv_sec = ++clock_seconds};
  return 0;
}
