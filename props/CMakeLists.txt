heapvet_may_include(invariants harness fuzz)

# Only the tests demand these two.
if(NOT TARGET rapidcheck OR NOT TARGET Boost::unit_test_framework)
  return()
endif()

# Link this, heapvet_instrumented and a definition of described_subjects() for a test program.
heapvet_sources(sources)
add_library(heapvet_properties STATIC ${sources})
heapvet_settings(heapvet_properties -O1)
target_compile_definitions(heapvet_properties PRIVATE BOOST_TEST_DYN_LINK)
target_link_libraries(heapvet_properties
                      PUBLIC heapvet_rig PRIVATE rapidcheck Boost::unit_test_framework)
set_target_properties(heapvet_properties PROPERTIES UNITY_BUILD ON)

if(HEAPVET_BUILD_TESTS)
  add_executable(properties $<TARGET_OBJECTS:heapvet_described_variants>)
  target_link_libraries(properties PRIVATE heapvet_properties heapvet_variants_sanitized)
  add_test(NAME properties COMMAND properties)
endif()
