/* Does not compile. */
#include <stddef.h>

void bump_create(void* arena, size_t length) {}
void* bump_alloc(size_t size) { return not_written_yet; }
void bump_free(void* payload) {}
