# The fuzz targets and the properties again, over a copy of allocators/ with bugs planted in it:
#   HEAPVET_PLANTED=merges-only-once build/planted/fuzz_buddy

file(GLOB_RECURSE originals CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/allocators/*.hpp)
file(GLOB bugs CONFIGURE_DEPENDS bugs/*.cmake)
string(REPLACE "${PROJECT_SOURCE_DIR}/" "${CMAKE_CURRENT_BINARY_DIR}/" copies "${originals}")
add_custom_command(OUTPUT ${copies} planted_bugs.inc VERBATIM
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DCOPY=${CMAKE_CURRENT_BINARY_DIR}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/plant.cmake
    DEPENDS plant.cmake ${originals} ${bugs})

add_custom_target(planted_sources DEPENDS planted_bugs.inc)

add_library(heapvet_variants_planted STATIC
            ${HEAPVET_VARIANT_SOURCES} switch.cpp ${copies} planted_bugs.inc)
add_dependencies(heapvet_variants_planted planted_sources)
target_include_directories(heapvet_variants_planted PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
heapvet_settings(heapvet_variants_planted -O0)
target_compile_options(heapvet_variants_planted PRIVATE
                       -w "SHELL:-include tests/planted/copy/switch.hpp")
target_link_libraries(heapvet_variants_planted PUBLIC heapvet_allocators heapvet_instrumented)
set_target_properties(heapvet_variants_planted PROPERTIES
                      UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)

heapvet_variant_fuzzers(planted_fuzzer ${PROJECT_BINARY_DIR}/planted heapvet_variants_planted)

add_executable(planted_properties $<TARGET_OBJECTS:heapvet_described_variants>)
target_link_libraries(planted_properties PRIVATE heapvet_properties heapvet_variants_planted)
set_target_properties(planted_properties PROPERTIES OUTPUT_NAME properties
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/planted)
