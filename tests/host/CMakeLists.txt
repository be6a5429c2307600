add_executable(sandbox_probe probe.c)
heapvet_settings(sandbox_probe -O0)
set_target_properties(sandbox_probe PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

heapvet_test(host LINK heapvet_host DEPENDS sandbox_probe)
target_compile_definitions(test_host PRIVATE HEAPVET_C_COMPILER="${CMAKE_C_COMPILER}")

add_subdirectory(stand_ins)
