add_executable(measure_pairs measure_pairs.cpp ../../support/command.cpp)
heapvet_settings(measure_pairs -O0)
target_compile_definitions(measure_pairs PRIVATE HEAPVET_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           HEAPVET_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(measure_pairs PRIVATE heapvet_samples nlohmann_json::nlohmann_json fmt::fmt)
set_target_properties(measure_pairs PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_dependencies(measure_pairs heapvet)
