/* The stand-ins hide libc's routines, but not the fortified forms of them. */
#include <sys/mman.h>
#include <sys/syscall.h>

#include "labs/runtime/runtime.h"

void* __memmove_chk(void* to, const void* from, size_t bytes, size_t room);
void* __memset_chk(void* to, int byte, size_t bytes, size_t room);
int __vsnprintf_chk(char* to, size_t bytes, int strict, size_t room, const char* format,
                    va_list arguments);

/* Volatile, or the compiler would see that no check can fail and call the stand-in instead. */
static volatile size_t any_room = SIZE_MAX;

void* heapvet_libc_move(void* to, const void* from, size_t bytes) {
  return __memmove_chk(to, from, bytes, any_room);
}

void* heapvet_libc_fill(void* to, int byte, size_t bytes) {
  return __memset_chk(to, byte, bytes, any_room);
}

int heapvet_libc_format(char* to, size_t bytes, const char* format, va_list arguments) {
  return __vsnprintf_chk(to, bytes, 0, any_room, format, arguments);
}

/* Zeroes whole pages by giving them up. Modules may not import syscall, hence the assembly. */
static int drop_pages(char* start, size_t bytes) {
  long result = -1;
#ifdef __x86_64__
  __asm__ volatile("syscall"
                   : "=a"(result)
                   : "a"(SYS_madvise), "D"(start), "S"(bytes), "d"(MADV_DONTNEED)
                   : "rcx", "r11", "memory");
#endif
  return result == 0;
}

/* Some allocators clear gigabytes of fresh heap, which must not make all of it resident. */
static int clear_without_touching(char* start, size_t bytes) {
  enum { kWorthDropping = 256 << 10 };
  extern char __ehdr_start[] HELPER, _end[] HELPER; /* The module's own pages come from its file. */
  if (bytes < kWorthDropping || (start >= __ehdr_start && start < _end)) return 0;
  const size_t head = -(uintptr_t)start % kPageBytes;
  const size_t tail = (bytes - head) % kPageBytes;
  if (!heapvet_readable(start, bytes) || !drop_pages(start + head, bytes - head - tail)) return 0;
  heapvet_libc_fill(start, 0, head);
  heapvet_libc_fill(start + bytes - tail, 0, tail);
  return 1;
}

void* heapvet_clear(void* start, size_t bytes) {
  return clear_without_touching(start, bytes) ? start : heapvet_libc_fill(start, 0, bytes);
}
