heapvet_may_include(invariants harness ORDER parts . arena fenced paged tagged subjects)

# The allocators themselves are headers, so that they take on the sanitizers of their user.
add_library(heapvet_allocators STATIC real_os.cpp)
heapvet_settings(heapvet_allocators)
target_link_libraries(heapvet_allocators PUBLIC heapvet_invariants)

add_subdirectory(subjects)
