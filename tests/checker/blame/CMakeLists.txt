heapvet_measurement(measure_blame)
add_test(NAME blame COMMAND measure_blame csapp dpst1092)
