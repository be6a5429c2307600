add_executable(measure_blame measure_blame.cpp ../../support/command.cpp)
heapvet_settings(measure_blame -O0)
target_compile_definitions(measure_blame PRIVATE HEAPVET_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           HEAPVET_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(measure_blame PRIVATE heapvet_samples nlohmann_json::nlohmann_json fmt::fmt)
set_target_properties(measure_blame PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_dependencies(measure_blame heapvet)

add_test(NAME blame COMMAND measure_blame csapp dpst1092)
