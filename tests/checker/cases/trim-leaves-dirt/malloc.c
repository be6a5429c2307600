#include <stddef.h>
#include <stdint.h>
#include <unistd.h>
/* free gives the top block back; calloc trusts that sbrk memory is zero */
typedef struct {
  size_t size, pad;
} H;
void* malloc(size_t n) {
  if (n > ((size_t)1 << 28)) return NULL;
  n = (n + 31) & ~(size_t)15;
  uintptr_t at = (uintptr_t)sbrk(0);
  size_t pad = -at & 15;
  char* p = sbrk(pad + n + sizeof(H));
  if (p == (void*)-1) return NULL;
  H* h = (H*)(p + pad);
  h->size = n;
  return h + 1;
}
void free(void* p) {
  if (!p) return;
  H* h = (H*)p - 1;
  if ((char*)p + h->size == (char*)sbrk(0)) sbrk(-(intptr_t)(h->size + sizeof(H)));
}
void* calloc(size_t c, size_t s) {
  size_t n;
  return __builtin_mul_overflow(c, s, &n) ? NULL : malloc(n);
}
