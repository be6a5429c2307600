/* First fit over headers alone, merging as it searches. A zero size gives NULL. */
#include <stddef.h>
#include <string.h>

#define POOL_ALIGNMENT 16

struct chunk {
  _Alignas(POOL_ALIGNMENT) size_t size;
  size_t used;
};

struct pool {
  _Alignas(POOL_ALIGNMENT) struct chunk* end;
};

static struct chunk* after(struct chunk* c) { return (struct chunk*)((char*)(c + 1) + c->size); }

struct pool* pool_create(void* memory, size_t length) {
  struct pool* pool = memory;
  struct chunk* all = (struct chunk*)(pool + 1);
  if (length < sizeof *pool + 2 * sizeof *all) return NULL;
  all->size = (length - sizeof *pool - sizeof *all) / POOL_ALIGNMENT * POOL_ALIGNMENT;
  all->used = 0;
  pool->end = after(all);
  return pool;
}

void* pool_alloc(struct pool* pool, size_t request) {
  if (request == 0 || request > (size_t)((char*)pool->end - (char*)pool)) return NULL;
  size_t size = (request + POOL_ALIGNMENT - 1) / POOL_ALIGNMENT * POOL_ALIGNMENT;
  for (struct chunk* c = (struct chunk*)(pool + 1); c < pool->end; c = after(c)) {
    if (c->used) continue;
    while (after(c) < pool->end && !after(c)->used) c->size += sizeof *c + after(c)->size;
    if (c->size < size) continue;
    size_t rest = c->size - size;
    if (rest >= sizeof *c) {
      c->size = size;
      *after(c) = (struct chunk){rest - sizeof *c, 0};
    }
    c->used = 1;
    return c + 1;
  }
  return NULL;
}

void pool_free(struct pool* pool, void* payload) {
  if (payload != NULL) ((struct chunk*)payload - 1)->used = 0;
}

void* pool_resize(struct pool* pool, void* payload, size_t request) {
  void* moved = pool_alloc(pool, request);
  if (moved == NULL && request != 0) return NULL;
  if (moved != NULL && payload != NULL) {
    size_t have = ((struct chunk*)payload - 1)->size;
    memcpy(moved, payload, have < request ? have : request);
  }
  pool_free(pool, payload);
  return moved;
}
