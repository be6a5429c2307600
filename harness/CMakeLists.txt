heapvet_may_include(invariants ORDER trace course_traces subject workloads guard os program run
                    exhaustive compose search)
heapvet_sources(sources)
add_library(heapvet_harness STATIC ${sources})
heapvet_settings(heapvet_harness)
# One unit, freely inlined: a search is bound by the calls and jumps that it makes.
set_target_properties(heapvet_harness PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(heapvet_harness PRIVATE -fno-plt -fno-semantic-interposition
                       "SHELL:-mllvm -inline-threshold=1500")
target_link_libraries(heapvet_harness PUBLIC heapvet_invariants)
