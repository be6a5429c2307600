/* Shared by the files behind reproducer.h. */
#ifndef HEAPVET_KIT_H
#define HEAPVET_KIT_H

#include "reproducer.h"

#define FORMATTED(first) __attribute__((format(printf, first, (first) + 1)))

/* verdict.c */
void begin_call(const char* format, ...) FORMATTED(1);
void end_call(void);
/* For what ruins the heap. */
void fail(const char* rule, const char* format, ...) FORMATTED(2) __attribute__((noreturn));
/* For the rest, which fails only the reproducer that is about it. */
void complain(const char* rule, const char* format, ...) FORMATTED(2);
bool is_about(const char* rule);
extern bool in_bad_free;

/* calls.c */
extern bool released; /* There is no heap now. */

/* os.c */
void os_start(void);
void os_reset_break(void);
void os_forget_requests(void);
/* Gives those of the bytes that are not granted what a stray read would find in them. */
void os_soil(const void* start, size_t bytes);
bool os_reserved(const void* address);
bool os_lent(const void* address);

/* grants.c */
void note_grant(char* start, size_t bytes);
void take_back(char* start, char* end);
/* SIZE_MAX if none starts there. */
size_t size_of_grant_at(const void* start);
bool os_granted(const void* start, size_t bytes);
/* The end of the grant that holds the address, or NULL. */
const char* os_grant_end(const void* address);
/* From the start of that grant, or else of the heap. */
long long offset_of(const void* address);

/* watch.c */
bool in_allocator_variables(const void* start, size_t bytes);

/* payloads.c */
extern Block* newest_block;
Block* new_block(const char* name, void* start, size_t size);
void hold(Block* block);
void let_go(Block* block);
Block* live_block_in(const void* start, size_t bytes);
void paint(const Block* block, size_t bytes);
/* The first of the first `bytes` at `copy` that is not what `block` held, or `bytes`. */
size_t first_difference(const Block* block, const unsigned char* copy, size_t bytes);
void check_payload(const Block* block);
void check_all_payloads(void);
unsigned char painted_byte(const Block* block, size_t offset);

/* pointers.c */
void forget_pointers(const Block* block);
/* Whether do_link put this byte of a payload there, and if so its value. */
bool linked_byte(const unsigned char* address, unsigned char* value);

/* view.c: the heap as the lab's adapter describes it. */
struct Piece {
  const char* start;
  size_t size;
  int state;
  bool opens_region;
  bool listed;
};
extern struct Piece pieces[];
extern size_t piece_count;
extern unsigned promises;
/* False if the heap cannot be shown. */
bool take_view(void);

/* structure.c */
const struct Piece* piece_holding(const void* address);
void check_structure(void);

#endif
