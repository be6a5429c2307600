/* A tiny OS, which gives the addresses and the contents that heapvet's simulated one gave.
 *
 *     [ margin | break -> ...... | lent as by malloc -> ...... | ...... <- mapped | margin ] */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "kit.h"

enum { kPage = 4096, kMargin = 65536, kDirt = 0xBE, kLentGap = 48 };
static size_t quarter = (size_t)(sizeof(void*) == 8 ? 4096 : 120) << 20;

static char *heap_start, *heap_break, *next_lent, *lowest_map;
static char* used_end;     /* Above the break, the bytes before this still hold what was written. */
static char* anothers_end; /* Of the last bytes that somebody else took from the break. */
static char *annex_start,
    *annex_end; /* Around the first address that the allocator chose itself. */
static uint64_t requests_until_failure;
static bool failing_onward;
static char requests[256];

static char* real_pages(char* hint, size_t bytes) {
  return mmap(hint, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1,
              0);
}

void os_start(void) {
  while (sizeof(void*) == 8 && quarter < setting.os_budget && quarter / 1024 < 64 << 20)
    quarter *= 2;
  char* start = real_pages((char*)setting.heap_start - kMargin, 4 * quarter + 2 * (size_t)kMargin);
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

static char* grant(char* start, size_t bytes, int fill, size_t kept) {
  scrub(start + kept, bytes - kept, fill);
  note_grant(start, bytes);
  return start;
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
    if (old + bytes < anothers_end)
      fail("payload-changed", "the break was lowered through somebody else's bytes");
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

static char* place_mapping(size_t bytes) {
  const size_t room = (size_t)(lowest_map - (heap_start + 2 * quarter));
  if (bytes == 0 || bytes > room || bytes + 2 * (size_t)kPage > room) return NULL;
  const bool touches = setting.mappings_touch && lowest_map != heap_start + 4 * quarter;
  return lowest_map -= rounded_up(bytes, kPage) + (touches ? 0 : kPage);
}

void* heapvet_os_map(size_t bytes) {
  char* start = allows("mmap", bytes) ? place_mapping(bytes) : NULL;
  return start != NULL ? grant(start, rounded_up(bytes, kPage), 0, 0) : NULL;
}

static bool annex_covers(const char* start, size_t bytes) {
  const size_t unit = (size_t)(sizeof(void*) == 8 ? 4096 : 64) << 20;
  if (annex_start == NULL) {
    const uintptr_t first = (uintptr_t)start / unit * unit;
    char* wanted = (char*)(first > kMargin ? first : kMargin);
    char* end = (char*)(first + 2 * unit);
    if (bytes > (size_t)(end - start) || real_pages(wanted, (size_t)(end - wanted)) != wanted)
      return false;
    annex_start = wanted;
    annex_end = end;
  }
  return annex_start <= start && start < annex_end && bytes <= (size_t)(annex_end - start);
}

void* heapvet_os_reserve(void* start, size_t bytes) {
  char* first = start;
  if (first == NULL) return place_mapping(bytes);
  const size_t offset = (uintptr_t)first - (uintptr_t)heap_start;
  if (offset >= 2 * quarter && offset < 4 * quarter && bytes <= 4 * quarter - offset) {
    if (first < lowest_map) lowest_map = first;
    return start;
  }
  return offset >= 4 * quarter && annex_covers(first, bytes) ? start : NULL;
}

void* heapvet_os_commit(void* start, size_t bytes) {
  mprotect(start, bytes, PROT_READ | PROT_WRITE);
  return allows("mmap", bytes) ? grant(start, bytes, 0, 0) : NULL;
}

void heapvet_os_release(void* start, size_t bytes) { (void)start, (void)bytes; }

void* heapvet_os_notebook(void) {
  static uintptr_t notebook[kHeapvetNotebookBytes / sizeof(uintptr_t)];
  return notebook;
}

int heapvet_os_unmap(void* start, size_t bytes) {
  if ((uintptr_t)start % kPage != 0 || bytes == 0) return -1;
  note_request("munmap", (long long)bytes);
  if (bytes > 4 * quarter) bytes = 4 * quarter;
  if (os_reserved(start)) take_back(start, (char*)start + rounded_up(bytes, kPage));
  return 0;
}

void heapvet_os_set_access(void* start, size_t bytes, int may_read, int may_write) {
  if (os_granted(start, bytes))
    mprotect(start, bytes, (may_read ? PROT_READ : 0) | (may_write ? PROT_WRITE : 0));
}

void heapvet_os_protect(void* start, size_t bytes, int usable) {
  heapvet_os_set_access(start, bytes, usable, usable);
}

void* heapvet_os_borrow(size_t bytes) {
  char* start = (char*)rounded_up((uintptr_t)next_lent, 16) + kLentGap;
  if (!allows("malloc", bytes) || start + bytes > heap_start + 2 * quarter) return NULL;
  next_lent = start + bytes;
  return grant(start, bytes, kDirt, 0);
}

size_t heapvet_os_borrowed_size(const void* start) {
  return os_lent(start) ? size_of_grant_at(start) : SIZE_MAX;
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

bool os_reserved(const void* address) {
  if (annex_start <= (const char*)address && (const char*)address < annex_end) return true;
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
  anothers_end = NULL;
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
  if (bytes != 0) anothers_end = heap_break;
  if (used_end < heap_break) used_end = heap_break;
}
