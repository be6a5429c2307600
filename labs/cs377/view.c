/* Reads the header of every page that holds a payload.
 *
 * The course fixes the header's fields, but not how free objects are kept. So a class is held to
 * `_available` and `_freeList` only if its first page shows that they have the usual meaning.
 */
#include "labs/view.h"

#include <stdint.h>

#include "labs/abi.h"

struct Header {
  size_t object_size;
  const void* prev;
  const void* next;
  int available;
  const char* free_list;
};

enum { kPage = 4096, kLargest = 1024, kMostHeader = 640, kWord = 8 };

struct Habits {
  char seen;
  char chains;   /* Each free object begins with the address of the next. */
  short objects; /* Free and held together; 0 if `_available` means something else. */
};

static struct Habits habits_by_size[kLargest / kWord + 1];

struct Page {
  const char* start;
  const struct Header* header;
  int held;
  size_t phase; /* Of its objects' offsets. */
  unsigned char taken[kPage / kWord];
};

static const char* page_of(const void* pointer) {
  return (const char*)((uintptr_t)pointer & ~(uintptr_t)(kPage - 1));
}

/* Follows `_available` links. Gives the rule that they break, or NULL. */
static const char* follow_chain(struct Page* page, const void** guilty_link, int* steps) {
  const size_t size = page->header->object_size;
  const char* const* link = &page->header->free_list;
  for (*steps = 0; *steps < page->header->available; ++*steps) {
    const size_t offset = (uintptr_t)*link - (uintptr_t)page->start;
    *guilty_link = link;
    if (*link == NULL) return "unlisted-block";
    if (offset < sizeof(struct Header) || offset > kPage - size || offset % size != page->phase) {
      return "list-link";
    }
    if (page->taken[offset / kWord] != 0) {
      return page->taken[offset / kWord] == 1 ? "used-on-list" : "list-link";
    }
    page->taken[offset / kWord] = 2;
    link = (const char* const*)*link;
  }
  return NULL;
}

static void learn(struct Habits* habits, struct Page* page) {
  const size_t size = page->header->object_size;
  const long objects = (long)page->header->available + page->held;
  const void* link = NULL;
  int steps = 0;
  habits->seen = 1;
  if (page->held != 1 || objects < (long)((kPage - kMostHeader) / size) ||
      objects > (long)((kPage - sizeof(struct Header)) / size)) {
    return;
  }
  habits->objects = (short)objects;
  habits->chains = (char)(follow_chain(page, &link, &steps) == NULL);
}

static void check_free_objects(struct Page* page, int touched) {
  const struct Header* header = page->header;
  struct Habits* habits = &habits_by_size[header->object_size / kWord];
  const void* link = NULL;
  int steps = 0;
  if (!habits->seen) {
    learn(habits, page);
  } else if (habits->objects != 0 && header->available != habits->objects - page->held) {
    heapvet_view_damage("page-header", &header->available, sizeof(int),
                        "%d of a page's %d objects are held, but _available is %d", page->held,
                        habits->objects, header->available);
  } else if (habits->chains && touched) {
    const char* rule = follow_chain(page, &link, &steps);
    if (rule == NULL) return;
    heapvet_view_damage(
        rule, link, sizeof(void*), "after %d of its %d free objects, a page's list %s", steps,
        header->available, *(void* const*)link == NULL ? "ends" : "leads to no other free object");
  }
}

static int show_up_to(const char* end, int state) {
  const char* start = heapvet_view_next_block(0);
  if (start == NULL || start >= end) return 1;
  return heapvet_view_block((size_t)(end - start), state, 0);
}

/* Shows the page of the payload numbered *index, and steps past its payloads. */
static int show_page(size_t* index, const void* touched) {
  size_t bytes = 0;
  const char* object = heapvet_view_payload(*index, &bytes);
  struct Page page = {page_of(object), (const struct Header*)page_of(object), 0, 0, {0}};
  const size_t size = page.header->object_size;
  if (bytes > kLargest || size > kLargest) {
    ++*index;
    return heapvet_view_region(page.start, (size_t)(object - page.start) + bytes) &&
           show_up_to(object, HEAPVET_FENCE) && show_up_to(object + bytes, HEAPVET_USED);
  }
  if (!heapvet_view_region(page.start, kPage)) return 0;
  show_up_to(object < (const char*)(page.header + 1) ? object : (const char*)(page.header + 1),
             HEAPVET_FENCE);
  for (; page_of(object) == page.start; object = heapvet_view_payload(++*index, &bytes)) {
    if (size < bytes || size < kWord) {
      heapvet_view_damage("page-header", page.start, sizeof size,
                          "a page holds a payload of %zu bytes, but its _objectSize is %zu", bytes,
                          size);
      return 0;
    }
    if (!show_up_to(object, HEAPVET_FREE) || !show_up_to(object + size, HEAPVET_USED)) return 0;
    page.phase = (size_t)(object - page.start) % size;
    page.taken[(object - page.start) / kWord] = 1;
    ++page.held;
  }
  check_free_objects(&page, page_of(touched) == page.start);
  return show_up_to(page.start + kPage, HEAPVET_FREE);
}

int heapvet_view_pages(const void* touched) {
  const void* payload;
  size_t bytes = 0;
  heapvet_view_begin(HEAPVET_MAY_KEEP, 1, 1);
  for (size_t index = 0; (payload = heapvet_view_payload(index, &bytes)) != NULL;) {
    /* A payload with no header before it, such as one for malloc(0), is for the model to judge. */
    if (payload == page_of(payload) || !heapvet_readable(page_of(payload), kPage)) return 1;
    if (!show_page(&index, touched)) break;
  }
  return 0;
}
