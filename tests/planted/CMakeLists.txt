add_subdirectory(copy)

heapvet_test(planted LINK heapvet_invariants DEPENDS fuzzers planted_fuzzer planted_properties)
target_include_directories(test_planted PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/copy)
list(JOIN HEAPVET_VARIANT_NAMES " " names)
target_compile_definitions(test_planted PRIVATE "HEAPVET_VARIANT_NAMES=\"${names}\"")
