add_library(fork_guard SHARED programs/fork_guard.cpp)
heapvet_settings(fork_guard -O0)

add_executable(test_exercise programs/exercise.cpp)
heapvet_settings(test_exercise -O0)
target_link_libraries(test_exercise PRIVATE fork_guard Threads::Threads)
set_target_properties(test_exercise PROPERTIES OUTPUT_NAME exercise
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

heapvet_test(bench LINK heapvet_bench DEPENDS heapvet test_exercise)
target_sources(test_bench PRIVATE ${PROJECT_SOURCE_DIR}/bench/detection/mutation/mutate.cpp)
