heapvet_test(detection)
target_sources(test_detection PRIVATE ${PROJECT_SOURCE_DIR}/tools/detection/mutation/mutate.cpp
                                      ${PROJECT_SOURCE_DIR}/cli/text/tokens.cpp)
