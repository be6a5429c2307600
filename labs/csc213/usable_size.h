/* The usable size of a small object is its class, through any pointer into it. Of a large block
 * the lab demands nothing, so the contract's own check of usable sizes cannot serve. */

void* heapvet_malloc(size_t heapvet_request) {
  char* heapvet_object = (char*)xxmalloc(heapvet_request);
  size_t heapvet_class = 16;
  if (heapvet_object == NULL || heapvet_request == 0 || heapvet_request > 2048) {
    return heapvet_object;
  }
  while (heapvet_class < heapvet_request) heapvet_class *= 2;
  if (heapvet_readable(heapvet_object, heapvet_request) &&
      (xxmalloc_usable_size(heapvet_object) != heapvet_class ||
       xxmalloc_usable_size(heapvet_object + heapvet_request - 1) != heapvet_class)) {
    heapvet_report("wrong-size-class",
                   "xxmalloc_usable_size does not give the request rounded up to its class");
  }
  return heapvet_object;
}
