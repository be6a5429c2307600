heapvet_may_include(invariants)
heapvet_sources(sources)
add_library(heapvet_harness STATIC ${sources})
heapvet_settings(heapvet_harness)
# As one unit, so that the Runner can inline its parts.
set_target_properties(heapvet_harness PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(heapvet_harness PUBLIC heapvet_invariants)
