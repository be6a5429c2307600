/* A tiny OS, which gives the addresses and the contents that heapvet's simulated one gave.
 *
 *     [ margin | break -> ...... | lent as by malloc -> ...... | ...... <- mapped | margin ] */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "kit.h"
#include "labs/view.h"

enum { kPage = 4096, kMargin = 65536, kDirt = 0xBE, kLentGap = 48, kMostGrants = 65536 };
static size_t quarter = (size_t)(sizeof(void*) == 8 ? 4096 : 120) << 20;

static struct Grant {
  char* start;
  char* end;
} grants[kMostGrants];
static size_t grant_count;

static char *heap_start, *heap_break, *next_lent, *lowest_map;
static char* used_end; /* Above the break, the bytes before this still hold what was written. */
static uint64_t requests_until_failure;
static bool failing_onward;
static char requests[256];

void os_start(void) {
  while (sizeof(void*) == 8 && quarter < setting.os_budget && quarter / 1024 < 64 << 20)
    quarter *= 2;
  char* start = mmap((char*)setting.heap_start - kMargin, 4 * quarter + 2 * (size_t)kMargin,
                     PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) {
    perror("cannot reserve the addresses of the heap");
    // NOLINTNEXTLINE(concurrency-mt-unsafe): a reproducer has one thread.
    exit(2);
  }
  heap_break = heap_start = start + kMargin;
  next_lent = heap_start + quarter;
  lowest_map = heap_start + 4 * quarter;
}

static size_t rounded_up(size_t bytes, size_t unit) { return (bytes + unit - 1) / unit * unit; }

/* Of a large range only the ends are dirtied, so that it costs no memory. */
static void scrub(char* start, size_t bytes, int fill) {
  if (bytes <= 1 << 17) {
    memset(start, fill, bytes);
    return;
  }
  char* first_page = (char*)rounded_up((uintptr_t)start, kPage);
  char* last_page = start + bytes - (uintptr_t)(start + bytes) % kPage;
  madvise(first_page, (size_t)(last_page - first_page), MADV_DONTNEED);
  memset(start, fill, (size_t)(first_page - start) + kPage);
  memset(last_page - kPage, fill, (size_t)(start + bytes - last_page) + kPage);
}

static void add_grant(char* start, char* end) {
  if (grant_count == kMostGrants)
    fail("crash", "more pieces of memory than a reproducer can follow");
  grants[grant_count++] = (struct Grant){start, end};
}

static char* grant(char* start, size_t bytes, int fill, size_t kept) {
  scrub(start + kept, bytes - kept, fill);
  for (size_t index = 0; index < grant_count; ++index) {
    if (grants[index].end != start) continue;
    grants[index].end += bytes;
    return start;
  }
  add_grant(start, start + bytes);
  return start;
}

static void take_back(char* start, char* end) {
  for (size_t index = grant_count; index-- > 0;) {
    const struct Grant old = grants[index];
    if (old.start != start && (old.end <= start || old.start >= end)) continue;
    grants[index] = grants[--grant_count];
    if (old.start < start) add_grant(old.start, start);
    if (old.end > end) add_grant(end, old.end);
  }
}

static void note_request(const char* name, long long bytes) {
  const size_t used = strlen(requests);
  snprintf(requests + used, sizeof requests - used, "%s%s %lld", used ? ", " : "", name, bytes);
}

static bool allows(const char* name, size_t bytes) {
  note_request(name, bytes > INT64_MAX ? INT64_MAX : (long long)bytes);
  const bool due = requests_until_failure == 1;
  if (requests_until_failure > (failing_onward ? 1 : 0)) --requests_until_failure;
  return !due && os_held() <= setting.os_budget && bytes <= setting.os_budget - os_held();
}

static int fresh_break_byte(void) {
  return setting.dirty_break && !setting.zero_until_used ? kDirt : 0;
}

void* heapvet_os_break_start(void) { return heap_start; }

void* heapvet_os_move_break(ptrdiff_t bytes) {
  char* old = heap_break;
  if (bytes < 0) {
    note_request("sbrk", bytes);
    if (bytes < heap_start - old) return NULL;
    take_back(old + bytes, old);
    char* page_end = (char*)rounded_up((uintptr_t)(old + bytes), kPage);
    if (!setting.dirty_break && used_end > page_end) used_end = page_end;
  } else if (bytes > 0) {
    if (!allows("sbrk", (size_t)bytes) || bytes > heap_start + quarter - old) return NULL;
    const ptrdiff_t kept = fresh_break_byte() == 0 && used_end > old ? used_end - old : 0;
    grant(old, (size_t)bytes, fresh_break_byte(), (size_t)(kept < bytes ? kept : bytes));
    if (used_end < old + bytes) used_end = old + bytes;
  }
  heap_break += bytes;
  return old;
}

