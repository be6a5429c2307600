heapvet_test(base LINK heapvet_base)
