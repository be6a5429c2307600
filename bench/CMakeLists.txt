# Measuring allocators and, in baseline/ and detection/, measuring heapvet.
heapvet_may_include(base invariants allocators harness labs host checker
    ORDER compare format program . baseline detection/mutation detection)

heapvet_sources(sources compare format program)
add_library(heapvet_bench STATIC bench.cpp ${sources})
heapvet_settings(heapvet_bench -O1)
target_link_libraries(heapvet_bench PUBLIC heapvet_checker nlohmann_json::nlohmann_json)

if(HEAPVET_BUILD_TESTS)
  add_subdirectory(detection)
endif()
