/* How a reproducer ends: by a broken rule, a signal, or reaching the end of its calls. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "kit.h"

enum { kMostCallsViewed = 200 };

bool in_bad_free;
static char current_call[160] = "start-up";
static char printed[4096];
static unsigned facts_seen;
static unsigned facts_changed;

bool is_about(const char* rule) { return strcmp(rule, setting.rule) == 0; }

static __attribute__((noreturn)) void fail_with(const char* rule, const char* format,
                                                va_list arguments) {
  fprintf(stderr, "FAILED [%s] at %s: ", rule, current_call);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  /* A debugger stops here, with the guilty line in its backtrace; a shell sees only the status. */
  signal(SIGTRAP, SIG_IGN);
  raise(SIGTRAP);
  _exit(1);
}

void fail(const char* rule, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fail_with(rule, format, arguments);
}

void complain(const char* rule, const char* format, ...) {
  if (!is_about(rule)) return;
  va_list arguments;
  va_start(arguments, format);
  fail_with(rule, format, arguments);
}

/* The time is the processor's, so that a pause in a debugger is no hang. */
static void set_alarm(long seconds) {
  setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
}

void begin_call(const char* format, ...) {
  static unsigned calls;
  /* heapvet looked at a small heap after every call, and an adapter may learn from what it saw. */
  if (calls > 0 && calls < kMostCallsViewed) take_view();
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(current_call, sizeof current_call, format, arguments);
  va_end(arguments);
  fprintf(stderr, "%s\n", current_call);
  printed[0] = '\0';
  /* The constructors' requests count as those of the first init. */
  if (calls++ > 0 || heapvet_init == NULL) os_forget_requests();
  set_alarm(is_about("hang") ? 1 : 20);
}

void end_call(void) {
  for (const Block* block = newest_block; block != NULL; block = block->older) {
    if (block->live && !heapvet_readable(block->start, block->size)) {
      fail("payload-changed", "%s's memory was given back to the OS", block->name);
    }
  }
}

static void on_signal(int number, siginfo_t* about, void* context) {
  (void)context;
  if (number == SIGVTALRM) fail("hang", "the call does not return");
  // NOLINTNEXTLINE(concurrency-mt-unsafe): a reproducer has one thread.
  fail("crash", "%s (address %p)", strsignal(number), about->si_addr);
}

/* Before the allocator's own constructors, which may already ask for memory, or crash. */
static void start(void) {
  static char signal_stack[1 << 16];
  sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
  const struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGVTALRM};
  for (size_t index = 0; index < sizeof signals / sizeof *signals; ++index) {
    sigaction(signals[index], &action, NULL);
  }
  set_alarm(20);
  os_start();
}
__attribute__((section(".preinit_array"), used)) static void (*const start_first)(void) = start;

void heapvet_output(const char* text, size_t length) {
  const size_t used = strlen(printed);
  snprintf(printed + used, sizeof printed - used, "%.*s", (int)length, text);
  for (size_t index = 0; index < length; ++index) {
    const unsigned char byte = (unsigned char)text[index];
    const bool plain = (byte >= ' ' && byte < 127) || byte == '\n' || byte == '\t';
    fprintf(stderr, plain ? "%c" : "\\x%02x", byte);
  }
  if (length > 0) complain("forbidden-output", "the allocator printed something");
}

void heapvet_tier(const char* name) { (void)name; }

/* Some labs ask for a bad free to end the program. */
static void accept_refusal(void) {
  if (!in_bad_free || setting.bad_free_message == NULL) return;
  if (strstr(printed, setting.bad_free_message) == NULL) {
    fail("bad-free-accepted", "it stopped without printing \"%s\"", setting.bad_free_message);
  }
  fputs("passed: the bad free was refused\n", stderr);
  _exit(0);
}

void heapvet_exit(int status) {
  if (status != 0) accept_refusal();
  fail("exit", "the allocator ended the program, with status %d", status);
}

void heapvet_report(const char* rule, const char* message) {
  if (strcmp(rule, "assertion") == 0) accept_refusal();
  complain(rule, "%s", message);
  const char* const fatal[] = {"assertion", "crash", "global-overflow", "hang"};
  for (size_t index = 0; index < sizeof fatal / sizeof *fatal; ++index) {
    if (strcmp(rule, fatal[index]) == 0) fail(rule, "%s", message);
  }
}

void saw_text(const char* what, const char* now, const char* then) {
  const bool changed = strcmp(now, then) != 0;
  ++facts_seen;
  facts_changed += changed;
  fprintf(stderr, "  %s: %s\n", what, *now != '\0' ? now : "none");
  if (changed) fprintf(stderr, "    (heapvet saw: %s)\n", *then != '\0' ? then : "none");
}

void saw(const char* what, uint64_t now, uint64_t then) {
  char texts[2][24] = {"NULL", "NULL"};
  if (now != kNowhere) snprintf(texts[0], sizeof *texts, "%lld", (long long)now);
  if (then != kNowhere) snprintf(texts[1], sizeof *texts, "%lld", (long long)then);
  saw_text(what, texts[0], texts[1]);
}

int conclude(const char* finding) {
  check_all_payloads();
  if (!setting.structural && facts_seen == 0) take_view(); /* The walk may be what goes wrong. */
  if (setting.structural) check_structure();
  if (is_about("self-check") && heapvet_self_check != NULL && heapvet_self_check() != 0) {
    fail("self-check", "the allocator's own checker rejects this heap");
  }
  if (facts_seen > 0 && facts_changed == 0) fail(setting.rule, "%s", finding);
  fputs(facts_seen > 0 ? "passed: the outcome is no longer the one that heapvet objected to; "
                         "`heapvet replay` judges the new one\n"
                       : "passed\n",
        stderr);
  return 0;
}
