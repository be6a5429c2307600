/* Shared by the stand-ins for libc, which are linked into a submission's module.
 *
 * Each is weak, because a submission may define the same name: its own malloc, or a variable
 * called `time`. For that reason one stand-in never calls another, only the helpers below. All
 * their state is in the module's variables, which the driver resets between traces. */
#ifndef HEAPVET_RUNTIME_H
#define HEAPVET_RUNTIME_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "labs/abi.h"

#define STAND_IN __attribute__((weak))
#define HELPER __attribute__((visibility("hidden")))

#pragma GCC diagnostic ignored "-Wunused-parameter" /* The signatures are libc's. */

#ifdef __cplusplus
extern "C" {
#endif

enum { kPageBytes = 4096 };

/* libc's own memmove, memset and vsnprintf. */
HELPER void* heapvet_libc_move(void* to, const void* from, size_t bytes);
HELPER void* heapvet_libc_fill(void* to, int byte, size_t bytes);
HELPER int heapvet_libc_format(char* to, size_t bytes, const char* format, va_list arguments);

/* As memset to 0, but a large range of the heap stays out of resident memory. */
HELPER void* heapvet_clear(void* start, size_t bytes);

/* Ends the check with no verdict, because the submission does `what`, which we cannot imitate. */
HELPER void heapvet_cannot_simulate(const char* what) __attribute__((noreturn));

/* Sets errno and gives -1. */
HELPER int heapvet_fail_with(int error);
HELPER size_t heapvet_text_length(const char* text, size_t limit);
/* The same bytes in every run. Gives their number. */
HELPER size_t heapvet_fill_randomly(void* to, size_t bytes);
HELPER int heapvet_is_dev_zero(int descriptor);
HELPER void* heapvet_take(size_t alignment, size_t bytes);
HELPER void heapvet_put_back(void* start, const char* caller);
HELPER void heapvet_complain(const char* rule, const char* format, ...)
    __attribute__((format(printf, 2, 3)));
HELPER void heapvet_die(const char* rule, const char* format, ...)
    __attribute__((noreturn, format(printf, 2, 3)));

#ifdef __cplusplus
}
#endif

#endif
