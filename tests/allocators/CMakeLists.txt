heapvet_test(allocators SANITIZE LINK heapvet_allocators)
