# Optimised, uninstrumented allocators on the real OS: the meter behind `heapvet bench`, and the
# library that `heapvet run` and `heapvet record` preload.
heapvet_may_include(invariants allocators harness variants driver labs)

add_library(heapvet_protocol STATIC protocol.cpp)
heapvet_settings(heapvet_protocol -O1)
target_link_libraries(heapvet_protocol PUBLIC heapvet_harness PRIVATE nlohmann_json::nlohmann_json)

# A submission is loaded, called and walked as in the driver, apart from what Viewing supplies.
heapvet_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/native ${PROJECT_SOURCE_DIR}/driver/view)
list(FILTER sources EXCLUDE REGEX "/driver/view/viewing\\.cpp$")
add_library(heapvet_native OBJECT ${sources} ${PROJECT_SOURCE_DIR}/driver/module.cpp
            ${PROJECT_SOURCE_DIR}/driver/submission.cpp)
heapvet_settings(heapvet_native)
target_link_libraries(heapvet_native PUBLIC heapvet_protocol heapvet_variants ${CMAKE_DL_LIBS})

heapvet_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/meter)
add_executable(heapvet_meter ${sources})
heapvet_settings(heapvet_meter)
target_compile_options(heapvet_meter PRIVATE -fsized-deallocation)
target_link_libraries(heapvet_meter PRIVATE heapvet_native)
target_link_options(heapvet_meter PRIVATE "LINKER:--export-dynamic-symbol=heapvet_*")
set_target_properties(heapvet_meter PROPERTIES OUTPUT_NAME meter
                      RUNTIME_OUTPUT_DIRECTORY ${HEAPVET_LIBEXEC_DIR})

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/shim/exports.map)
heapvet_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/shim)
add_library(heapvet_preload MODULE ${sources})
heapvet_settings(heapvet_preload)
target_compile_options(heapvet_preload PRIVATE -fno-builtin-malloc -fno-builtin-calloc)
target_link_libraries(heapvet_preload PRIVATE heapvet_native)
target_link_options(heapvet_preload PRIVATE LINKER:--version-script=${exports} LINKER:-z,now
                    LINKER:-z,defs LINKER:--wrap=__cxa_atexit,--wrap=__cxa_thread_atexit)
set_target_properties(heapvet_preload PROPERTIES PREFIX "" OUTPUT_NAME preload
                      LIBRARY_OUTPUT_DIRECTORY ${HEAPVET_LIBEXEC_DIR} LINK_DEPENDS ${exports})
