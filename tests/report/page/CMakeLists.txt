add_test(NAME page COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:heapvet>)
set_tests_properties(page PROPERTIES SKIP_RETURN_CODE 77)
