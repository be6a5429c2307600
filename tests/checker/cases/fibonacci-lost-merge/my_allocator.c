// Fibonacci buddies with one forgotten merge, a recursive units() and an init that wipes the arena.
#include <stdlib.h>

typedef struct Node {
  int rank;
  char idle, upper, memory;
  struct Node* link;
} Node;
static char* arena;
static unsigned unit;
static int top;
static Node* lists[48];

// Blocks of rank 0, 1, 2, 3 ... hold 1, 2, 3, 5 ... units. Rank r is cut into r-2 (lower) and r-1
// (upper).
static unsigned units(int rank) { return rank < 2 ? rank + 1 : units(rank - 1) + units(rank - 2); }
static size_t bytes(int rank) { return (size_t)units(rank) * unit; }
static void push(Node* n) {
  n->idle = 1;
  n->link = lists[n->rank];
  lists[n->rank] = n;
}
static void pull(Node* n) {
  Node** p = &lists[n->rank];
  while (*p != n) p = &(*p)->link;
  *p = n->link;
  n->idle = 0;
}

unsigned init_allocator(unsigned block, unsigned length) {
  unit = block;
  for (top = 0; bytes(top) < length;) top++;
  arena = malloc(bytes(top));
  if (!arena) return 0;
  for (size_t i = 0, all = bytes(top); i < all; i++) arena[i] = 0;  // harmless, but many steps
  for (int r = 0; r <= top; r++) lists[r] = NULL;
  *(Node*)arena = (Node){top, 0, 0, 0, NULL};
  push((Node*)arena);
  return length;
}

int release_allocator(void) {
  free(arena);
  arena = NULL;
  return 0;
}

void* my_malloc(unsigned size) {
  size_t need = (size_t)size + sizeof(Node);
  int r = 0;
  while (arena && r <= top && (!lists[r] || bytes(r) < need)) r++;
  if (!arena || r > top) return NULL;
  Node* n = lists[r];
  pull(n);
  while (n->rank >= 2 && bytes(n->rank - 1) >= need) {
    Node* high = (Node*)((char*)n + bytes(n->rank - 2));
    *high = (Node){n->rank - 1, 0, 1, n->memory, NULL};
    *n = (Node){n->rank - 2, 0, 0, n->upper, NULL};
    if (bytes(n->rank) >= need)
      push(high);
    else {
      push(n);
      n = high;
    }
  }
  return n + 1;
}

int my_free(void* payload) {
  if (!payload) return 0;
  Node* n = (Node*)payload - 1;
  while (n->rank < top) {
    Node* low = n->upper ? (Node*)((char*)n - bytes(n->rank - 1)) : n;
    Node* high = n->upper ? n : (Node*)((char*)n + bytes(n->rank));
    Node* other = n->upper ? low : high;
    if (!other->idle || low->rank + 1 != high->rank) break;
    if (n->upper && n->rank == 1) break;  // THE MISTAKE: this merge is forgotten
    pull(other);
    *low = (Node){high->rank + 1, 0, low->memory, high->memory, NULL};
    n = low;
  }
  push(n);
  return 0;
}
