// Compiled after allocator.cc, so that its object is constructed after the student's globals.

extern "C" int heapvet_view_pages(const void* touched);

static Allocator heapvet_allocator;
static void* heapvet_touched;

void* heapvet_malloc(size_t size) { return heapvet_touched = heapvet_allocator.malloc(size); }

int heapvet_free(void* pointer) {
  heapvet_touched = pointer;
  heapvet_allocator.free(pointer);
  return 0;
}

#ifdef HEAPVET_DOES_Allocator__getSize
size_t heapvet_usable_size(void* pointer) { return heapvet_allocator.getSize(pointer); }
#endif

// The course forbids changes to the header; one that has been changed cannot be read.
int heapvet_view(void) {
  return sizeof(BibopHeader) == 5 * sizeof(void*) + sizeof(double)
             ? heapvet_view_pages(heapvet_touched)
             : 1;
}
