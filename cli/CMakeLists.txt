# The command line, and nothing else.
heapvet_may_include(base harness checker report grading bench)

heapvet_sources(sources)
add_executable(heapvet ${sources})
heapvet_settings(heapvet -O0)
target_compile_definitions(heapvet PRIVATE HEAPVET_VERSION="${PROJECT_VERSION}")
target_link_libraries(heapvet PRIVATE heapvet_grading heapvet_bench CLI11::CLI11)
set_target_properties(heapvet PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${HEAPVET_BIN_DIR})
add_dependencies(heapvet heapvet_driver heapvet_lines heapvet_trial heapvet_preload heapvet_labs
                 heapvet_variants_module)

# All that the command can use at run time.
add_custom_target(command)
add_dependencies(command heapvet)
if(TARGET heapvet_driver_i386)
  add_dependencies(command heapvet_driver_i386)
endif()
