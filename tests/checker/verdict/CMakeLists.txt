# These run no compiler and no driver.
heapvet_test(verdict LINK heapvet_checker)
