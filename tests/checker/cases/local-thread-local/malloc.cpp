#include <unistd.h>
#include <cstddef>
#include <cstdint>
struct Header {
  size_t size;
  Header* next;
};
static Header*& free_list() {
  thread_local Header* head = nullptr;
  return head;
}
extern "C" void* malloc(size_t n) {
  if (n == 0 || n > PTRDIFF_MAX / 2) return nullptr;
  n = (n + 15) & ~size_t{15};
  for (Header** l = &free_list(); *l; l = &(*l)->next)
    if ((*l)->size >= n) {
      Header* h = *l;
      *l = h->next;
      return h + 1;
    }
  size_t pad = -(uintptr_t)sbrk(0) & 15;
  char* p = (char*)sbrk(pad + sizeof(Header) + n);
  if (p == (char*)-1) return nullptr;
  Header* h = (Header*)(p + pad);
  h->size = n;
  return h + 1;
}
extern "C" void free(void* p) {
  if (!p) return;
  Header* h = (Header*)p - 1;
  h->next = free_list();
  free_list() = h;
}
