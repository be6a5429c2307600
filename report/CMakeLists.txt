# A verdict as text, JSON, a page or a reproducer.
heapvet_may_include(base invariants allocators harness host checker
    ORDER common text reproducer . page)
heapvet_library(report heapvet_checker nlohmann_json::nlohmann_json)
heapvet_share(page page/assets/* page/script/*.js)
heapvet_share(reproducer reproducer/kit/*)

# The kit is C source that goes beside each reproducer. It is compiled here only to be checked.
file(GLOB kit CONFIGURE_DEPENDS reproducer/kit/*.c)
add_library(heapvet_reproducer_kit OBJECT ${kit})
heapvet_settings(heapvet_reproducer_kit -O0)
set_target_properties(heapvet_reproducer_kit PROPERTIES UNITY_BUILD OFF)