void* heapvet_os_map(size_t bytes) {
  const size_t room = (size_t)(lowest_map - (heap_start + 2 * quarter));
  if (!allows("mmap", bytes) || bytes == 0 || bytes + 2 * (size_t)kPage > room) return NULL;
  lowest_map -= rounded_up(bytes, kPage) + kPage;
  return grant(lowest_map, rounded_up(bytes, kPage), 0, 0);
}

int heapvet_os_unmap(void* start, size_t bytes) {
  if ((uintptr_t)start % kPage != 0 || bytes == 0) return -1;
  note_request("munmap", (long long)bytes);
  if (bytes > 4 * quarter) bytes = 4 * quarter;
  if (os_reserved(start)) take_back(start, (char*)start + rounded_up(bytes, kPage));
  return 0;
}

void heapvet_os_protect(void* start, size_t bytes, int usable) {
  if (os_granted(start, bytes)) mprotect(start, bytes, usable ? PROT_READ | PROT_WRITE : PROT_NONE);
}

void* heapvet_os_borrow(size_t bytes) {
  char* start = (char*)rounded_up((uintptr_t)next_lent, 16) + kLentGap;
  if (!allows("malloc", bytes) || start + bytes > heap_start + 2 * quarter) return NULL;
  next_lent = start + bytes;
  return grant(start, bytes, kDirt, 0);
}

size_t heapvet_os_borrowed_size(const void* start) {
  for (size_t index = 0; index < grant_count && os_lent(start); ++index) {
    if (grants[index].start == start) return (size_t)(grants[index].end - grants[index].start);
  }
  return SIZE_MAX;
}

void heapvet_os_give_back(void* start) {
  const size_t bytes = heapvet_os_borrowed_size(start);
  if (bytes == SIZE_MAX) return;
  note_request("free", (long long)bytes);
  take_back(start, (char*)start + bytes);
}

int heapvet_readable(const void* start, size_t bytes) {
  return bytes == 0 || os_granted(start, bytes) || in_allocator_variables(start, bytes);
}

const char* os_grant_end(const void* address) {
  for (const struct Grant* held = grants; held < grants + grant_count; ++held) {
    if (held->start <= (const char*)address && (const char*)address < held->end) return held->end;
  }
  return NULL;
}

bool os_granted(const void* start, size_t bytes) {
  const char* end = os_grant_end(start);
  return end != NULL && bytes <= (size_t)(end - (const char*)start);
}

const void* heapvet_view_grant(size_t index, size_t* bytes) {
  for (const struct Grant* held = grants; held < grants + grant_count; ++held) {
    size_t below = 0;
    for (size_t other = 0; other < grant_count; ++other) below += grants[other].start < held->start;
    if (below != index) continue;
    *bytes = (size_t)(held->end - held->start);
    return held->start;
  }
  return NULL;
}

long long offset_of(const void* address) {
  for (const struct Grant* held = grants; held < grants + grant_count; ++held) {
    const char* byte = address;
    if (held->start <= byte && byte < held->end) return byte - held->start;
  }
  return (const char*)address - heap_start;
}

uint64_t os_held(void) {
  uint64_t held = 0;
  for (size_t index = 0; index < grant_count; ++index) {
    held += (size_t)(grants[index].end - grants[index].start);
  }
  return held;
}

bool os_reserved(const void* address) {
  return (uintptr_t)address - (uintptr_t)(heap_start - kMargin) < 4 * quarter + 2 * (size_t)kMargin;
}

bool os_lent(const void* address) {
  return (uintptr_t)address - (uintptr_t)(heap_start + quarter) < quarter;
}

void os_soil(const void* start, size_t bytes) {
  for (char* byte = (char*)start; byte < (char*)start + bytes && os_reserved(byte); ++byte) {
    if (!os_granted(byte, 1))
      *byte = (char)(byte >= heap_start + quarter ? kDirt : fresh_break_byte());
  }
}

void os_reset_break(void) {
  take_back(heap_start, heap_break);
  if (!setting.dirty_break) used_end = NULL;
  heap_break = heap_start;
}

const char* os_requests(void) { return requests; }
void os_forget_requests(void) { requests[0] = '\0'; }

uint64_t place_of(const Block* block) {
  return block->start == NULL ? kNowhere
                              : (uint64_t)(uintptr_t)block->start - (uintptr_t)heap_start;
}

void do_fail_os(uint64_t nth, bool onward) {
  requests_until_failure = nth;
  failing_onward = onward;
}

void do_move_break(size_t bytes) {
  begin_call("somebody else calls sbrk(%zu)", bytes);
  scrub(heap_break, bytes, kDirt);
  heap_break += bytes;
  if (used_end < heap_break) used_end = heap_break;
}
