/* The collector was not attempted. */
#include "mygc.h"

static void *start_of_stack;

void set_start_of_stack(void *start) { start_of_stack = start; }
void *get_end_of_stack(void) { return __builtin_frame_address(1); }
void *my_malloc(size_t size) { return NULL; }
void my_free(void *payload) {}
void my_gc(void) { void *end_of_stack = get_end_of_stack(); }
