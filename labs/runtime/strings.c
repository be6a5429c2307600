/* The mem and str routines, which announce the accesses that the compiler cannot see. */

#include "labs/runtime/runtime.h"

static void* watched_move(void* to, const void* from, size_t bytes) {
  if (bytes == 0) return to;
  heapvet_load(from, bytes);
  heapvet_store(to, bytes);
  return heapvet_libc_move(to, from, bytes);
}

static void* watched_fill(void* to, int byte, size_t bytes) {
  if (bytes == 0) return to;
  heapvet_store(to, bytes);
  return byte == 0 ? heapvet_clear(to, bytes) : heapvet_libc_fill(to, byte, bytes);
}

STAND_IN void* memcpy(void* to, const void* from, size_t bytes) {
  const size_t apart = (size_t)(to > from ? (const char*)to - (const char*)from
                                          : (const char*)from - (const char*)to);
  watched_move(to, from, bytes);
  /* Compilers copy a struct onto itself with memcpy, so that case is no mistake. */
  if (apart != 0 && apart < bytes) {
    heapvet_complain("overlapping-copy",
                     "memcpy copied %zu bytes between places only %zu apart, which needs memmove",
                     bytes, apart);
  }
  return to;
}

STAND_IN void* mempcpy(void* to, const void* from, size_t bytes) {
  return (char*)watched_move(to, from, bytes) + bytes;
}

STAND_IN void* memmove(void* to, const void* from, size_t bytes) {
  return watched_move(to, from, bytes);
}

STAND_IN void bcopy(const void* from, void* to, size_t bytes) { watched_move(to, from, bytes); }
STAND_IN void* memset(void* to, int byte, size_t bytes) { return watched_fill(to, byte, bytes); }
STAND_IN void bzero(void* to, size_t bytes) { watched_fill(to, 0, bytes); }
STAND_IN void explicit_bzero(void* to, size_t bytes) { watched_fill(to, 0, bytes); }

STAND_IN int memcmp(const void* left, const void* right, size_t bytes) {
  const unsigned char* first = left;
  const unsigned char* second = right;
  if (bytes == 0) return 0;
  size_t same = 0;
  while (same + 1 < bytes && first[same] == second[same]) ++same;
  heapvet_load(left, same + 1);
  heapvet_load(right, same + 1);
  return first[same] - second[same];
}

STAND_IN size_t strlen(const char* text) {
  const size_t length = heapvet_text_length(text, SIZE_MAX);
  heapvet_load(text, length + 1);
  return length;
}

static char* copy_text(char* to, const char* from, size_t limit) {
  const size_t length = heapvet_text_length(from, limit);
  watched_move(to, from, length);
  return watched_fill(to + length, 0, 1);
}

STAND_IN char* stpcpy(char* to, const char* from) { return copy_text(to, from, SIZE_MAX); }

STAND_IN char* strcpy(char* to, const char* from) {
  copy_text(to, from, SIZE_MAX);
  return to;
}

STAND_IN char* strcat(char* to, const char* from) {
  copy_text(to + heapvet_text_length(to, SIZE_MAX), from, SIZE_MAX);
  return to;
}

STAND_IN char* strncat(char* to, const char* from, size_t limit) {
  copy_text(to + heapvet_text_length(to, SIZE_MAX), from, limit);
  return to;
}

STAND_IN char* strncpy(char* to, const char* from, size_t bytes) {
  const size_t length = heapvet_text_length(from, bytes);
  watched_move(to, from, length);
  watched_fill(to + length, 0, bytes - length);
  return to;
}
