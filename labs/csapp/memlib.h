/* Stands in for the course's memlib.h. lab.toml sets the CSAPP_ macros to suit the submission. */
#ifndef CSAPP_MEMLIB_H
#define CSAPP_MEMLIB_H

#include <unistd.h>

#ifdef CSAPP_CURRENT
#include <stdbool.h>
#include <stdint.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

void mem_init(void);
void mem_deinit(void);
void mem_reset_brk(void);
void* mem_heap_lo(void);
void* mem_heap_hi(void);
size_t mem_heapsize(void);
size_t mem_pagesize(void);

#ifdef CSAPP_CURRENT
void* mem_sbrk(intptr_t);
void* mem_memcpy(void*, const void*, size_t);
void* mem_memset(void*, int, size_t);
uint64_t mem_read(const void*, size_t);
void mem_write(void*, uint64_t, size_t);
#else
void* mem_sbrk(int);
#endif

#ifdef CSAPP_MAPPED
void* mem_map(size_t);
void mem_unmap(void*, size_t);
#endif

#ifdef CSAPP_MEMLIB_AS_MM
void* mm_sbrk(intptr_t);
void* mm_heap_lo(void);
void* mm_heap_hi(void);
size_t mm_heapsize(void);
size_t mm_pagesize(void);
void* mm_memcpy(void*, const void*, size_t);
void* mm_memset(void*, int, size_t);
#endif

#ifdef __cplusplus
}
#endif

#endif
