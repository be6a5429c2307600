heapvet_test(nightly LINK nlohmann_json::nlohmann_json
             DEPENDS heapvet planted_fuzzer planted_properties)

# The library's example, as a project that has fetched heapvet builds it.
set(example ${PROJECT_SOURCE_DIR}/examples/library)
heapvet_add_allocator(tiny_heap SOURCES ${example}/tiny_heap.c ${example}/adapter.cpp
                      CORPUS ${example}/corpus/tiny_heap)

# An adapter with every optional member, and a destructor.
heapvet_add_allocator(borrower SOURCES adapters/borrower.cpp)
