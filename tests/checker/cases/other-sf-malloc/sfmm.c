/* Of another course than the one whose second fit has these names. */
#include <stddef.h>

char* sf_mem_grow(void);
static char* last;

void* sf_malloc(size_t size) { return last = size <= 4096 ? sf_mem_grow() : NULL; }
void sf_free(void* payload) { last = payload; }
