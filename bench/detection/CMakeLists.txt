# One level below the build folder, as the command is, so that it finds the labs and the driver.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tools)

add_executable(heapvet-baseline ../baseline/harness.cpp)
heapvet_settings(heapvet-baseline)
target_compile_options(heapvet-baseline PRIVATE -fsanitize=address)
target_link_options(heapvet-baseline PRIVATE -fsanitize=address,fuzzer -rdynamic)
target_link_libraries(heapvet-baseline PRIVATE ${CMAKE_DL_LIBS})

heapvet_sources(sources)
add_executable(heapvet-detection ${sources})
heapvet_settings(heapvet-detection -O0)
target_compile_definitions(heapvet-detection PRIVATE HEAPVET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(heapvet-detection PRIVATE heapvet_bench CLI11::CLI11)
add_dependencies(heapvet-detection heapvet heapvet-baseline)
