heapvet_test(outside LINK heapvet_invariants DEPENDS heapvet)
