heapvet_test(outside LINK heapvet_invariants DEPENDS heapvet)
target_sources(test_outside PRIVATE ${PROJECT_SOURCE_DIR}/tools/detection/mutation/mutate.cpp
                                    ${PROJECT_SOURCE_DIR}/cli/text/tokens.cpp)
