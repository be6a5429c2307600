set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)

add_library(heapvet_described_variants OBJECT variants.cpp)
heapvet_settings(heapvet_described_variants -O0)

if(HEAPVET_FUZZING_ENGINE)
  set(variants heapvet_variants)
else()
  set(variants heapvet_variants_sanitized)
endif()

# heapvet_variant_fuzzers(TARGET FOLDER LIBRARY): FOLDER/fuzz_NAME for each variant in LIBRARY.
# They are one program, linked once, which finds its subject by the name that it is run under.
function(heapvet_variant_fuzzers target folder library)
  add_executable(${target} $<TARGET_OBJECTS:heapvet_described_variants>)
  target_link_libraries(${target} PRIVATE ${library} heapvet_fuzz_target heapvet_instrumented)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  file(MAKE_DIRECTORY ${folder})
  foreach(name IN LISTS HEAPVET_VARIANT_NAMES)
    add_custom_command(TARGET ${target} POST_BUILD VERBATIM
        COMMAND ${CMAKE_COMMAND} -E create_hardlink $<TARGET_FILE:${target}> ${folder}/fuzz_${name})
  endforeach()
endfunction()

heapvet_variant_fuzzers(variant_fuzzer ${PROJECT_BINARY_DIR}/fuzz ${variants})
foreach(name IN LISTS HEAPVET_VARIANT_NAMES)
  add_custom_target(fuzz_${name})
  add_dependencies(fuzz_${name} variant_fuzzer)
endforeach()

# The checkers and the parsers once more, instrumented. They are linked ahead of the plain
# libraries, and the first definition counts.
heapvet_sources(own_code ${PROJECT_SOURCE_DIR}/invariants/heap ${PROJECT_SOURCE_DIR}/harness/trace
                ${PROJECT_SOURCE_DIR}/harness/course_traces)
add_library(heapvet_own_code_instrumented OBJECT ${own_code})
heapvet_settings(heapvet_own_code_instrumented -O1)
target_link_libraries(heapvet_own_code_instrumented PRIVATE heapvet_harness heapvet_instrumented)
set_target_properties(heapvet_own_code_instrumented PROPERTIES
                      UNITY_BUILD ON EXPORT_COMPILE_COMMANDS OFF)

add_custom_target(fuzzers)
add_dependencies(fuzzers variant_fuzzer)
foreach(name scribble trace_text course_traces)
  add_executable(fuzz_${name} ${name}.cpp)
  heapvet_settings(fuzz_${name} -O0)
  target_link_libraries(fuzz_${name} PRIVATE heapvet_own_code_instrumented heapvet_rig
                        heapvet_fuzz_engine heapvet_instrumented)
  target_link_options(fuzz_${name} PRIVATE LINKER:--allow-multiple-definition)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
target_link_libraries(fuzz_scribble PRIVATE heapvet_described_variants ${variants})

# For fuzz/coverage: the targets that reach allocators/, counting its lines and branches.
if(NOT HEAPVET_FUZZING_ENGINE)
  add_library(heapvet_variants_counted STATIC ${HEAPVET_VARIANT_SOURCES})
  heapvet_settings(heapvet_variants_counted -O0)
  target_compile_options(heapvet_variants_counted PRIVATE -fprofile-instr-generate -fcoverage-mapping)
  target_link_options(heapvet_variants_counted INTERFACE -fprofile-instr-generate)
  target_link_libraries(heapvet_variants_counted PUBLIC heapvet_allocators heapvet_instrumented)

  heapvet_variant_fuzzers(counted_fuzzer ${PROJECT_BINARY_DIR}/coverage heapvet_variants_counted)
  add_executable(counted_scribble scribble.cpp)
  heapvet_settings(counted_scribble -O0)
  target_link_libraries(counted_scribble PRIVATE heapvet_described_variants
                        heapvet_variants_counted heapvet_rig heapvet_fuzz_engine)
  set_target_properties(counted_scribble PROPERTIES OUTPUT_NAME fuzz_scribble
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/coverage)
  set_target_properties(heapvet_variants_counted counted_fuzzer counted_scribble PROPERTIES
                        EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD ON)
endif()
