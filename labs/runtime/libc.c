/* The stand-ins hide libc's routines, but not the fortified forms of them. */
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
