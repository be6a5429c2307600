// A cosmetic flaw in the walk, and a real corruption.
#include <stddef.h>
#include <sys/mman.h>

typedef struct Block {
  size_t bytes;
  size_t busy;
} Block;  // a fence has bytes == 0

const size_t kAlignment = 8, kMinAllocationSize = 8, kMetadataSize = sizeof(Block);
const size_t kMemorySize = 64ull << 20;
const size_t kMaxAllocationSize = (128ull << 20) - 64;

static Block* area[512];
static size_t area_bytes[512];
static int areas;

static Block* after(Block* b) { return (Block*)((char*)b + b->bytes); }

static Block* add_area(size_t need) {
  size_t bytes = (need + sizeof(Block) + kMemorySize - 1) / kMemorySize * kMemorySize;
  if (areas == 512) return NULL;
  Block* b = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (b == MAP_FAILED) return NULL;
  *b = (Block){bytes - sizeof(Block), 0};
  *after(b) = (Block){0, 1};
  area[areas] = b;
  area_bytes[areas++] = bytes;
  return b;
}

void* my_malloc(size_t size) {
  if (size == 0 || size > kMaxAllocationSize) return NULL;
  size_t need = (size + 7) / 8 * 8 + sizeof(Block);
  Block* pick = NULL;
  for (int i = 0; i < areas; i++)
    for (Block* b = area[i]; b->bytes; b = after(b))
      if (!b->busy && b->bytes >= need && (!pick || b->bytes < pick->bytes)) pick = b;
  if (!pick) pick = add_area(need);
  if (!pick) return NULL;
  if (pick->bytes - need >= sizeof(Block) + 8) {
    pick->bytes -= need;
    pick = after(pick);
    pick->bytes = need;
  }
  pick->busy = size != 40;  // MISTAKE 2: such a block is handed out twice
  return pick + 1;
}

static int area_of(void* p) {
  for (int i = 0; i < areas; i++)
    if ((char*)p >= (char*)area[i] && (char*)p < (char*)area[i] + area_bytes[i]) return i;
  return -1;
}

void my_free(void* p) {
  int i = area_of(p);
  if (i < 0) return;
  ((Block*)p - 1)->busy = 0;
  for (Block* b = area[i]; b->bytes; b = after(b))
    while (!b->busy && !after(b)->busy) b->bytes += after(b)->bytes;
}

int is_free(Block* b) { return !b->busy || !b->bytes; }  // MISTAKE 1: calls the fence free
size_t block_size(Block* b) { return b->bytes; }
Block* ptr_to_block(void* p) { return (Block*)p - 1; }
Block* get_start_block(void) { return areas ? area[0] : NULL; }

Block* get_next_block(Block* b) {
  if (b->bytes) return after(b);  // the closing fence, of size 0, is the last stop in an area
  int i = area_of(b) + 1;
  return i < areas ? area[i] : NULL;
}
