heapvet_may_include(invariants allocators harness ORDER . targets)

# ClusterFuzzLite and OSS-Fuzz bring their own instrumentation in $CXXFLAGS, and their own engine.
set(HEAPVET_FUZZING_ENGINE "$ENV{LIB_FUZZING_ENGINE}" CACHE STRING
    "What to link in place of -fsanitize=fuzzer; the compiler flags are then yours to give")

# What code under test is compiled with.
add_library(heapvet_instrumented INTERFACE)
if(NOT HEAPVET_FUZZING_ENGINE)
  target_compile_options(heapvet_instrumented INTERFACE
                         ${HEAPVET_SANITIZE} -fsanitize=fuzzer-no-link)
  target_link_options(heapvet_instrumented INTERFACE ${HEAPVET_SANITIZE})
endif()

add_library(heapvet_fuzz_engine INTERFACE)
if(HEAPVET_FUZZING_ENGINE)
  target_link_libraries(heapvet_fuzz_engine INTERFACE ${HEAPVET_FUZZING_ENGINE})
else()
  target_link_options(heapvet_fuzz_engine INTERFACE -fsanitize=fuzzer)
endif()

add_library(heapvet_rig STATIC rig.cpp)
heapvet_settings(heapvet_rig -O1)
target_link_libraries(heapvet_rig PUBLIC heapvet_harness)

# Link this, heapvet_instrumented and a definition of described_subjects() for a fuzz target.
add_library(heapvet_fuzz_target STATIC target.cpp)
heapvet_settings(heapvet_fuzz_target -O1)
target_link_libraries(heapvet_fuzz_target PUBLIC heapvet_rig heapvet_fuzz_engine)
target_link_options(heapvet_fuzz_target INTERFACE LINKER:--undefined=LLVMFuzzerTestOneInput)

if(HEAPVET_BUILD_FUZZERS OR HEAPVET_BUILD_TESTS)
  add_subdirectory(targets)
endif()
