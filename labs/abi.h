/* What passes between the driver and a submission's module: plain C, for any compiler. */
#ifndef HEAPVET_ABI_H
#define HEAPVET_ABI_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An adapter defines heapvet_malloc and heapvet_free, and whichever others the subject has. */

/* 0 on success. It may store the bytes that the subject says it made available. */
int heapvet_init(size_t length, size_t basic_block, size_t* available);
void heapvet_release(void);
void* heapvet_malloc(size_t size);
/* 0 unless the subject refused the pointer. */
int heapvet_free(void* pointer);
void* heapvet_realloc(void* pointer, size_t size);
void* heapvet_calloc(size_t count, size_t size);
void* heapvet_aligned(size_t alignment, size_t size);
size_t heapvet_usable_size(void* pointer);
/* Puts the roots where the collector will look, and runs it. */
void heapvet_collect(void* const* roots, size_t count);
/* 0 if the subject's own checker finds the heap sound. */
int heapvet_self_check(void);
/* Describes the heap through labs/view.h. 0 on success, else the heap cannot be shown now. */
int heapvet_view(void);
size_t heapvet_heap_bytes(void);
size_t heapvet_free_bytes(void);
size_t heapvet_largest_free(void);

/* The driver defines these, for adapters and for our stand-ins for libc. NULL is a refusal. */

void* heapvet_os_move_break(ptrdiff_t bytes);
void* heapvet_os_break_start(void);
void* heapvet_os_map(size_t bytes);
/* 0, or -1 where munmap would fail. */
int heapvet_os_unmap(void* start, size_t bytes);
/* Claims whole pages' addresses, which hold no memory yet: at `start`, or anywhere if that is NULL.
 */
void* heapvet_os_reserve(void* start, size_t bytes);
/* Gives reserved pages zeroed memory, and returns `start`. heapvet_os_unmap takes them back. */
void* heapvet_os_commit(void* start, size_t bytes);
/* Gives up reserved pages that were not committed. */
void heapvet_os_release(void* start, size_t bytes);
/* As mprotect, for pages that hold memory. */
void heapvet_os_set_access(void* start, size_t bytes, int may_read, int may_write);
/* The same, for both reading and writing. */
void heapvet_os_protect(void* start, size_t bytes, int usable) __attribute__((weak));
/* Zeroed room that is kept apart from the module's variables, so that it costs a reset nothing. */
void* heapvet_os_notebook(void);
enum { kHeapvetNotebookBytes = 4 << 20 };
void* heapvet_os_borrow(size_t bytes);
/* The size of what heapvet_os_borrow gave at `start`, or (size_t)-1 if it gave nothing there. */
size_t heapvet_os_borrowed_size(const void* start);
void heapvet_os_give_back(void* start);
/* Whether the bytes are granted by the OS, or are among the module's own variables. */
int heapvet_readable(const void* start, size_t bytes);

/* Announce an access that the compiler did not instrument, such as memcpy's. */
void heapvet_load(const void* start, size_t bytes);
void heapvet_store(void* start, size_t bytes);

/* What the submission printed. The end of it is kept for the report. */
void heapvet_output(const char* text, size_t length);
/* Says that the submission attempts an optional tier that only running it can show. */
void heapvet_tier(const char* name);
/* Ends the call as exit would. */
void heapvet_exit(int status) __attribute__((noreturn));
/* Reports a broken rule by its name. It does not return if the rule is fatal. */
void heapvet_report(const char* rule, const char* message);
/* In place of a rule: the check ends with no verdict, and the message says what was not imitated.
 */
#define HEAPVET_NOT_SIMULATED "not-simulated"

#ifdef __cplusplus
}
#endif

#endif
