/* Stands in for a submission's missing header. */
#ifndef MY_MALLOC_STAND_IN_H
#define MY_MALLOC_STAND_IN_H

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void* ff_malloc(size_t size);
void ff_free(void* pointer);
void* bf_malloc(size_t size);
void bf_free(void* pointer);

void* ts_malloc_lock(size_t size);
void ts_free_lock(void* pointer);
void* ts_malloc_nolock(size_t size);
void ts_free_nolock(void* pointer);

unsigned long get_data_segment_size(void);
unsigned long get_data_segment_free_space_size(void);
unsigned long get_largest_free_data_segment_size(void);
unsigned long get_total_free_size(void);

#endif
