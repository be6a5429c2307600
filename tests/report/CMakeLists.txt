heapvet_test(report LINK heapvet_cli heapvet_samples DEPENDS heapvet)
