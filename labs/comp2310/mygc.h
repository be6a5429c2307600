/* Stands in for the course's header. */
#ifndef MYGC_HEADER
#define MYGC_HEADER

#include "mymalloc.h"

void set_start_of_stack(void* start);
void* get_end_of_stack(void);
void my_gc(void);

#endif
