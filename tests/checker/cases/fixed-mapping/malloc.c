#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
extern void abort(void);
static char* next = (char*)0x500000000000;
static void* more(size_t n) {
  n = (n + 4095) & ~(size_t)4095;
  void* p = mmap(next, n, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
  if (p == MAP_FAILED) return 0;
  next += n;
  return p;
}
typedef struct B {
  size_t size;
  struct B* next;
} B;
static B* list;
void* malloc(size_t n) {
  if (n > ((size_t)1 << 28)) return NULL;
  n = (n + 31) & ~(size_t)15;
  for (B** at = &list; *at; at = &(*at)->next)
    if ((*at)->size >= n) {
      B* b = *at;
      *at = b->next;
      return b + 1;
    }
  B* b = more(n + 16);
  if (!b) return NULL;
  b->size = n;
  return b + 1;
}
void free(void* p) {
  if (!p) return;
  B* b = (B*)p - 1;
  b->next = list;
  list = b;
}
