/* Stands in for the course's header. */
#pragma once

#include <stdint.h>

int init_heap(uint32_t size);
void free_heap(void);
void* my_malloc(uint32_t size);
void my_free(void* payload);
int64_t heap_offset(void* pointer);
void dump_heap(int verbosity);
