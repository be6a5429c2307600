heapvet_may_include(ORDER . contract cost heap heap/checks model model/placement/parts
                    model/placement model/walked model/outside)
heapvet_sources(sources)
add_library(heapvet_invariants STATIC ${sources})
heapvet_settings(heapvet_invariants)
# A project that fetches the library sees the earlier paths of moved headers, as if it were installed.
if(NOT PROJECT_IS_TOP_LEVEL)
  target_include_directories(heapvet_invariants INTERFACE
                             $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/packaging/include>)
endif()
if(HEAPVET_FMT_HEADER_ONLY)
  target_link_libraries(heapvet_invariants PUBLIC fmt::fmt-header-only)
  target_compile_definitions(heapvet_invariants PUBLIC ${HEAPVET_FMT_HEADER_DEFINITIONS})
else()
  target_link_libraries(heapvet_invariants PUBLIC fmt::fmt)
endif()
