/* The table is sorted from the highest address down, since new mappings go below the last. */
#include "labs/runtime/page_table.h"

#include <sys/mman.h>

static size_t area_count;

static struct Pages* mapped_areas(void) { return heapvet_os_notebook(); }

/* The index of the first area that starts below `address`. */
static size_t first_area_below(uintptr_t address) {
  const struct Pages* areas = mapped_areas();
  size_t low = 0;
  size_t high = area_count;
  while (low < high) {
    const size_t middle = (low + high) / 2;
    if (areas[middle].start < address) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

static struct Pages unlisted_pages(uintptr_t start, uintptr_t end) {
  const char* first = (const char*)start;
  if (heapvet_readable(first, end - start)) return (struct Pages){start, end, kPagesNotFromMmap, 0};
  if (heapvet_readable(first, 1) || heapvet_readable(first + kPageBytes - 1, 1))
    return (struct Pages){start, start + kPageBytes, kPagesNotFromMmap, 0};
  return (struct Pages){start, end, kPagesUnmapped, 0};
}

struct Pages heapvet_pages_at(uintptr_t start, uintptr_t limit) {
  const struct Pages* areas = mapped_areas();
  const size_t index = first_area_below(start + 1);
  if (index < area_count && start < areas[index].end) {
    const struct Pages area = areas[index];
    return (struct Pages){start, area.end < limit ? area.end : limit, area.state, area.shared};
  }
  return unlisted_pages(
      start, index > 0 && areas[index - 1].start < limit ? areas[index - 1].start : limit);
}

/* Adds pages below the `count` in `list`, or joins them to the last of those. */
static size_t add_below(struct Pages* list, size_t count, struct Pages pages) {
  if (pages.start >= pages.end || pages.state == kPagesUnmapped) return count;
  if (count > 0 && list[count - 1].start == pages.end && list[count - 1].state == pages.state &&
      list[count - 1].shared == pages.shared) {
    list[count - 1].start = pages.start;
    return count;
  }
  list[count] = pages;
  return count + 1;
}

void heapvet_note_pages(struct Pages pages) {
  struct Pages* areas = mapped_areas();
  /* The areas from `first` up to `last` overlap or touch the pages. At most three replace them. */
  const size_t first = first_area_below(pages.end + 1);
  size_t last = first;
  while (last < area_count && areas[last].end >= pages.start) ++last;
  struct Pages above = {0};
  struct Pages below = {0};
  if (first < last) {
    above = areas[first];
    below = areas[last - 1];
    above.start = pages.end;
    below.end = pages.start;
  }
  struct Pages instead[3];
  const size_t count =
      add_below(instead, add_below(instead, add_below(instead, 0, above), pages), below);
  const size_t new_count = area_count - (last - first) + count;
  if (new_count > kHeapvetNotebookBytes / sizeof *areas)
    heapvet_cannot_simulate("holds more mappings than Linux allows a process");
  heapvet_libc_move(areas + first + count, areas + last, (area_count - last) * sizeof *areas);
  heapvet_libc_move(areas + first, instead, count * sizeof *areas);
  area_count = new_count;
}

void heapvet_enforce(struct Pages pages) {
  heapvet_os_set_access((void*)pages.start, bytes_of_pages(pages), pages.state != kPagesClosed,
                        pages.state == kPagesOpen);
}

enum PageState heapvet_state_for(int access) {
  if (access & PROT_WRITE) return kPagesOpen;
  return access & (PROT_READ | PROT_EXEC) ? kPagesReadOnly : kPagesClosed;
}
