/* Stands in for the course's header of older years, which defines the constants itself. */
#ifndef MYMALLOC_HEADER
#define MYMALLOC_HEADER

#include <stddef.h>
#include <stdio.h>

#define USE(...) ((void)(__VA_ARGS__))
#define LOG(...)
#define N_LISTS 59

static const size_t kAlignment = sizeof(size_t);
static const size_t kMinAllocationSize = sizeof(size_t);
static const size_t ARENA_SIZE = (size_t)4 << 20;
extern const size_t kMaxAllocationSize;

void* my_malloc(size_t size);
void my_free(void* payload);

#endif
