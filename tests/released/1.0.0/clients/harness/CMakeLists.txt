add_executable(own_harness own_harness.cpp)
target_link_libraries(own_harness PRIVATE heapvet::harness heapvet::invariants)
