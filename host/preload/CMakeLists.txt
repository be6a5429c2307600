# Optimised, uninstrumented allocators on the real OS: the trials behind `heapvet bench`, and the
# library that `heapvet run` and `heapvet record` preload.

heapvet_sources(sources native)
add_library(heapvet_native OBJECT ${sources} ${module_sources})
heapvet_settings(heapvet_native)
target_link_libraries(heapvet_native PUBLIC heapvet_protocol heapvet_variants ${CMAKE_DL_LIBS})

heapvet_sources(sources trial)
add_executable(heapvet_trial ${sources})
heapvet_settings(heapvet_trial)
target_compile_options(heapvet_trial PRIVATE -fsized-deallocation)
target_link_libraries(heapvet_trial PRIVATE heapvet_native)
target_link_options(heapvet_trial PRIVATE "LINKER:--export-dynamic-symbol=heapvet_*")
set_target_properties(heapvet_trial PROPERTIES OUTPUT_NAME trial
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
