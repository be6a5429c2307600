#include <stddef.h>

size_t course_round_up(size_t size);
