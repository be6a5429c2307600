heapvet_test(harness LINK heapvet_harness)
