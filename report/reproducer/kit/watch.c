/* The compiler makes the allocator call these before each load and store, so a bad one stops the
 * program at the line that makes it. */
#define _GNU_SOURCE
#include <link.h>

#include "kit.h"

/* As the compiler describes a global variable; unused bytes follow each. */
struct Global {
  const char* start;
  size_t size;
  size_t size_with_guard;
  const char* name;
  const void* unused[4];
};

enum { kMostUnits = 64 };
static struct {
  const struct Global* globals;
  size_t count;
} units[kMostUnits];
static size_t unit_count;

void __asan_register_globals(const struct Global* globals, size_t count) {
  if (unit_count == kMostUnits) return;
  units[unit_count].globals = globals;
  units[unit_count++].count = count;
}

static void check_global_guards(const char* start, size_t bytes) {
  for (size_t unit = 0; unit < unit_count; ++unit) {
    for (size_t index = 0; index < units[unit].count; ++index) {
      const struct Global* global = &units[unit].globals[index];
      const size_t offset = (uintptr_t)start - (uintptr_t)global->start;
      if (offset < global->size_with_guard && offset + bytes > global->size) {
        fail("global-overflow", "an access at byte %zu of %s, which has %zu bytes", offset,
             global->name, global->size);
      }
    }
  }
}

static uintptr_t module_start, module_end;

static int find_module(struct dl_phdr_info* module, size_t size, void* unused) {
  (void)size, (void)unused;
  module_start = module_end = module->dlpi_addr;
  for (const ElfW(Phdr)* part = module->dlpi_phdr; part < module->dlpi_phdr + module->dlpi_phnum;
       ++part) {
    if (part->p_type == PT_LOAD) module_end = module_start + part->p_vaddr + part->p_memsz;
  }
  return (uintptr_t)heapvet_malloc - module_start < module_end - module_start;
}

bool in_allocator_variables(const void* start, size_t bytes) {
  if (module_end == 0) dl_iterate_phdr(find_module, NULL);
  const uintptr_t first = (uintptr_t)start;
  return module_start <= first && first < module_end && bytes <= module_end - first;
}

void heapvet_load(const void* start, size_t bytes) {
  if (bytes == 0) return;
  if (!os_reserved(start)) {
    check_global_guards(start, bytes);
  } else if (!os_granted(start, bytes)) {
    /* Looking before a bad pointer is how an allocator finds out that it is bad. */
    complain(is_about("stray-read") && !in_bad_free ? "stray-read" : "outside-read",
             "a read of %zu bytes at heap offset %lld, which the OS has not granted", bytes,
             offset_of(start));
    os_soil(start, bytes);
  }
}

void heapvet_store(void* start, size_t bytes) {
  if (bytes == 0) return;
  const Block* owner = live_block_in(start, bytes);
  if (owner != NULL) {
    fail((unsigned char*)start >= owner->start + owner->size ? "usable-size" : "live-write",
         "a write of %zu bytes at byte %td of %s, which the program still owns", bytes,
         (unsigned char*)start - owner->start, owner->name);
  }
  if (!os_reserved(start)) {
    check_global_guards(start, bytes);
  } else if (!os_granted(start, bytes)) {
    fail("outside-write", "a write of %zu bytes at heap offset %lld, which the OS has not granted",
         bytes, offset_of(start));
  }
}

#define WATCH(bytes)                                                             \
  void __asan_load##bytes##_noabort(void* start) { heapvet_load(start, bytes); } \
  void __asan_store##bytes##_noabort(void* start) { heapvet_store(start, bytes); }
WATCH(1)
WATCH(2)
WATCH(4)
WATCH(8)
WATCH(16)

void __asan_loadN_noabort(void* start, size_t bytes) { heapvet_load(start, bytes); }
void __asan_storeN_noabort(void* start, size_t bytes) { heapvet_store(start, bytes); }

void __asan_unregister_globals(void) {}
void __asan_handle_no_return(void) {}
void __asan_before_dynamic_init(void) {}
void __asan_after_dynamic_init(void) {}
