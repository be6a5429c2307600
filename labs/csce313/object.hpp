// The adapter of the two dialects in which the allocator is an object of HEAPVET_CLASS.

static HEAPVET_CLASS* heapvet_object;

// Each year's class takes its own integer types, so no one cast would fit them all.
// NOLINTBEGIN(bugprone-narrowing-conversions)

extern "C" int heapvet_init(size_t length, size_t basic_block, size_t* /*available*/) {
  heapvet_object = new HEAPVET_CLASS(basic_block, length);
  return 0;
}

extern "C" void heapvet_release(void) { delete heapvet_object; }

#ifdef HEAPVET_HAS_MyAllocator__Malloc

extern "C" void* heapvet_malloc(size_t size) { return heapvet_object->Malloc(size); }

extern "C" int heapvet_free(void* pointer) { return heapvet_object->Free(pointer) ? 0 : 1; }

#else

// In some years free gives a status, where 0 is good, and in others nothing.
template <class Object, class Status, class Pointer>
static int heapvet_status_of(Status (Object::*member)(Pointer), void* pointer) {
  return (heapvet_object->*member)(static_cast<Pointer>(pointer)) != 0;
}

template <class Object, class Pointer>
static int heapvet_status_of(void (Object::*member)(Pointer), void* pointer) {
  (heapvet_object->*member)(static_cast<Pointer>(pointer));
  return 0;
}

extern "C" void* heapvet_malloc(size_t size) { return heapvet_object->alloc(size); }

extern "C" int heapvet_free(void* pointer) {
  return heapvet_status_of(&HEAPVET_CLASS::free, pointer);
}

#endif

// NOLINTEND(bugprone-narrowing-conversions)
