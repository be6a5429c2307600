#include <stddef.h>
#error "the lab ignores this file"
size_t course_round_up(size_t size) { return size; }
