heapvet_may_include()
heapvet_sources(sources)
add_library(heapvet_invariants STATIC ${sources})
heapvet_settings(heapvet_invariants)
target_link_libraries(heapvet_invariants
    PUBLIC $<IF:$<BOOL:${HEAPVET_FMT_HEADER_ONLY}>,fmt::fmt-header-only,fmt::fmt>)
