add_library(heapvet_samples STATIC ../support/samples.cpp)
heapvet_settings(heapvet_samples -O0)
target_compile_definitions(heapvet_samples PRIVATE
                           HEAPVET_SAMPLES_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(heapvet_samples PRIVATE tomlplusplus::tomlplusplus)

# One program for all the labs, run once for each.
add_executable(test_samples samples_test.cpp)
heapvet_settings(test_samples -O0)
target_link_libraries(test_samples PRIVATE heapvet_test_support heapvet_samples
                      nlohmann_json::nlohmann_json)
set_target_properties(test_samples PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_dependencies(test_samples heapvet)

file(GLOB fault_lists CONFIGURE_DEPENDS */faults.toml)
foreach(fault_list IN LISTS fault_lists)
  get_filename_component(folder ${fault_list} DIRECTORY)
  get_filename_component(lab ${folder} NAME)
  add_test(NAME samples_${lab} COMMAND test_samples -- ${lab})
endforeach()
