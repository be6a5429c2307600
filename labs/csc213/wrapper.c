/* The course's wrapper gives libc's name to the student's function. */
#include <stddef.h>

size_t xxmalloc_usable_size(void* object);

size_t malloc_usable_size(void* object) { return xxmalloc_usable_size(object); }
