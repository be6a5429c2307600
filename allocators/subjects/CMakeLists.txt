# Each variant described as a Subject. Only this subfolder includes the harness.
heapvet_sources(sources)

# For the fuzz targets and the properties, which come one a variant.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS list.inc)
file(STRINGS list.inc names REGEX "^HEAPVET_VARIANT")
list(TRANSFORM names REPLACE "^[^\"]*\"([^\"]*)\".*" "\\1")
set(HEAPVET_VARIANT_NAMES ${names} CACHE INTERNAL "")
set(HEAPVET_VARIANT_SOURCES ${sources} CACHE INTERNAL "")

function(heapvet_variants_as target kind level)
  add_library(${target} ${kind} ${sources})
  heapvet_settings(${target} ${level})
  target_link_libraries(${target} PUBLIC heapvet_allocators)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

heapvet_variants_as(heapvet_variants STATIC -O2)

heapvet_variants_as(heapvet_variants_sanitized STATIC -O1)
target_compile_options(heapvet_variants_sanitized PRIVATE
                       ${HEAPVET_SANITIZE} -fsanitize=fuzzer-no-link)
target_link_options(heapvet_variants_sanitized INTERFACE ${HEAPVET_SANITIZE})
set_target_properties(heapvet_variants_sanitized PROPERTIES
                      EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)

# What the driver loads, to watch a variant as it watches a submission.
if(HEAPVET_BUILD_COMMAND)
  heapvet_variants_as(heapvet_variants_module MODULE -O1)
  target_compile_options(heapvet_variants_module PRIVATE
                         ${HEAPVET_WATCH} -fno-optimize-sibling-calls)
  target_link_options(heapvet_variants_module PRIVATE
                      LINKER:-Bsymbolic LINKER:--wrap=__sanitizer_cov_trace_pc)
  set_target_properties(heapvet_variants_module PROPERTIES PREFIX "" OUTPUT_NAME variants
                        LIBRARY_OUTPUT_DIRECTORY ${HEAPVET_LIBEXEC_DIR} EXPORT_COMPILE_COMMANDS OFF)
endif()
