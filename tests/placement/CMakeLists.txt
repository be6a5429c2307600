heapvet_test(placement LINK heapvet_harness)
