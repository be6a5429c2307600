heapvet_test(submissions LINK heapvet_cli DEPENDS heapvet)
