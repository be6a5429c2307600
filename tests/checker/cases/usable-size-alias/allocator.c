#define _GNU_SOURCE
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>

enum { kPage = 4096 };
static const uint64_t kStamp = 0x51ab0c7e93d2f648;
typedef struct {
  uint64_t stamp, bytes;
} page;
static void* spare[8];

static void* map(size_t n) {
  return mmap(0, n, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}
static int class_of(size_t n) {
  int k = 0;
  while ((16u << k) < n) k++;
  return k;
}
static void push(int k, void* p) {
  *(void**)p = spare[k];
  spare[k] = p;
}

void* xxmalloc(size_t n) {
  if (n > 2048) return map((n + kPage - 1) / kPage * kPage);
  int k = class_of(n);
  if (spare[k] == NULL) {
    page* fresh = map(kPage);
    *fresh = (page){kStamp, 16u << k};
    for (size_t at = fresh->bytes; at < kPage; at += fresh->bytes) push(k, (char*)fresh + at);
  }
  void* p = spare[k];
  spare[k] = *(void**)p;
  return p;
}

size_t xxmalloc_usable_size(void* p) {
  page* home = (page*)((uintptr_t)p / kPage * kPage);
  return p != NULL && home->stamp == kStamp ? home->bytes : 0;
}

void xxfree(void* p) {
  size_t n = malloc_usable_size(p); /* The course's wrapper sends this to xxmalloc_usable_size. */
  if (n != 0) push(class_of(n), (void*)((uintptr_t)p / n * n));
}
